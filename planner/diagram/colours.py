"""Colours by role, shared by the window and the exports.

The hues follow Okabe and Ito's set for colour-blind readers, darkened or lightened until they are legible as text.
"""

_ROLES = {
    "paper": ("#ffffff", "#1b1e24"),
    "panel": ("#f3f4f6", "#262a32"),
    "ink": ("#1d2430", "#e6e9ee"),
    "muted": ("#5c6675", "#a0a9b7"),
    "line": ("#7d8796", "#818b9b"),
    "faint": ("#d3d8df", "#3d434e"),
    "accent": ("#0a66c2", "#62aef5"),
    "blue": ("#1f649c", "#7db8e8"),
    "orange": ("#9a5b00", "#eab04f"),
    "green": ("#007356", "#4fcba4"),
    "red": ("#bf3a0b", "#ff8f66"),
    "purple": ("#96407a", "#e0a0cb"),
    "teal": ("#0b6f80", "#63c9da"),
    "glow": ("#b5e6ee", "#1f5560"),
    "accent-tint": ("#bcd9f7", "#28507a"),
    "blue-tint": ("#eaf3fb", "#21344a"),
    "orange-tint": ("#fdf1d8", "#43361c"),
    "green-tint": ("#e0f4ec", "#1a3c34"),
    "red-tint": ("#fdebe3", "#472a22"),
    "purple-tint": ("#f8ebf4", "#402c3d"),
    "teal-tint": ("#e1f3f6", "#1b3a42"),
    "grey-tint": ("#eceef2", "#2f343e"),
}

LIGHT = {role: light for role, (light, _) in _ROLES.items()}
DARK = {role: dark for role, (_, dark) in _ROLES.items()}

_FADED = 0.36


def shade(palette: dict[str, str], role: str, faded: bool = False) -> str:
    """A role's colour. A faded one is mixed with the paper, so that it still hides what lies under it."""
    if not faded:
        return palette[role]
    pairs = zip(bytes.fromhex(palette[role][1:]), bytes.fromhex(palette["paper"][1:]), strict=True)
    return "#" + bytes(round(own * _FADED + paper * (1 - _FADED)) for own, paper in pairs).hex()
