"""Engine names as registers spell them, and the names that a data sheet goes by."""

import itertools
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from engines.sheets import HELICOPTER_KINDS, JET

TWO_STROKE = "(two-stroke)"  # ends a name whose register says so

_SERIES = re.compile(r"(?<![A-Z])SER(?:IES?|I)?\b\.?")
_REPAIRS = (
    (_SERIES, " "),
    (re.compile(r"\b([AEGHILSTVXY]{0,4})0(?=[- ]?[1-7]\d\d(?!\d))"), r"\1O"),  # 0-320, I0-360
    (re.compile(r"(?<![\w-])1[0O](?=-[1-7]\d\d(?!\d))"), "IO"),
    (re.compile(r"\b([A-Z]{1,4})[&/][A-Z]{1,4}(?=-?\d)"), r"\1"),  # O&VO-360
    (re.compile(r"\b(?:RB-?211[- ]?|RR)(?=(?:55|7[67]|8[789]|9[78])\d)"), "TRENT "),  # RB211 892B-17
    (re.compile(r"\b(III?|X?IV|VI)(?=[A-HM](?![A-Z]))"), r"\1 "),  # ARTOUSTE IIIB
    (re.compile(r"\bM(?=250-[BC]\d)"), ""),  # M250-C20B
    (re.compile(r"(?<=[A-Z]{3})-(?=[A-Z]{4})"), " "),  # BRP-ROTAX
)
# Letters that leave an engine in its family: experimental, left-turning, aerobatic, electronic control.
_SAME_FAMILY = (
    (re.compile(r"(?<!\S)(?:XP-?(?=I?O)|[XY](?=[A-Z]{1,4}-?\d))"), ""),
    (re.compile(r"(?<!\S)(?:L|AE|A)?((?:TS?)?I?O)[XF]?(?=-?\d{3})"), r"\1"),
)
_LEGAL_FORM = re.compile(r",\s*(?=(?:INC|L\.?L\.?C|LTD|S\.A)\b)", flags=re.IGNORECASE)
_COMPANY_WORDS = re.compile(
    r"\(.*?\)|&\s*CO\b\.?|\b(?:[A-Z]\.){2,}|\b(?:AG|CO|COMPANY|CORP|CORPORATION|DIV|DIVISION|GESELLSCHAFT|GMBH"
    r"|INC|KG|LIMITED|LLC|LTD|MBH|PTY|SOCIÉTÉ)\b\.?"
)


@lru_cache(maxsize=10_000)
def name_key(name: str) -> str:
    """A name without case, punctuation and "Mk", except that two numbers stay apart."""
    spaced = re.sub(r"(?<![A-Z])MK(?![A-Z])", " ", name.upper())
    spaced = re.sub(r"[^A-Z0-9]+", " ", spaced)
    return re.sub(r"(?<=\d) (?=\d)", "-", spaced).replace(" ", "")


def engine_name(maker: str, model: str) -> str:
    """One name from a register's two cells, free of legal forms and of what separates mixed engines."""
    maker, model = (unicodedata.normalize("NFC", text) for text in (maker, model))
    maker = _COMPANY_WORDS.sub(" ", maker.upper()) if model else ""
    words, maker_words = (re.sub(r"[+,;\"]", " ", text).split() for text in (model, maker))
    if words and words[0].upper() in re.split(r"[\s-]+", maker):
        maker_words = []
    return " ".join(maker_words + words)


def makers(cell: str) -> list[str]:
    """The names that commas join in a cell, at least one. A comma before "Inc." joins nothing."""
    return _LEGAL_FORM.sub(" ", cell).split(",")


def parts(text: str) -> Iterator[tuple[str, int | None]]:
    """Each name in `A + B`, `A, B` or `2 x A + 1 x B`, with its count."""
    for part in re.split(r"[+,;]", _LEGAL_FORM.sub(" ", text)):
        counted = re.fullmatch(r"\s*([1-8])\s*[x\u00d7*]\s*(\S.*)", part, flags=re.IGNORECASE)
        yield (counted[2].strip(), int(counted[1])) if counted else (part.strip(), None)


