"""Numbers as people write them. A parser raises ValueError with the reason."""

import re
from collections.abc import Iterable

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(\1[0-9]{3})*(?P<decimals>(?!\1)[.,][0-9]+)?")
EITHER_MARK = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_TYPOGRAPHY = str.maketrans({"\u2019": "'", "\u2212": "-"})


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
            raise ValueError(
                "the comma or point could mark decimals or thousands; say which with --decimal-mark"
            )
        if decimal_mark not in text:
            text = text[:-4] + text[-3:]
    elif grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    text = text.replace(",", ".")
    if not _NUMBER.fullmatch(text):
        raise ValueError("not a number")
    return float(text)
