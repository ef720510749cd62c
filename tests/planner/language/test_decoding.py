import pytest

from planner.errors import InputError
from planner.language.decoding import MOST_BYTES, Decoded, SourceText, decode, encode, read_file
from tests.planner.language.samples import PDDL, problem_of

TEXT = "; près de la fenêtre\n" + PDDL.replace("harbour", "Château")
FORMS = [(name, bom) for name in ("utf-8", "utf-16-le", "utf-16-be") for bom in (False, True)]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("encoding", "bom"), [*FORMS, ("utf-32-le", True), ("cp1252", False)])
def test_a_file_reads_the_same_and_saves_as_it_was(encoding, bom, newline):
    data = ("\ufeff" * bom + TEXT.replace("\n", newline)).encode(encoding)
    assert decode(data, "f") == Decoded(TEXT, encoding, bom, newline)
    assert encode(decode(data, "f")) == data


@pytest.mark.parametrize("space", ["\t", "\u00a0", "\u3000", " \r\n ", "\u200b ", " ; remark\r"])
def test_spacing_does_not_matter(space):
    assert problem_of(PDDL.replace(" ", space)) == problem_of(PDDL)


def test_names_ignore_case_and_composition_and_keep_their_declared_spelling():
    problem = problem_of(TEXT.replace("(at letter Château)", "(AT LETTER CHA\u0302TEAU)"))
    assert str(problem.goal) == "(at letter Château)"
    assert str(problem.facts[0]) == "(at Lorry depot)"


def test_a_character_that_the_encoding_lacks_is_saved_as_utf_8():
    assert encode(Decoded("灯\n", "cp1252", False, "\r\n")) == "灯\r\n".encode()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (bytes(range(256)), "binary"),
        (b"\0" * 64, "binary"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        ("(define".encode("utf-16")[:-1], "cut off"),
    ],
)
def test_what_is_not_text_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        decode(data, "f")


def test_files_that_cannot_be_used(tmp_path):
    with (tmp_path / "large").open("wb") as stream:
        stream.truncate(MOST_BYTES + 1)
    for name, message in [("large", "limit of 50 MB"), ("absent", "cannot read"), (".", "cannot read")]:
        with pytest.raises(InputError, match=message):
            read_file(tmp_path / name)


def test_the_marker_stands_under_the_word():
    source = SourceText("f", "one\r\n\t(灯 lamp)\r\n")
    position = source.position(9, 13)
    assert (position.line, position.column) == (2, 5)
    assert source.excerpt(position) == "   (灯 lamp)\n       ^^^^"


def test_the_excerpt_of_a_long_line_is_short():
    source = SourceText("f", "a " * 5000 + "word" + " b" * 5000)
    line, marker = source.excerpt(source.position(10000, 10004)).split("\n")
    assert len(line) < 200
    assert line[marker.index("^") :].startswith("word")
