"""Keeps the line ends of a file that mixes them, so that saving changes only the lines that were edited."""

import re
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path

from planner.language.decoding import Decoded, encode


def encode_like(decoded: Decoded, original: Path | None) -> bytes:
    """Each line that the original has too ends as it does there."""
    pieces = [""]
    if original is not None and original.is_file():
        with suppress(OSError, UnicodeError):
            pieces = re.split(r"(\r\n|\r|\n)", original.read_bytes().decode(decoded.encoding).removeprefix("\ufeff"))
    old_lines, old_ends = pieces[:-1:2], pieces[1::2]
    if len(set(old_ends)) < 2:
        return encode(decoded)
    *lines, last = decoded.text.split("\n")
    ends = [decoded.newline] * len(lines)
    for _, old, old_stop, new, new_stop in SequenceMatcher(None, old_lines, lines).get_opcodes():
        if old_stop - old == new_stop - new:
            ends[new:new_stop] = old_ends[old:old_stop]
    for number in range(1, len(lines)):
        if ends[number - 1] + lines[number] + ends[number] == "\r\n":
            ends[number] = "\r\n"  # Or the two ends would read as one.
    text = "".join(line + end for line, end in zip(lines, ends, strict=True)) + last
    return encode(replace(decoded, text=text, newline="\n"))
