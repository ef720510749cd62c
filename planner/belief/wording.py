"""Phrases that an explanation and the record of a search share."""

from collections.abc import Sequence

MOST_LISTED = 6


def listed(items: Sequence[str], word: str, most: int = MOST_LISTED) -> str:
    """With `word` before the last item, if one is given."""
    if len(items) > most:
        return f"{', '.join(items[:most])} {word or 'and'} {len(items) - most:,} more"
    return f"{', '.join(items[:-1])} {word} {items[-1]}" if word and items[1:] else ", ".join(items)
