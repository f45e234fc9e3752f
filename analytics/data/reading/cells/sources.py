"""From a path, bytes or a file object to the sheets that it holds, by content and never by name."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import IO, TypeAlias

from analytics.core.errors import InputError
from analytics.data.reading import limits
from analytics.data.reading.cells.decoding import decode
from analytics.data.reading.cells.grid import Grid
from analytics.data.reading.cells.packed_files import PackedFile
from analytics.data.reading.cells.separators import text_grid

Source: TypeAlias = "str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | IO[str]"

_ZIP = b"PK\x03\x04"
_COMPRESSED: dict[bytes, Callable[[IO[bytes]], io.BufferedIOBase]] = {
    rb"\x1f\x8b": lambda file: gzip.GzipFile(fileobj=file),
    rb"BZh\d1AY": bz2.BZ2File,
    rb"\xfd7zXZ": lzma.LZMAFile,
}
_PACKED = {
    "workbook": rb"\xd0\xcf\x11\xe0",
    "stata": rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01\x00",
    "parquet": rb"PAR1\x15",
    "r_data": rb"RD[XAB][23]\r?\n|X\n\x00{3}[\x02\x03]|B\n[\x02\x03]\x00{3}"
    rb"|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}",
}
_JSON = re.compile(r"""\s*(?:\{\s*"[^"\n]*"\s*:|\[\s*[\[{])""")
_ONE_TOO_MANY = limits.MAX_UNPACKED_BYTES + 1
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_FOREIGN = {
    "a PDF": rb"\s*%PDF-",
    "an image": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\x00|MM\x00\*|BM....\x00{4}"
    rb"|....ftyp(?:heic|heix|mif1|avif)",
    "an SPSS data file": rb"\$FL[23]@",
    "a 7z or RAR archive": rb"7z\xbc\xaf|Rar!\x1a",
    "a rich-text document": rb"\{\\rtf",
}
_FILLED_CELL = re.compile(rb"""r=["']([A-Z]{1,6})(\d{1,10})["'][^<>]{0,200}+(?<!/)>""")
_SCAN_BYTES = 2**18
_UNPACKING_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    OverflowError,
)


@dataclass(frozen=True)
class Book:
    """Plain text has no `names`, and one grid at position 0."""

    names: tuple[str, ...]
    load: Callable[[int], Grid]
    hidden: frozenset[int] = frozenset()


def open_book(source: Source, decimal: str | None = None) -> Book:
    data = _decompressed(_read_bytes(source))
    return _open_zip(data, decimal) if data.startswith(_ZIP) else _open_file(data, decimal)


def _decompressed(data: bytes) -> bytes:
    opened = (opener for mark, opener in _COMPRESSED.items() if re.match(mark, data[:8]))
    opener = next(opened, None)
    return _unpack(lambda: opener(io.BytesIO(data)).read(_ONE_TOO_MANY)) if opener else data


def _open_file(data: bytes, decimal: str | None) -> Book:
    for form, signature in _PACKED.items():
        if re.match(signature, data[:64]):
            return _open_packed(data, form)
    _refuse_foreign(data)
    if _JSON.match(decode(data[:2000])[0]):
        return _open_packed(decode(data)[0].encode(errors="replace"), "json_tables")
    return Book((), lambda _: text_grid(data, decimal))


