"""Dates, times and durations as people write them. A parser raises ValueError with the reason."""

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache

# Minutes ahead of UTC. Each name means one offset all year.
NAMED_ZONES = {
    **dict.fromkeys(["cet", "mez", "west"], 60),
    **dict.fromkeys(["cest", "mesz", "eet"], 120),
    "wet": 0,
    "eest": 180,
}
_ZONE = rf" ?(z|utc|gmt|{'|'.join(NAMED_ZONES)}|(?:utc|gmt)? ?([+-]) ?([0-9]{{1,2}}):?([0-9]{{2}})?)"
# In a header, WEST or WET is more likely a word.
ZONE_IN_HEADER = re.compile(
    r"(?:utc|gmt) ?([+-]) ?([0-9]{1,2}):?([0-9]{2})?|(?<![a-z])(cest|cet|mesz|mez|eest|eet)(?![a-z])", re.I
)
_CLOCK = re.compile(
    r"([0-9]{1,2}) ?[:.h] ?([0-9]{2})(?:[:.]([0-9]{2})(?:[.,][0-9]+)?)?(?: ?([ap])\.? ?m\.?)?"
    rf"(?: ?(?:uhr|h|lt))?(?:{_ZONE})?"
)
_PACKED_CLOCK = re.compile(rf"([0-9]{{1,4}}|[0-9]{{6}})(?:\.0+)?(?: ?(z|utc|{'|'.join(NAMED_ZONES)}))?")
_DAY_FRACTION = re.compile(r"0[.,][0-9]{3,}")
_YEAR_FIRST = re.compile(
    r"([0-9]{4})([-/.])([0-9]{1,2})\2([0-9]{1,2})|([0-9]{4})([0-9]{2})([0-9]{2})(?:\.0)?"
)
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{4}|[0-9]{2})\.?")
_DAY_FIRST_NAMED = re.compile(
    r"([0-9]{1,2})(?:st|nd|rd|th|er)?[-./ ]*([a-z]{3,9})[-.,/ ]*([0-9]{4}|[0-9]{2})"
)
_MONTH_FIRST_NAMED = re.compile(r"([a-z]{3,9})[-./ ]+([0-9]{1,2})(?:st|nd|rd|th)?[-,/ ]+([0-9]{4})")
_WEEKDAY = re.compile(
    r"(?:mo|tu|we|th|fr|sa|su|di|mi|do|so|lu|ma|me|je|ve|gi)[a-zì]*\.?,? +(?=\S+[-./ ]\S+[-./ ]\S)", re.I
)
_NAMED_MONTH = re.compile(r"(?:([0-9]{4})[-./ ]+)?([a-z]{3,9})[-./' ]*([0-9]{4}|[0-9]{2})?")
_YEAR_AND_MONTH = re.compile(r"(?P<year>(19|20)[0-9]{2})([-/.m]|(?=[0-9]{2}$))(?P<month>[0-9]{1,2})")
_MONTH_AND_YEAR = re.compile(r"(?P<month>[0-9]{1,2})[-/.](?P<year>(19|20)[0-9]{2})")
_FIRST_OF_MONTH = re.compile(r"(?P<year>[0-9]{4})-(?P<month>[0-9]{2})-01([ t]00:00(:00)?)?")
DAY_NUMBER = re.compile(r"([1-7][0-9]{4})(?:[.,]([0-9]+))?")
_UNIX_TIME = re.compile(r"([0-9]{9,10})(?:\.[0-9]+)?")
_DAY_ZERO = dt.date(1899, 12, 30)  # of every spreadsheet but old Macintosh Excel

# English, German, French and Italian. Any start of a name will do, if it fits one month alone.
_MONTHS = (
    "january januar janner janvier gennaio",
    "february februar fevrier febbraio",
    "march marz maerz mrz mars marzo",
    "april avril aprile",
    "may mai maggio",
    "june juni juin giugno",
    "july juli juillet luglio",
    "august aout agosto",
    "september septembre settembre",
    "october oktober octobre ottobre",
    "november novembre",
    "december dezember decembre dicembre",
)

