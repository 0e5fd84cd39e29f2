"""Numbers, dates and times as people write them. A parser raises ValueError with the reason."""

import datetime as dt
import re
from collections.abc import Iterable

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(\1[0-9]{3})*(?P<decimals>(?!\1)[.,][0-9]+)?")
EITHER_MARK = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_TYPOGRAPHY = str.maketrans({"\u2019": "'", "\u2212": "-"})

_CLOCK = r"([0-9]{1,2})[:.h]([0-9]{2})(?::[0-9]{2}(?:\.[0-9]+)?)?(?: ?([ap])\.?m\.?)?"
_YEAR_FIRST = re.compile(r"([0-9]{4})([-/.])([0-9]{1,2})\2([0-9]{1,2})|([0-9]{4})([0-9]{2})([0-9]{2})")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{4}|[0-9]{2})")
_NAMED_MONTH = ("%d-%b-%Y", "%d-%b-%y", "%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y", "%d%b%Y")


def decimal_mark_shown(texts: Iterable[str]) -> str:
    """The decimal mark that these numbers prove, or nothing if they show none or both."""
    marks = set()
    for text in texts:
        if re.fullmatch(r"[+-]?[0-9]*[.,][0-9]+", text) and not EITHER_MARK.fullmatch(text):
            marks.add("," if "," in text else ".")
    return marks.pop() if len(marks) == 1 else ""


def parse_number(text: str, decimal_mark: str) -> float:
    """`decimal_mark` settles only what could be read two ways, such as 1,234."""
    text = text.translate(_TYPOGRAPHY)
    if EITHER_MARK.fullmatch(text):
        if not decimal_mark:
            raise ValueError("its mark may set off decimals or thousands; say which with --decimal-mark")
        if decimal_mark not in text:
            text = text[:-4] + text[-3:]
    elif grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    text = text.replace(",", ".")
    if not _NUMBER.fullmatch(text):
        raise ValueError("not a number")
    return float(text)


def split_date_time(text: str) -> tuple[str, str]:
    """The date and the time of day of a cell that may hold both."""
    if match := re.fullmatch(r"(.{6,}?),?[ T]([0-9]{1,2}:[0-9]{2}.*)", text):
        return match[1], match[2]
    return text, ""


def date_order_shown(texts: Iterable[str]) -> str:
    """`dmy` or `mdy` if these dates prove one order, else nothing. Dotted dates have the day first."""
    orders = set()
    for text in texts:
        if match := _YEAR_LAST.fullmatch(split_date_time(text)[0]):
            if int(match[3]) > 12:
                orders.add("mdy")
            elif int(match[1]) > 12 or match[2] == ".":
                orders.add("dmy")
    return orders.pop() if len(orders) == 1 else ""


def parse_date(text: str, order: str) -> dt.date:
    text, clock = split_date_time(text)
    if clock:
        parse_time(clock)
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = (int(part) for part in match.groups() if part and part.isdigit())
    elif match := _YEAR_LAST.fullmatch(text):
        day, month, year = int(match[1]), int(match[3]), int(match[4])
        if not order and day != month:
            raise ValueError("the file does not show whether day or month comes first; use --date-order")
        if order == "mdy":
            day, month = month, day
        if len(match[4]) == 2:
            year += 2000 if year < 69 else 1900
    elif re.fullmatch(r"[1-7][0-9]{4}([.,][0-9]+)?", text):
        raise ValueError("looks like a spreadsheet's day number; format the column as dates and save again")
    else:
        return _date_with_named_month(text)
    try:
        return dt.date(year, month, day)
    except ValueError:
        raise ValueError("no such day in the calendar") from None


def _date_with_named_month(text: str) -> dt.date:
    for pattern in _NAMED_MONTH:
        try:
            return dt.datetime.strptime(text, pattern).date()
        except ValueError:
            continue
    raise ValueError("not a date; write it as 2024-06-30")


def parse_time(text: str) -> int:
    """Minutes since midnight. 24:00 is the end of the day, 1440."""
    if match := re.fullmatch(_CLOCK, text.lower()):
        hour, minute = int(match[1]), int(match[2])
        if match[3] and hour <= 12:
            hour = hour % 12 + (12 if match[3] == "p" else 0)
    elif re.fullmatch(r"[0-9]{1,4}", text):
        hour, minute = divmod(int(text), 100)
    elif re.fullmatch(_CLOCK + r" ?(z|utc|[+-][0-9:]{2,5})", text.lower()):
        raise ValueError("has a time zone; write the local date and time without one")
    else:
        raise ValueError("not a time of day; write it as 08:05")
    if minute > 59 or hour * 60 + minute > 1440:
        raise ValueError("no such time of day")
    return hour * 60 + minute
