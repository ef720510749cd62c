"""Measures and wraps text without a font library, so that a plan has the same layout on every machine."""

import re
import unicodedata

FAMILIES = ("Liberation Sans", "Arial", "Helvetica")
"""They share their widths, and every platform has one of them."""


def _widths(groups: dict[int, str]) -> dict[str, float]:
    return {letter: width / 1000 for width, letters in groups.items() for letter in letters}


_BOTH = {278: " ,./I\\", 333: "()-`", 389: "*", 584: "+<=>~", 667: "EPSVXY", 611: "FTZ", 722: "CDHNRU", 778: "GOQ"}
_WIDE = _widths(_BOTH) | _widths({833: "M", 889: "%", 944: "W", 1000: "@…"})
_PLAIN = _WIDE | _widths({222: "'ijl", 278: "!:;[]ft|", 333: '"r{}', 500: "Jcksvxyz^", 667: "&ABK", 722: "w", 833: "m"})
_BOLD = _WIDE | _widths(
    {278: "'ijl|", 333: "!:;[]ft", 389: "r{}", 500: '"z', 611: "?Lbdghnopqu", 722: "&ABK", 778: "w", 889: "m"}
)
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_WORDS = re.compile(r"[^ ]* +|[^ ]+")
_PIECES = re.compile(r"[^ _-]*[ _-]+|[^ _-]+")


def printable(text: str) -> str:
    """Without the characters that XML forbids or that would break a line."""
    return _UNPRINTABLE.sub("\ufffd", text)


def measure(text: str, size: float, bold: bool = False) -> float:
    widths = _BOLD if bold else _PLAIN
    return size * sum(widths.get(letter) or _other_width(letter) for letter in text)


def _other_width(letter: str) -> float:
    if letter.isascii():
        return 0.556
    if unicodedata.combining(letter):
        return 0.0
    return 1.0 if unicodedata.east_asian_width(letter) in "WF" else 0.75 if letter.isupper() else 0.62


def wrap(text: str, width: float, size: float, bold: bool = False, most: int = 6) -> list[str]:
    """Breaks between words, and a long word after its hyphens. Only text of more than `most` lines is cut short."""
    lines = [""]
    for word in _WORDS.findall(text[:2000]):
        for piece in [word] if measure(word, size, bold) <= 1.15 * width else _PIECES.findall(word):
            whole = measure(piece, size, bold) <= 2 * width
            for bit in [piece] if whole else piece:
                if lines[-1] and measure((lines[-1] + bit).rstrip(), size, bold) > (width if whole else 2 * width):
                    lines.append("")
                lines[-1] += bit
    lines = [line.rstrip() for line in lines if line]
    return [*lines[: most - 1], lines[most - 1] + "…"] if len(lines) > most else lines
