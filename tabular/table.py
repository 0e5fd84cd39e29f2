"""A table of text cells, and typed columns from it.

Each distinct cell of a column is parsed once and the result broadcast, so a long file costs little
more than a short one. A bad cell is noted and reading goes on, so that one refusal lists them all.
"""

import datetime as dt
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tabular import moments, numbers
from tabular.errors import BadRows, Origin, Problem, Refusal, line_name, origin_of, some_of

EMPTY_CELLS = frozenset({"", "NA", "N/A", "n/a", "NULL", "null", "NaN", "nan", "-"})
# What a formula shows when it fails, in English, German, French and Italian.
ERROR_CELL = re.compile(r"#([A-Z][A-Z/0_]+[!?]|N/[AD]|NV|GETTING_DATA|#{3,})|Err: ?[0-9]{3}")
# In capitals, DITTO could be a registration.
_DITTO = re.compile(r"-? ?(\"|''|[\u201c-\u201e\u3003]) ?-?|[Dd]itt?o\.?|[Ii]dem|dto\.?")
_SPOILT_CODE = re.compile(r"[0-9]([.,][0-9]+)?E\+[0-9]+")


@dataclass(frozen=True)
class Conventions:
    """The user's answers where a file can be read two ways. Empty means: see what the file shows."""

    date_order: str = ""
    decimal_mark: str = ""
    encoding: str = ""
    sheet: str = ""  # or a file of an archive


@dataclass(frozen=True)
class Moment:
    """For each row. What a cell does not give is NaT or NaN."""

    day: NDArray[np.datetime64]
    minute: NDArray[np.float64]
    minutes_ahead_of_utc: NDArray[np.float64]


