"""Reads the text back out of exported pictures."""

import re
import zlib
from xml.etree import ElementTree


def svg_texts(data):
    return [element.text for element in ElementTree.fromstring(data).iter("{http://www.w3.org/2000/svg}text")]


def pdf_texts(data):
    """What Qt's text operators show, through each font's map from glyphs to Unicode."""
    objects = dict(re.findall(rb"(\d+) 0 obj(.*?)endobj", data, re.DOTALL))
    letters = {}
    for font, body in objects.items():
        if found := re.search(rb"/ToUnicode (\d+)", body):
            ranges = objects[found[1]].partition(b"beginbfrange")[2]
            for first, last, listed, start in re.findall(rb"<(\w+)> <(\w+)> (?:\[(.*?)\]|<(\w+)>)", ranges):
                glyphs = range(int(first, 16), int(last, 16) + 1)
                codes = [int(code, 16) for code in re.findall(rb"\w+", listed)]
                codes = codes or [int(start, 16) + number for number in range(len(glyphs))]
                letters |= {(font, glyph): chr(code) for glyph, code in zip(glyphs, codes, strict=True)}
    streams = (body.split(b"stream\n", 1)[1] for body in objects.values() if b"FlateDecode" in body)
    content = b"".join(zlib.decompressobj().decompress(stream) for stream in streams)
    return [
        "".join(letters[font, int(glyph, 16)] for glyph in re.findall(rb"<(\w+)> Tj", shown))
        for font, shown in re.findall(rb"BT\n/F(\d+) (.*?)\nET", content, re.DOTALL)
    ]


def pdf_pages(data):
    """The width and the height of each."""
    return [tuple(map(float, size)) for size in re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", data)]