Month = tuple[int | None, int]  # the year, if it is written, and the number of the month


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter)
    )


def split_date_time(text: str) -> tuple[str, str]:
    """The date and the time of day of a cell that may hold both."""
    if match := re.fullmatch(r"(.{6,}?),?[ T]([0-9]{1,2}[:h][0-9]{2}.*)", text):
        return match[1], match[2]
    if (match := DAY_NUMBER.fullmatch(text)) and int(match[2] or 0):
        return match[1], f"0.{match[2]}000"
    if match := _UNIX_TIME.fullmatch(text):
        return tuple(f"{dt.datetime.fromtimestamp(int(match[1]), dt.UTC):%Y-%m-%d %H:%M:%SZ}".split())  # type: ignore[return-value]
    return text, ""


def date_order_shown(texts: Iterable[str]) -> str:
    """`dmy` or `mdy` if these dates prove one order, `both` if they contradict each other, else nothing."""
    orders = set()
    for text in {split_date_time(text)[0] for text in texts}:
        if match := _YEAR_LAST.fullmatch(_WEEKDAY.sub("", text, 1)):
            if int(match[3]) > 12:
                orders.add("mdy")
            elif int(match[1]) > 12 or match[2] == ".":  # dotted dates have the day first
                orders.add("dmy")
    return "both" if len(orders) > 1 else "".join(orders)


def short_year_first(texts: Iterable[str], latest_year: int) -> str:
    """One of these dates, if they run like 24-06-01, 24-06-02, 24-06-03: one day in each of many years."""
    short = (re.match(r"([0-9]{2})([-/.])[0-9]{2}\2([0-9]{2})(?![0-9])", text) for text in texts)
    found = list(filter(None, short))
    firsts, lasts = ({int(match[part]) for match in found} for part in (1, 3))
    are_years = all(12 < first <= latest_year % 100 for first in firsts)
    return found[0][0] if are_years and len(firsts) <= 2 < len(lasts) else ""


@lru_cache(maxsize=4096)
def parse_date(text: str, order: str) -> dt.date:
    text = _WEEKDAY.sub("", text, 1)
    plain = without_accents(text.lower())
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = (int(part) for part in match.groups() if part and part.isdigit())
    elif match := _YEAR_LAST.fullmatch(text):
        day, month, year = int(match[1]), int(match[3]), _year(match[4])
        if order not in ("dmy", "mdy") and day != month:
            raise ValueError("the file does not show whether day or month comes first; use --date-order")
        if order == "mdy":
            day, month = month, day
    elif match := _DAY_FIRST_NAMED.fullmatch(plain):
        day, month, year = int(match[1]), _month(match[2]), _year(match[3])
    elif match := _MONTH_FIRST_NAMED.fullmatch(plain):
        day, month, year = int(match[2]), _month(match[1]), int(match[3])
    elif match := DAY_NUMBER.fullmatch(text):
        return _DAY_ZERO + dt.timedelta(int(match[1]))
    else:
        raise ValueError("not a date; write it as 2024-06-30")
    try:
        return dt.date(year, month, day)
    except ValueError:
        raise ValueError("no such day in the calendar") from None


def _year(digits: str) -> int:
    return int(digits) if len(digits) == 4 else int(digits) + (2000 if int(digits) < 69 else 1900)


def _month(name: str) -> int:
    found = [
        number for number, names in enumerate(_MONTHS, 1) if any(n.startswith(name) for n in names.split())
    ]
    if len(found) != 1:
        raise ValueError("not a date; write it as 2024-06-30")
    return found[0]