def header_key(name: str) -> str:
    """A column's name without regard to case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", moments.without_accents(name).casefold())


def by_word(spellings: Mapping[str, list[str]]) -> dict[str, str]:
    """From the words of each value to the value of each word, as `Table.choice` takes them."""
    return {word: value for value, words in spellings.items() for word in words}


@dataclass
class Table:
    name: str
    header: list[str]
    cells: pd.DataFrame  # categorical columns, by position
    lines: NDArray[np.int64]
    usual_decimal_mark: str
    conventions: Conventions = field(default_factory=Conventions)
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what was passed over or taken for granted
    is_whole_file: bool = False  # no title above it, and no workbook around it
    origins: list[Origin] = field(default_factory=list)  # the sheets that were read, if the file has several
    column_numbers: dict[int, int] = field(default_factory=dict)  # by position, if empty columns are left out
    added: dict[str, str] = field(default_factory=dict)  # the columns that the file does not have
    empty_cells: frozenset[str] = EMPTY_CELLS

    def __post_init__(self) -> None:
        self._keys = [header_key(name) for name in self.header]
        self._renamed: dict[str, int] | None = None

    def rename(self, names: Mapping[str, str]) -> None:
        """From now on columns are asked for by these names alone. Problems still name the file's own."""
        self._renamed = None
        self._renamed = {name: self._position(column) for name, column in names.items()}

    def add_column(self, name: str, text: str) -> None:
        """With the same text on each row."""
        self._append(name, pd.Categorical([text]).repeat(len(self)))
        self.added[name] = text

    def add_column_by_origin(self, name: str, texts: list[str]) -> None:
        """With one text for each of `origins`, which its name has given."""
        self._append(name, pd.Categorical(texts).take(self.origin_numbers()).remove_unused_categories())
        self.notes.append(
            f"Each row's {name.replace('_', ' ')} was taken from the name of its sheet or file."
        )

    def _append(self, name: str, cells: pd.Categorical) -> None:
        self.cells[len(self.header)] = cells
        self.header.append(name)
        self._keys.append(header_key(name))

    def retitle(self, column: str, name: str) -> None:
        position = self._position(column)
        self.header[position], self._keys[position] = name, header_key(name)

    def column_number(self, position: int) -> int:
        return self.column_numbers.get(position, position + 1)

    def origin_of(self, line: int) -> Origin | None:
        return origin_of(line, self.origins)

    def origin_numbers(self) -> NDArray[np.intp]:
        """For each row, the place of its sheet in `origins`."""
        return np.searchsorted([origin.lines_before for origin in self.origins], self.lines) - 1

    def line_name(self, line: int) -> str:
        """Where the user finds this one of `lines`."""
        return line_name(line, self.origin_of(line))

    def position(self, column: str) -> int:
        return self._position(column)

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, column: str) -> bool:
        return header_key(column) in self._keys if self._renamed is None else column in self._renamed

    def require(self, *columns: str) -> None:
        if missing := [column for column in columns if column not in self]:
            raise Refusal(f"{self.name} has no column {' and no column '.join(missing)}.")

    def other_columns(self, known: Collection[str]) -> list[str]:
        """Columns that hold something, and are not among the known ones."""
        keys = {header_key(name) for name in known}
        return [
            name or f"number {self.column_number(position)}"
            for position, name in enumerate(self.header)
            if self._keys[position] not in keys and any(map(str.strip, self.cells[position].cat.categories))
        ]

    def has_unread_columns(self) -> bool:
        """Columns that `rename` has given no name. Before that, none is known to be read."""
        return len(set((self._renamed or {}).values())) < len(self.header)

    def unread_warning(self, known: Collection[str]) -> list[str]:
        """The table's notes too. A misspelt header must not lose its column in silence."""
        unread = self.other_columns(known)
        return self.notes + [f"These columns are not known and were not read: {some_of(unread)}."] * bool(
            unread
        )

    def keep(self, rows: NDArray[np.bool_]) -> None:
        """Drop all other rows."""
        if not rows.all():
            self.cells = self.cells[rows].apply(lambda column: column.cat.remove_unused_categories())
            self.lines = self.lines[rows]

    def only(self, columns: Collection[str]) -> pd.DataFrame:
        """These columns as they were written, in the file's order."""
        keys = {header_key(name) for name in columns}
        positions = [position for position, key in enumerate(self._keys) if key in keys]
        return self.cells[positions].set_axis([self.header[position] for position in positions], axis=1)

    def _position(self, column: str) -> int:
        if self._renamed is not None:
            return self._renamed[column]
        key = header_key(column)
        if self._keys.count(key) > 1:
            raise Refusal(f"{self.name} has the column {column} twice. Remove one of them.")
        return self._keys.index(key)

    def _distinct(self, column: str) -> tuple[list[str], NDArray[np.integer]]:
        if column not in self or not len(self):
            return [""], np.zeros(len(self), dtype=np.int8)
        values = self.cells[self._position(column)].cat
        texts = (" ".join(text.replace("\u200b", "").split()) for text in values.categories.tolist())
        return ["" if text in self.empty_cells else text for text in texts], values.codes.to_numpy()

    def distinct(self, column: str) -> list[str]:
        return [text for text in self._distinct(column)[0] if text]

    def filled(self, column: str) -> NDArray[np.bool_]:
        texts, codes = self._distinct(column)
        return np.array([bool(text) for text in texts])[codes]

    def reject(self, rows: NDArray[np.bool_], column: str, reason: str) -> None:
        self._note(np.flatnonzero(rows), column, [reason] * int(rows.sum()))

    def reject_row(self, row: int, column: str, reason: str) -> None:
        self._note(np.array([row]), column, [reason])

    def _note(self, rows: NDArray[np.intp], column: str, reasons: list[str]) -> None:
        values = [""] * len(rows)
        if column in self and len(rows):
            position = self._position(column)
            column, values = self.header[position], self.cells[position].iloc[rows].tolist()
        for line, value, reason in zip(self.lines[rows].tolist(), values, reasons, strict=True):
            self.problems.append(Problem(line, column, value, reason, self.origin_of(line)))

    def check(self) -> None:
        """Refuse the file if any cell was bad."""
        if self.problems:
            raise BadRows(self.name, dict.fromkeys(self.problems))

    def _parse(
        self, column: str, parser: Callable[[str], Any], empty: Any, required: bool
    ) -> tuple[list[Any], NDArray[np.integer]]:
        texts, codes = self._distinct(column)
        values, reasons = [], {}
        for code, text in enumerate(texts):
            try:
                if required and not text:
                    raise ValueError("must not be empty")
                if ERROR_CELL.fullmatch(text):
                    raise ValueError("a formula has no result here; correct it, or type the value")
                if _DITTO.fullmatch(text):
                    raise ValueError("a ditto mark is not read; write the value itself")
                if "\ufffd" in text:
                    raise ValueError(
                        "its letters cannot be read; save the file as CSV (UTF-8), or use --encoding"
                    )
                values.append(parser(text) if text else empty)
            except ValueError as error:
                values.append(empty)
                reasons[code] = str(error)
        if reasons:
            rows = np.flatnonzero(np.isin(codes, list(reasons)))
            self._note(rows, column, [reasons[code] for code in codes[rows].tolist()])
        return values, codes

    def text(
        self, column: str, clean: Callable[[str], str] = str, *, required: bool = False, longest: int = 200
    ) -> pd.Categorical:
        def parser(text: str) -> str:
            if _SPOILT_CODE.fullmatch(text):
                raise ValueError(
                    "a spreadsheet has turned this code into a number; format the column as text"
                )
            if len(text := clean(text)) > longest:
                raise ValueError(f"longer than {longest} characters")
            return text

        values, codes = self._parse(column, parser, "", required)
        return pd.Categorical(values).take(codes)

    def choice(
        self, column: str, words: Mapping[str, str], *, required: bool = False, otherwise: str | None = None
    ) -> pd.Categorical:
        """`words` maps each accepted spelling to its value."""

        def key(text: str) -> str:
            return header_key(re.sub(r"(?<=[0-9])[.,]0+$", "", text))  # a code may have been saved as 57.0

        by_key = {key(word): value for word, value in words.items()}

        def parser(text: str) -> str:
            if key(text) not in by_key and otherwise is None:
                raise ValueError(f"must be one of {', '.join(dict.fromkeys(words.values()))}")
            return by_key.get(key(text), otherwise or "")

        return self.text(column, parser, required=required)

    def _decimal_mark_shown(self, column: str) -> str:
        """Other columns can prove only a comma: a point also stands in times (08.05) and flight numbers."""
        if mark := numbers.decimal_mark_shown(self._distinct(column)[0]):
            return mark
        texts = (text.strip() for position in self.cells for text in self.cells[position].cat.categories)
        return "," if numbers.decimal_mark_shown(texts) == "," else ""

    def number(
        self,
        column: str,
        lowest: float,
        highest: float,
        *,
        whole: bool = False,
        required: bool = False,
        also: Callable[[str], float | None] = lambda text: None,
    ) -> NDArray[np.float64]:
        """Empty cells are NaN."""
        mark = self.conventions.decimal_mark
        if not mark and any(map(numbers.EITHER_MARK.fullmatch, self._distinct(column)[0])):
            mark = self._decimal_mark_shown(column) or self.usual_decimal_mark

        def parser(text: str) -> float:
            value = numbers.parse_number(text, mark) if (other_form := also(text)) is None else other_form
            if not lowest <= value <= highest:
                raise ValueError(f"must be between {lowest:,} and {highest:,}")
            if whole and other_form is None and not value.is_integer():
                raise ValueError("must be a whole number")
            return value

        values, codes = self._parse(column, parser, np.nan, required)
        return np.array(values, dtype=float).take(codes)

    def minutes(self, column: str, highest: float, *, whole: bool = False) -> NDArray[np.float64]:
        """A number of minutes, or hours and minutes as 1:25. Empty cells are NaN."""
        return self.number(column, 0, highest, whole=whole, also=moments.parse_duration)

    def date(
        self,
        column: str,
        earliest: dt.date,
        latest: dt.date,
        *,
        required: bool = False,
        alike: Collection[str] = (),
    ) -> NDArray[np.datetime64]:
        """Empty cells are NaT. The columns named in `alike` help to show whether the day comes first."""
        return self.moment(column, earliest, latest, self.date_order([column, *alike]), required=required).day

    def date_order(self, columns: Collection[str], usual: str = "") -> str:
        return (
            self.conventions.date_order
            or moments.date_order_shown(text for name in columns for text in self.distinct(name))
            or usual
        )

    def moment(
        self,
        column: str,
        earliest: dt.date,
        latest: dt.date,
        order: str,
        *,
        required: bool = False,
        clock: bool = False,
    ) -> Moment:
        """A date with or without a time. In a column of `clock` times, it is the date that may be missing."""

        def parser(text: str) -> tuple[dt.date | None, float, float]:
            date, time = moments.split_date_time(text)
            if clock and not time:
                date, time = "", text
            day = moments.parse_date(date, order) if date else None
            if clock and day and day.year < 1905:  # how a spreadsheet holds a time alone
                day = None
            if day and not earliest <= day <= latest:
                raise ValueError(f"must be between {earliest} and {latest}")
            if moments.DAY_NUMBER.fullmatch(date) and not any("day numbers" in note for note in self.notes):
                self.notes.append(
                    f"Dates are written as a spreadsheet's day numbers: {date} is read as {day}."
                )
            return day, *(moments.parse_time(time) if time else (np.nan, np.nan))

        values, codes = self._parse(column, parser, (None, np.nan, np.nan), required)
        days, minutes, offsets = zip(*values, strict=True)
        parts = (np.array(days, dtype="datetime64[D]"), np.array(minutes), np.array(offsets))
        return Moment(*(_for_each_row(part, codes) for part in parts))


def _for_each_row(values: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """Most parts of a moment are missing throughout, and then take no memory."""
    return np.broadcast_to(values[0], codes.shape) if pd.isna(values).all() else values.take(codes)
