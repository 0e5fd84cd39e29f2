"""From a file's bytes to text or to a workbook's cells."""

import codecs
import gzip
import hashlib
import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

import pandas as pd
from python_calamine import CalamineError

from tabular import limits
from tabular.errors import Origin, Refusal
from tabular.excel import read_xls, read_xlsx
from tabular.open_document import read_ods
from tabular.parquet import read_parquet
from tabular.sheets import Sheet

Part: TypeAlias = str | pd.DataFrame | Sheet
Content: TypeAlias = str | pd.DataFrame | dict[Origin, Part]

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
PARQUET = b"PAR1"
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, CalamineError, ExpatError, ParseError),
    *(EOFError, KeyError, OSError, RuntimeError, ValueError),
)
_NO_DATA = re.compile(r"^__MACOSX|/$|(^|/)(\.DS_Store|Thumbs\.db|~\$[^/]*)$")
_NO_TABLE = "(no table)"  # stands for a document or a picture, so that it is named as not read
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


def open_file(file: File, encoding: str = "") -> Content:
    """A text, a Parquet file's columns, or the sheets of a workbook and the files of an archive."""
    try:
        content = _unpack(file)
        if content.startswith(ZIP) and not _is_workbook(content):
            return _members(file.name, content, encoding)
        return _opened(file.name, content, encoding)
    except _DAMAGE as error:
        raise Refusal(f"{file.name} is damaged or protected by a password ({error}).") from error


def _opened(name: str, content: bytes, encoding: str) -> Content:
    if content.startswith(PARQUET) and b"\0" in content:
        return read_parquet(name, content)
    if content.startswith(OLD_EXCEL):
        sheets = read_xls(name, content)
    elif content.startswith(ZIP):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            limits.check_archive(name, archive)
            is_ods = "content.xml" in archive.namelist()
            sheets = read_ods(name, archive) if is_ods else read_xlsx(name, content)
    else:
        return _text(name, content, encoding)
    return {Origin("sheet", title): sheet for title, sheet in sheets.items()}


def _is_workbook(content: bytes) -> bool:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return not {"[Content_Types].xml", "mimetype"}.isdisjoint(archive.namelist())


def _names_in(archive: zipfile.ZipFile) -> list[str]:
    return [name for name in archive.namelist() if not _NO_DATA.search(name)]


def _unpack(file: File) -> bytes:
    """An archive of one file gives that file."""
    if file.content.startswith(GZIP):
        limits.check_packed(file.name, gzip.GzipFile(fileobj=io.BytesIO(file.content)))
        return gzip.decompress(file.content)
    if not file.content.startswith(ZIP) or _is_workbook(file.content):
        return file.content
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        limits.check_archive(file.name, archive)
        names = _names_in(archive)
        if len(names) != 1:
            return file.content
        limits.check_packed(file.name, archive.open(names[0]))
        return b"".join(limits.unpacked_blocks(file.name, archive.open(names[0])))


def _members(name: str, content: bytes, encoding: str) -> dict[Origin, Part]:
    """The limits hold for all the files together."""
    parts: dict[Origin, Part] = {}
    size = cells = 0
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.check_archive(name, archive)
        names = sorted(_names_in(archive), key=_natural_order)
        if len(set(names)) < len(names):
            raise Refusal(f"{name} holds two files of the same name. Rename one of them.")
        for member in names:
            limits.check_packed(name, archive.open(member))
            packed = archive.read(member)
            if packed.startswith(GZIP) or (packed.startswith(ZIP) and not _is_workbook(packed)):
                raise Refusal(f"{name} holds another archive, {member}. Unpack that one first.")
            opened = _NO_TABLE if _is_no_table(member) else _opened(f"{member} in {name}", packed, encoding)
            found = _named(member, opened)
            size += len(packed) + sum(part.size for part in found.values() if isinstance(part, pd.DataFrame))
            cells += sum(part.size for part in found.values() if isinstance(part, Sheet))
            limits.check_unpacked(name, size)
            limits.check_cells(name, cells)
            parts |= found
    return parts


def _is_no_table(member: str) -> bool:
    return member.lower().endswith((".pdf", ".doc", ".docx", ".odt", ".png", ".jpg", ".jpeg"))


def _named(member: str, content: Content) -> dict[Origin, Part]:
    if isinstance(content, dict):
        return {Origin("sheet", f"{member}/{origin.name}"): sheet for origin, sheet in content.items()}
    return {Origin("file", member): content}


def _natural_order(name: str) -> str:
    """Page 2 comes before page 10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), name.casefold())


def _text(name: str, content: bytes, encoding: str) -> str:
    """A byte that cannot be decoded becomes U+FFFD, and is refused only in a column that is read."""
    text = content.decode(_encoding(content, encoding), errors="replace")
    if "\0" in text:
        raise Refusal(f"{name} is neither a text table nor a workbook. Save it as CSV (UTF-8) or XLSX.")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.rstrip("\x1a")


def _encoding(content: bytes, code_page: str) -> str:
    """A code page applies only to text that is in no form of Unicode."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in content[:2]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    if content.isascii():
        return "ascii"
    try:
        content.decode()
    except UnicodeDecodeError:
        if code_page or not _NOT_WINDOWS_1252.search(content):
            return code_page or "cp1252"
    return "utf-8-sig"
