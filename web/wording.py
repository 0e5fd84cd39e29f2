"""Puts an English text into the reader's language, when it is shown.

Jobs store their messages in English, for commands, the API and staff alike. So a message is translated
afterwards: each of its sentences is matched with the catalogue, whose entries have `{0}` for a value.
"""

import calendar
import re
from functools import cache, lru_cache
from importlib import resources
from typing import NamedTuple

import polib
from django.utils.translation import get_language

TRANSLATED = ("de", "fr", "it")
PLACEHOLDER = re.compile(r"\{(\d+)\}")
SENTENCE_END = re.compile(r"(?<=[.?])\s+(?=[^a-z]|\S+\.\w)|\s*\n\s*")  # a file's name may start one
# A value can hold a full stop, so that one sentence looks like several.
MOST_PIECES = 4
# A text that has no entry may be a list or a chain of parts that have.
JOINTS = ("; ", ": ", ", ", " and ")
# An entry with fewer words, such as "{0} of {1}", would fit any sentence. It takes only simple values.
TELLING_WORDS = 3
LONGEST = 3000  # characters of a sentence
NUMBER = re.compile(r"[-+<]?\d+(,\d{3})*(\.\d+)?( ?(%|t|kg|g|km|min|MB))?")
MONTHS = set(calendar.month_name)
THIN_SPACE = "\N{NARROW NO-BREAK SPACE}"


def is_translating() -> bool:
    return get_language() in TRANSLATED


def translated(text: object) -> str:
    """What the catalogue does not know stays as it is."""
    return _catalogue(get_language()).text(str(text)) if is_translating() else str(text)


def bare(sentence: str) -> str:
    """As the catalogue holds it: without the marks that tie it to its neighbours."""
    return sentence.strip(" .:,;\n")


class Entry(NamedTuple):
    words: str  # its longest run of them
    pattern: re.Pattern[str]
    numbers: list[str]  # of its placeholders, in order
    translation: str
    is_telling: bool


class Catalogue:
    def __init__(self, translations: dict[str, str]) -> None:
        self._exact = {bare(english): each for english, each in translations.items() if "{0}" not in english}
        entries = [_entry(english, each) for english, each in translations.items() if "{0}" in english]
        self._entries = sorted(entries, key=lambda entry: -len(entry.pattern.pattern))
        self._whole = lru_cache(20_000)(self._whole)  # type: ignore[method-assign]
        self.text = lru_cache(20_000)(self._text)

    def _text(self, text: str) -> str:
        if NUMBER.fullmatch(text):
            return _number(text)
        spans = _sentences_of(text)
        done, position, first = "", 0, 0
        while first < len(spans):
            start = spans[first][0]
            for last in range(first, min(first + MOST_PIECES, len(spans))):
                if (found := self._whole(text[start : spans[last][1]])) is not None:
                    break
            else:
                last, found = first, self._in_parts(text[start : spans[first][1]])
            done += text[position:start] + found
            position, first = spans[last][1], last + 1
        return done + text[position:]

    def _whole(self, sentence: str) -> str | None:
        core = bare(sentence)
        if not core or len(core) > LONGEST or "\n" in core:
            return None
        is_code = core.islower() and " " not in core
        other_case = core[0].swapcase() + core[1:]
        found = (
            self._exact.get(core) or (not is_code and self._exact.get(other_case)) or self._by_pattern(core)
        )
        if found is None:
            return None
        first_word, *_ = found.split()
        if core[0].isupper() and first_word not in core.split():  # or it would be a name
            found = found[0].upper() + found[1:]
        return sentence.replace(core, found, 1)

    def _by_pattern(self, core: str) -> str | None:
        """Of several entries that fit, the one that leaves the fewest words as they were."""
        lowered, words = core.lower(), set(core.split())
        fitting = (self._filled(entry, core) for entry in self._entries if entry.words in lowered)
        return min(filter(None, fitting), key=lambda found: len(words & set(found.split())), default=None)

    def _filled(self, entry: Entry, core: str) -> str | None:
        if not (match := entry.pattern.fullmatch(core)):
            return None
        values = dict(zip(entry.numbers, match.groups(), strict=True))
        if not (entry.is_telling or all(map(self._is_simple, values.values()))):
            return None
        return PLACEHOLDER.sub(lambda place: self._value(values[place[1]]), entry.translation)

    def _is_simple(self, value: str) -> bool:
        """One word, or names and figures, or a phrase with an entry of its own."""
        words = value.split()
        if value.endswith((",", ";", ":")):
            return False
        has_prose = any(word.isalpha() and word.islower() and len(word) > 1 for word in words)
        return len(words) == 1 or not has_prose or self._whole(value) is not None

    def _value(self, value: str) -> str:
        """A single word is a code, a column or a name, unless it is a month. A quoted text is the user's."""
        if NUMBER.fullmatch(value):
            return _number(value)
        if re.fullmatch(r"""\S+|'[^']*'|"[^"]*\"""", value) and value not in MONTHS:
            return value
        return self._whole(value) or self._in_parts(value)

    def _in_parts(self, text: str) -> str:
        for joint in JOINTS:
            parts = text.split(joint)
            if len(parts) > 1:
                return self._joined(parts, joint)
        return text

    def _joined(self, parts: list[str], joint: str) -> str:
        """The longest run of parts that has an entry is taken first."""
        done: list[str] = []
        while parts:
            runs = range(min(len(parts) - (not done), MOST_PIECES), 1, -1)
            length = next((n for n in runs if self._whole(joint.join(parts[:n])) is not None), 1)
            done.append(self._value(joint.join(parts[:length])))
            parts = parts[length:]
        return (f" {self._exact.get('and', 'and')} " if joint == " and " else joint).join(done)


def _sentences_of(text: str) -> list[tuple[int, int]]:
    ends = list(SENTENCE_END.finditer(text))
    return list(
        zip([0, *(end.end() for end in ends)], [*(end.start() for end in ends), len(text)], strict=True)
    )


def _entry(english: str, translation: str) -> Entry:
    pieces = PLACEHOLDER.split(english)
    words = pieces[::2]
    pattern = "(.*?)".join(map(re.escape, words))
    if words[0][:1].isalpha():
        pattern = f"(?i:{pattern[0]}){pattern[1:]}"
    is_telling = len(re.findall("[A-Za-z]+", " ".join(words))) >= TELLING_WORDS
    return Entry(max(words, key=len).lower(), re.compile(pattern), pieces[1::2], translation, is_telling)


def _number(text: str) -> str:
    """All three languages write a decimal comma, so English's 1,250 would be misread."""
    return text.replace(",", THIN_SPACE).replace(".", ",")


@cache
def _catalogue(language: str) -> Catalogue:
    entries = polib.mofile(str(resources.files("web") / "locale" / language / "LC_MESSAGES" / "django.mo"))
    return Catalogue({entry.msgid: bare(entry.msgstr) for entry in entries if entry.msgstr})