def spellings(text: str) -> list[str]:
    """The name with a typist's habits undone, then with fewer and fewer letters before its family."""
    text = text.upper().replace(TWO_STROKE.upper(), "")
    for pattern, repair in _REPAIRS:
        text = pattern.sub(repair, text)
    found = [text]
    for pattern, repair in _SAME_FAMILY:
        found.append(pattern.sub(repair, found[-1]))
    return list(dict.fromkeys(found))


@dataclass(frozen=True)
class Piece:
    """A stretch of a name that may itself be a known name. Positions count letters and digits."""

    key: str
    start: int
    end: int
    is_rest: bool  # it runs to the end of the name


def pieces(text: str) -> Iterator[Piece]:
    """Every stretch that starts a word and cuts no number in two, alone and after each earlier word.

    So words before the model are passed over, and the maker's may stand apart from it.
    """
    words = text.split()[-16:]
    for first in range(len(words)):
        start = len(name_key(" ".join(words[:first])).replace("-", ""))
        rest = " ".join(words[first:])
        key, makers = name_key(rest), [name_key(word) for word in words[:first] if word.isalpha()]
        word_ends = {len(name_key(rest[: word.end()])) for word in re.finditer(r"[A-Z]+", rest)}
        for length in range(1, min(len(key), 60) + 1):
            head, following = key[:length], key[length : length + 1]
            if head[-1] == "-" or (head[-1].isdigit() and following.isdigit()):
                continue
            if head.isalpha() and length not in word_ends:
                continue
            for maker in ["", *makers]:
                yield Piece(maker + head, start, start + len(head.replace("-", "")), not following)


@lru_cache(maxsize=10_000)
def keys_of(name: str, other_names: str, kind: str) -> tuple[tuple[int, str], ...]:
    """Names as given rank 2, those read out of a databank name 1, and those with numbers run together 0."""
    given = [(2, each) for each in [name, *other_names.split(",")]]
    read = [] if kind in HELICOPTER_KINDS else [(1, each) for each in _names_within(name, kind)]
    keys = []
    for rank, each in given + read:
        if len(key := name_key(each)) > 2:
            keys.append((rank, key))
            head, *numbers = key.split("-", 3)
            for marks in itertools.product(("-", ""), repeat=len(numbers)):
                if "" in marks:
                    keys.append((0, head + "".join(map(str.__add__, marks, numbers))))
    return tuple(dict.fromkeys(keys))


def _names_within(name: str, kind: str) -> Iterator[str]:
    """Of `JT8D-7 series`, `JT15D-5, -5A`, `LEAP-1A26/26E1` or `PW4x62`."""
    first, *variants = re.sub(r"\(.*?\)|\b(series|ser\.|SelectOne|BS ).*", "", name).split(",")
    model, *ratings = first.split("/")
    yield from (first, model)
    if leap := re.match(r"LEAP-1[A-Z]", model):
        yield from (leap[0] + rating for rating in ratings)
    if kind == JET and re.fullmatch(r"PW4[xX]\d\d", model):
        yield from (f"PW4{airframer}{model[4:]}" for airframer in "014")
    for variant in map(str.strip, variants):
        if variant.startswith("-"):
            yield first.partition("-")[0] + variant
        elif variant[:3] == first[:3]:
            yield variant


def stems(key: str) -> Iterator[str]:
    """The series that a name belongs to: CFM56, CFM56-5 and CFM56-5B for CFM56-5B4."""
    for token in re.finditer(r"\d+|[A-Z]+", key):
        stem = key[: token.end()]
        if len(stem) > 3 and re.search(r"\d", stem) and re.search(r"[A-Z]", stem):
            yield stem
