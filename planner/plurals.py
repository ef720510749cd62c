"""Numbers as people read them, with their nouns."""

from decimal import Context, Decimal

# From here on, the digits of a count tell a reader less than its magnitude does.
_LARGE = 10**12


def amount(number: float) -> str:
    """A count in full, or else as `about 7.9e17`. It may have more digits than Python will print."""
    if abs(number) < _LARGE:
        return f"{number:,.0f}"
    return f"about {Context(prec=2).create_decimal(Decimal(number)):.1e}".replace("e+", "e")


def counted(number: float, noun: str, plural: str = "") -> str:
    return f"{amount(number)} {noun if number == 1 else plural or noun + 's'}"
