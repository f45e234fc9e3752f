"""Text that any terminal can show."""

from typing import TextIO

_PLAINER = str.maketrans({"−": "-", "₀": "0", "≠": "!=", "“": '"', "”": '"', "’": "'"})


def printable(text: str, stream: TextIO | None) -> str:
    """In the stream's encoding, and without the control characters that a terminal would obey."""
    encoding = (stream and stream.encoding) or "utf-8"
    if not encoding.lower().startswith("utf"):
        text = text.translate(_PLAINER)
    shown = "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
    return shown.encode(encoding, "replace").decode(encoding)