def _read_bytes(source: Source) -> bytes:
    try:
        if isinstance(source, str | os.PathLike):
            with open(source, "rb") as file:
                return _read_bytes(file)
        if isinstance(source, bytes | bytearray | memoryview):
            content: bytes | str = bytes(source)
        elif hasattr(source, "read"):
            content = _read_to_limit(source)
        else:
            raise InputError(
                f"The source is a {type(source).__name__}; pass a path, bytes or an open file. "
                "Data that is already in Python needs no reading.",
                "data",
            )
    except InputError:
        raise
    except (OSError, ValueError, TypeError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        named = f" {os.fspath(source)[:200]!r}" if isinstance(source, str | os.PathLike) else ""
        raise InputError(
            f"The file{named} cannot be read ({reason}). Give the path of a file, or pass its "
            "content as bytes or io.StringIO.",
            "data",
        ) from error
    data = content.encode(errors="replace") if isinstance(content, str) else content
    limits.check_file_size(len(data))
    return data


def _read_to_limit(file: IO[bytes] | IO[str]) -> bytes:
    """A pipe or a socket may give less than was asked for, so read until it gives nothing."""
    data = bytearray()
    while len(data) <= limits.MAX_FILE_BYTES and (part := file.read(2**20)):
        data += part.encode(errors="replace") if isinstance(part, str) else part
    return bytes(data)


def _refuse_foreign(data: bytes) -> None:
    for kind, signature in _FOREIGN.items():
        if re.match(signature, data[:64], re.DOTALL):
            raise InputError(
                f"The file is {kind}, not a table that can be read. Use a CSV, text or Excel "
                "file, or copy the numbers and paste them.",
                "data",
            )


def _damaged(error: Exception) -> InputError:
    return InputError(
        "The file is a workbook or an archive that is damaged, cut short or locked with a "
        f"password ({type(error).__name__}). Download or save it again.",
        "data",
    )


def _unpack(read: Callable[[], bytes]) -> bytes:
    try:
        data = read()
    except _UNPACKING_ERRORS as error:
        raise _damaged(error) from error
    limits.check_unpacked_size(len(data))
    return data


def _open_packed(data: bytes, form: str) -> Book:
    file = PackedFile(data, form)
    return Book(file.names, file.load, file.hidden)


def _open_workbook(data: bytes, sheets_as_xml: Iterable[bytes]) -> Book:
    try:
        return _open_packed(data, "workbook")
    except InputError:
        # A stray cell far from the table is the usual cause, and worth naming.
        for xml in sheets_as_xml:
            limits.check_extent(*_extent(xml))
        raise


def _extent(xml: bytes) -> tuple[int, int]:
    """How far the filled cells at a sheet's two ends reach. Its declared range is often larger."""
    found = _FILLED_CELL.findall(xml[:_SCAN_BYTES] + xml[-_SCAN_BYTES:])
    rows = max((int(row) for _, row in found), default=0)
    return rows, max(map(_column_number, {letters for letters, _ in found}), default=0)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**i for i, letter in enumerate(reversed(letters)))


def _open_zip(data: bytes, decimal: str | None) -> Book:
    """A workbook, or an archive whose files then stand for sheets."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _UNPACKING_ERRORS as error:
        raise _damaged(error) from error
    members = [member for member in archive.infolist() if not member.filename.endswith("/")]
    limits.check_count_of("parts", len(members), 20_000)
    limits.check_unpacked_size(sum(member.file_size for member in members))

    def content(member: zipfile.ZipInfo) -> bytes:
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise _damaged(NotImplementedError())
        # Reading a stated size bounds memory, even if the archive understates the true one.
        return _unpack(lambda: archive.open(member).read(member.file_size + 1))

    names = {member.filename.lower().replace("\\", "/") for member in members}
    if names & _WORKBOOK_PARTS:
        sheets = (content(m) for m in members if re.search(r"worksheets.[^/]*\.xml$", m.filename))
        return _open_workbook(data, sheets)
    if "[content_types].xml" in names:
        raise InputError(
            "The file is a document or a presentation, not a workbook. Copy its table and paste "
            "it, or save the table as CSV.",
            "data",
        )
    members = [member for member in members if not member.filename.startswith("__MACOSX")]
    if not members:
        raise InputError("The archive is empty. Choose a file that holds a table.", "data")

    def load(position: int) -> Grid:
        inner = content(members[position])
        if any(re.match(mark, inner[:8]) for mark in (_ZIP, _PACKED["workbook"], *_COMPRESSED)):
            raise InputError("The archive holds a workbook or an archive. Unpack it first.", "data")
        return _open_file(inner, decimal).load(0)

    return Book(tuple(member.filename for member in members), load)
