"""Shows how the time and memory of reading grow with the size of the input.

python -m benchmarks.reading [--kilobytes 27] [--factors 1 10 100]
"""

import tracemalloc
from argparse import ArgumentParser
from collections.abc import Callable
from time import process_time

from planner.language.decoding import SourceText, decode
from planner.language.reading import read

_GRID = """(define (domain grid) (:types cell) (:predicates (at ?c - cell) (next ?a ?b - cell) (open ?c - cell))
  (:action go :parameters (?a ?b - cell) :precondition (and (at ?a) (next ?a ?b)) :effect (at ?b)))"""


def _problem(count: int, fact: Callable[[int], str]) -> str:
    objects, facts = " ".join(f"c{n}" for n in range(count + 1)), "\n    ".join(map(fact, range(count)))
    return f"""{_GRID}
(define (problem p) (:domain grid) (:objects {objects} - cell)
  (:init {facts})
  (:goal (at c0)))"""


def _operators(count: int) -> str:
    predicates = " ".join(f"(p{n} ?x)" for n in range(count + 1))
    operators = "\n".join(
        f"(:action a{n} :parameters (?x) :precondition (p{n} ?x) :effect (when (p0 ?x) (p{n + 1} ?x)))"
        for n in range(count)
    )
    return f"(define (domain many) (:predicates {predicates})\n{operators})"


SHAPES: dict[str, Callable[[int], str]] = {
    "facts": lambda count: _problem(count, lambda n: f"(next c{n} c{n + 1})"),
    "constraints": lambda count: _problem(count, lambda n: f"(oneof (open c{n}) (open c{n + 1}))"),
    "operators": _operators,
    "one line": lambda count: _operators(count).replace("\n", " "),
    "errors": lambda count: _problem(count, lambda n: f"(nxet c{n} c{n + 1})"),
}


def _read(data: bytes) -> None:
    read([SourceText("sample", decode(data, "sample").text)])


def _seconds(data: bytes) -> float:
    began = process_time()
    _read(data)
    return process_time() - began


def _peak_bytes(data: bytes) -> int:
    tracemalloc.start()
    _read(data)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--kilobytes", type=int, default=27, help="the size at factor 1: a large public task file")
    parser.add_argument("--factors", type=int, nargs="+", default=[1, 10, 100])
    arguments = parser.parse_args()
    print("| input | kB | CPU ms | peak MB | ms a kB | kB of memory a kB |\n| --- | ---: | ---: | ---: | ---: | ---: |")
    for name, make in SHAPES.items():
        for factor in arguments.factors:
            wanted = arguments.kilobytes * factor * 1000
            guess = wanted * 100 // len(make(100))
            data = make(guess * wanted // len(make(guess))).encode()
            size, peak = len(data) / 1000, _peak_bytes(data) / 1000
            ms = 1000 * min(_seconds(data) for _ in range(3))
            print(f"| {name} | {size:,.0f} | {ms:,.0f} | {peak / 1000:.1f} | {ms / size:.2f} | {peak / size:.0f} |")


if __name__ == "__main__":
    main()
