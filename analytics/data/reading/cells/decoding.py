"""From bytes to clean text."""

import codecs
import re
import unicodedata

from analytics.core.errors import InputError
from analytics.data.reading.cells.batches import line_batches
from analytics.data.reading.cells.east_asian import east_asian_code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
_SAMPLE = 200_000
_ASCII = bytes(range(128))
_CONTROLS = bytes([*range(1, 9), *range(14, 26), 28, 29, 30, 31])
_INVISIBLE = "".join(map(chr, [*range(1, 9), 11, 12, *range(14, 32), 127]))
# Not NFKC, which would turn the footnote in "1.5²" into a digit.
_LOOKALIKES = {
    **{chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},
    **dict.fromkeys("\x85\u00a0\u1680\u2028\u2029\u202f\u205f\u3000", " "),
    **dict.fromkeys(map(chr, range(0x2000, 0x200B)), " "),
    **dict.fromkeys("\u00ad\u200b\u200e\u200f\u202a\u202c\u2060\ufeff", ""),
    **dict.fromkeys("\u2010\u2011\u2012\u2212", "-"),
}
_UNUSUAL = re.compile(f"[{''.join(_LOOKALIKES)}]")


def decode(data: bytes) -> tuple[str, tuple[str, str] | None]:
    """The text; and if its code page had to be guessed, that and the one that letters alone
    suggest, under which links may have named its columns."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding := encoding or _unmarked_utf16(data[:4096]):
        return data.decode(encoding, "replace"), None
    _refuse_binary(data[:4096])
    try:
        return data.decode("utf-8-sig"), None
    except UnicodeDecodeError:
        pass
    sample = b"\n".join(line for line in data[:_SAMPLE].splitlines() if not line.isascii())
    attempt = sample.decode(errors="replace")
    broken = attempt.count("\ufffd")
    if len(re.findall(r"[^\x00-\x7f]", attempt)) - broken > 2 * broken:
        # UTF-8 that was edited in an older program: its few odd bytes are Latin letters.
        text = data.decode("utf-8-sig", "surrogateescape")
        for byte in set(re.findall("[\udc80-\udcff]", text)):
            text = text.replace(byte, bytes([ord(byte) - 0xDC00]).decode("cp1252", "replace"))
        return text, None
    by_letters = _code_page(sample)
    encoding = east_asian_code_page(sample) or by_letters
    return data.removeprefix(codecs.BOM_UTF8).decode(encoding, "replace"), (encoding, by_letters)


def tidy(text: str) -> str:
    """Drop what cannot be seen, and give look-alike spaces, digits and signs their plain form."""
    # A batch stays in the cache while it is searched, and clean text is not copied.
    if text.isascii() and not any(map(_has_invisibles, line_batches(text))):
        return text
    return "\n".join(map(_tidied, line_batches(text)))


def _has_invisibles(text: str) -> bool:
    return any(map(text.__contains__, _INVISIBLE))  # far quicker than a pattern


def _tidied(text: str) -> str:
    if _has_invisibles(text):
        text = re.sub(rf"\x1b\[[0-9;]*m|[{_INVISIBLE}]", "", text)
    if text.isascii():
        return text
    others = text.encode(errors="replace").translate(None, _ASCII).decode()
    for character in set(_UNUSUAL.findall(others)):
        text = text.replace(character, _LOOKALIKES[character])
    return unicodedata.normalize("NFC", text)


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.3 * len(head) and min(even, odd) < 0.02 * len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _refuse_binary(head: bytes) -> None:
    if len(head) - len(head.translate(None, _CONTROLS)) > 2 + 0.02 * len(head):
        raise InputError(
            "The file is binary data, not text or an Excel workbook. Export the table as CSV.",
            "data",
        )


def _code_page(sample: bytes) -> str:
    """Western text has accents inside Latin words; other scripts have whole words of high bytes."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    in_words = sum(len(run) for run in runs if len(run) >= 3)
    if 2 * in_words <= sum(map(len, runs)):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_OTHER_SCRIPTS, threshold=0.5).best()
    return best.encoding if best else "cp1252"
