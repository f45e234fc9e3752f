"""Text that any terminal, pipe or file can take."""

import unicodedata
from typing import TextIO

# Our own signs that Windows' default encoding lacks. Plain, they also paste as numbers do.
_SIGNS = str.maketrans({"−": "-", "₀": "0", "≠": "!=", "≥": ">=", "≤": "<=", "≈": "~", "→": "->"})
_PUNCTUATION = {"“": '"', "”": '"', "‘": "'", "’": "'", "–": "-", "—": "-"}


def printable(text: str, stream: TextIO | None) -> str:
    """In the stream's encoding, and without the control characters that a terminal would obey."""
    encoding = getattr(stream, "encoding", None) or "utf-8"
    return "".join(_shown(letter, encoding) for letter in text.translate(_SIGNS))


def _shown(letter: str, encoding: str) -> str:
    if not (letter.isprintable() or letter == "\n"):
        return " "
    if letter.encode(encoding, "ignore"):
        return letter
    unaccented = unicodedata.normalize("NFKD", letter).encode(encoding, "ignore").decode(encoding)
    return _PUNCTUATION.get(letter) or unaccented or "?"
