"""One module for each format in which a plan is exported."""

FORMATS = {
    ".svg": "SVG drawing",
    ".png": "PNG image",
    ".pdf": "PDF drawing",
    ".tex": "TikZ picture",
    ".html": "Interactive web page",
    ".dot": "Graphviz DOT",
    ".mmd": "Mermaid flowchart",
    ".txt": "Text listing",
    ".json": "Saved plan (JSON)",
    ".plan": "List of actions",
    ".fsm": "State machine",
    ".xml": "Behaviour tree",
}
"""By the file's suffix."""

PICTURES = (".svg", ".png", ".pdf", ".tex")
"""Those that paint any drawing, on pages if wanted."""
