"""One module for each format in which a plan is exported."""

FORMATS = {
    ".svg": "SVG drawing",
    ".png": "PNG image",
    ".pdf": "PDF drawing",
    ".html": "Interactive web page",
    ".dot": "Graphviz DOT",
    ".mmd": "Mermaid flowchart",
    ".txt": "Text listing",
    ".json": "Saved plan (JSON)",
}
"""By the file's suffix."""