def month_of(text: str, with_day: bool = True) -> Month | None:
    """The year, if any, and the month of `Jan`, `Jan-24`, `2024-01` or `01/2024`.

    A spreadsheet holds a month as its first day, which is accepted `with_day`.
    """
    plain = without_accents(text.strip().lower())
    with suppress(ValueError):
        if match := _NAMED_MONTH.fullmatch(plain):
            year = match[1] or match[3]
            return _year(year) if year else None, _month(match[2])
    match = _YEAR_AND_MONTH.fullmatch(plain) or _MONTH_AND_YEAR.fullmatch(plain)
    if with_day and not match:
        match = _FIRST_OF_MONTH.fullmatch(plain)
    if match and 1 <= int(match["month"]) <= 12:
        return int(match["year"]), int(match["month"])
    return None


def months_across(header: Sequence[str]) -> dict[str, Month]:
    """The year and month of each header that names one, if there are several. So do the numbers 1 to 12."""
    numbers = [name for name in header if name.isascii() and name.isdigit() and len(name) <= 2]
    if list(map(int, numbers)) == list(range(1, 13)):
        return {name: (None, int(name)) for name in numbers}
    months = {name: month for name in header if (month := month_of(name))}
    return months if len(months) >= 2 else {}


def looks_like_date(text: str) -> bool:
    """In any order of day and month. A bare number does not."""
    text = text.strip()
    for order in ("dmy", "mdy"):
        try:
            day = parse_date(split_date_time(text)[0], order)
        except ValueError:
            continue
        return 1900 < day.year < 2200 and not (DAY_NUMBER.fullmatch(text) or _UNIX_TIME.fullmatch(text))
    return False


@lru_cache(maxsize=100_000)
def parse_time(text: str) -> tuple[float, float]:
    """Minutes since midnight, and the minutes ahead of UTC, or NaN if no zone is given. 24:00 is 1440."""
    text, offset = text.lower(), math.nan
    if _DAY_FRACTION.fullmatch(text):
        return round(float(text.replace(",", ".")) * 86_400) / 60, offset
    if match := _PACKED_CLOCK.fullmatch(text):
        packed, second = divmod(int(match[1]), 100) if len(match[1]) == 6 else (int(match[1]), 0)
        hour, minute = divmod(packed, 100)
        if match[2]:
            offset = NAMED_ZONES.get(match[2], 0)
    elif match := _CLOCK.fullmatch(text):
        hour, minute, second = int(match[1]), int(match[2]), int(match[3] or 0)
        if match[4] and hour <= 12:
            hour = hour % 12 + (12 if match[4] == "p" else 0)
        if match[5]:
            offset = NAMED_ZONES.get(match[5], _offset(match[6], match[7], match[8]))
    else:
        raise ValueError("not a time of day; write it as 08:05")
    if minute > 59 or second > 59 or hour * 60 + minute > 1440 or abs(offset) > 14 * 60:
        raise ValueError("no such time of day")
    return hour * 60 + minute + second / 60, offset


def _offset(sign: str | None, hours: str | None, minutes: str | None) -> int:
    return (int(hours or 0) * 60 + int(minutes or 0)) * (-1 if sign == "-" else 1)


def offset_in_header(header: str) -> int | None:
    """The minutes ahead of UTC in `Time (UTC+1)` or `Zeit MEZ`. `CET/CEST` names no single offset."""
    offsets = {
        NAMED_ZONES[name.lower()] if name else _offset(sign, hours, minutes)
        for sign, hours, minutes, name in ZONE_IN_HEADER.findall(header)
    }
    return offsets.pop() if len(offsets) == 1 else None


def parse_duration(text: str) -> float | None:
    """The minutes in 1:25 or 1:25:30, and nothing for any other text."""
    match = re.fullmatch(r"([0-9]{1,3})[:h]([0-5][0-9])(?::([0-5][0-9]))?", text)
    return int(match[1]) * 60 + int(match[2]) + int(match[3] or 0) / 60 if match else None
