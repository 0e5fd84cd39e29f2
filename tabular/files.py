"""From a file's bytes to text or to a workbook's cells."""

import codecs
import datetime as dt
import gzip
import hashlib
import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from tabular import limits
from tabular.errors import Refusal
from tabular.numbers import EITHER_MARK

Cells = list[list[str]]

CODE_PAGES = {
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1252": "Western European",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp936": "Simplified Chinese",
    "cp949": "Korean",
    "cp950": "Traditional Chinese",
}
ZIP, GZIP, OLD_EXCEL = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_DAMAGE = (zipfile.BadZipFile, zlib.error, CalamineError, EOFError, OSError, RuntimeError, ValueError)
# UTF-8's mark, a letter in UTF-8, or a whole word outside ASCII.
_NOT_WINDOWS_1252 = re.compile(rb"\A\xef\xbb\xbf|[\xc2\xc3][\x80-\xbf]|[\x80-\x9f\xa1-\xff]{4}")


@dataclass(frozen=True)
class File:
    name: str
    content: bytes

    @classmethod
    def at(cls, path: str | Path) -> "File":
        try:
            return cls(Path(path).name, Path(path).read_bytes())
        except OSError as error:
            raise Refusal(f"{path} cannot be read: {error.strerror}.") from error

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


def open_file(file: File, encoding: str = "") -> str | dict[str, Cells]:
    """The file's text, or a workbook's cells by sheet name. Archives of one file are unpacked."""
    try:
        content = _unpack(file)
        if content.startswith((ZIP, OLD_EXCEL)):
            return _sheets(file.name, content)
    except _DAMAGE as error:
        raise Refusal(f"{file.name} is damaged or protected by a password ({error}).") from error
    return _text(file.name, content, encoding)


def _unpack(file: File) -> bytes:
    if file.content.startswith(GZIP):
        limits.check_packed(file.name, gzip.GzipFile(fileobj=io.BytesIO(file.content)))
        return gzip.decompress(file.content)
    if not file.content.startswith(ZIP):
        return file.content
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        limits.check_archive(file.name, archive)
        names = [name for name in archive.namelist() if not re.search("^__MACOSX|/$", name)]
        if "[Content_Types].xml" in names or "mimetype" in names:
            return file.content
        if len(names) != 1:
            raise Refusal(f"{file.name} holds {len(names)} files. Unpack it and give one at a time.")
        limits.check_packed(file.name, archive.open(names[0]))
        return b"".join(limits.unpacked_blocks(file.name, archive.open(names[0])))


def _text(name: str, content: bytes, encoding: str) -> str:
    """A byte that cannot be decoded becomes U+FFFD, and is refused only in a column that is read."""
    text = content.decode(_encoding(content, encoding), errors="replace")
    if "\0" in text:
        raise Refusal(f"{name} is neither a text table nor a workbook. Save it as CSV (UTF-8) or XLSX.")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _encoding(content: bytes, code_page: str) -> str:
    """A code page applies only to text that is in no form of Unicode."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in content[:2]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        content.decode()
    except UnicodeDecodeError:
        if code_page or not _NOT_WINDOWS_1252.search(content):
            return code_page or "cp1252"
    return "utf-8-sig"


def _sheets(file_name: str, content: bytes) -> dict[str, Cells]:
    if content.startswith(ZIP):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            limits.check_archive(file_name, archive)
            limits.check_sheets(file_name, archive)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return {
            name: [
                [_cell_text(cell) for cell in row]
                for row in workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            ]
            for name in workbook.sheet_names
        }
    except BaseException as error:
        # A panic in calamine has no class to import, and is no Exception: it would end the jobs' runner.
        if type(error).__name__ not in ("PanicException", "OverflowError"):
            raise
        raise Refusal(
            f"{file_name} has a cell that cannot be read, such as a huge number formatted as a date. "
            "Save the table as CSV."
        ) from error


def _cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, float) and EITHER_MARK.fullmatch(str(cell)):
        return f"{cell}0"  # a number cell's 1.234 must never be taken for thousands
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell).replace("\0", "\ufffd")  # PostgreSQL cannot hold a null, not even in a message
