"""Finds the ICAO designator that a type code or a model name stands for."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from flights.terms import UNKNOWN_TYPE, type_key

LONGEST_TEXT = 200
ANY_MAKER = ""
# Words that registers add to a maker's name, or leave out.
COMPANY_WORDS = re.compile(
    r"AB|AG|AS|BV|CO|COMPANY|CORP|CORPORATION|GMBH|INC|KG|LIMITED|LLC|LP|LTD|SA|SAS|SPA|SRL|SRO|THE|AEROSPACE"
    r"|AIRCRAFT|AVIATION|AVIONS|CANADA|DESIGN|FLUGZEUGBAU|FLUGZEUGWERKE|HELICOPTERS?|IND|INDUSTRIES?|TEXTRON"
)
ROMAN = {"II": "2", "III": "3", "IV": "4"}


@dataclass(frozen=True)
class TypeMatch:
    designator: str
    why: str  # empty where the text is the designator
    engine: str = ""  # where the model's name settles it
    is_guess: bool = False  # the text covers several types, and this is the usual one


@dataclass(frozen=True)
class Alias:
    designator: str
    is_guess: bool = False
    is_iata: bool = False  # never punctuated: E90 is an Embraer, but E-90 is a King Air


@dataclass(frozen=True)
class ModelRule:
    pattern: str
    designator: str
    engine: str = ""


def _tidy(text: str) -> str:
    """Capitals without accents, plain hyphens and single spaces."""
    letters = unicodedata.normalize("NFKD", text.upper())
    text = re.sub(r"[\u2010-\u2015\u2212_]", "-", re.sub(r"[\u0300-\u036f]", "", letters))
    text = re.sub(r" ?- ?", "-", " ".join(text.split())).strip("- ")
    return re.sub(r"\A(\d{3})\.0\Z", r"\1", text)  # a number cell


def _parts(name: str) -> tuple[str, ...]:
    """Runs of letters and of digits, so that DR 400, DR-400 and DR400 are one name."""
    return tuple(ROMAN.get(part, part) for part in re.findall(r"[A-Z]+|[0-9]+", name))


def _has_number(parts: Iterable[str]) -> bool:
    return any(part.isdigit() for part in parts)


def _maker_key(name: str) -> str:
    words = re.findall(r"[A-Z0-9]+", re.sub(r"\(\d\)|\.", "", name))
    return "".join(word for word in words if not COMPANY_WORDS.fullmatch(word)) or "".join(words)


def _only(designators: Collection[str]) -> str:
    return next(iter(designators)) if len(designators) == 1 else ""


class Models:
    """The published model names of one maker, or of all."""

    def __init__(self, rows: Iterable[tuple[str, str]]) -> None:
        self.designators: set[str] = set()
        self.whole: dict[tuple[str, ...], set[str]] = defaultdict(set)
        self.first_words: dict[tuple[str, ...], set[str]] = defaultdict(set)
        self.first_parts: dict[tuple[str, ...], set[str]] = defaultdict(set)
        for name, designator in rows:
            self.designators.add(designator)
            parts: tuple[str, ...] = ()
            for word in name.split():
                parts += _parts(word)
                if _has_number(parts):
                    self.first_words[parts].add(designator)
            self.whole[parts].add(designator)
            for length in range(1, len(parts) + 1):
                self.first_parts[parts[:length]].add(designator)

    def find(self, parts: tuple[str, ...]) -> tuple[str, tuple[str, ...]]:
        """The one designator that a name fits, if any, and the parts of the name that settled it."""
        if found := self.whole.get(parts) or self.first_words.get(parts):
            return _only(found), parts
        # An unlisted variant belongs to its model, unless the rest of its name points to another type.
        # Only whole published words make a model: the ASK 21 is no ASK-21Mi, which has an engine.
        starts = [parts[:length] for length in range(len(parts), 0, -1)]
        model = next((start for start in starts if start in self.first_words), ())
        designator = _only(self.first_words.get(model, ()))
        ends = (parts[at:] for at in range(1, len(parts)) if len("".join(parts[at:])) > 3)
        clues = [self.candidates(parts), *(self.whole[end] for end in ends if end in self.whole)]
        return (designator if all(designator in clue for clue in clues) else ""), model

    def candidates(self, parts: tuple[str, ...]) -> set[str]:
        """The types whose names share the longest start with this one."""
        starts = (parts[:length] for length in range(len(parts), 0, -1))
        return next((self.first_parts[start] for start in starts if start in self.first_parts), set())


class NameIndex:
    """Published (maker, model, designator) rows, with (name, maker) pairs for makers' other names."""

    def __init__(self, rows: Iterable[tuple[str, str, str]], other_names: Iterable[tuple[str, str]]) -> None:
        by_maker = defaultdict(list)
        for maker, model, designator in rows:
            by_maker[maker].append((_tidy(model), designator))
        published: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for maker, models in by_maker.items():
            published[_maker_key(_tidy(maker))] += models
        self._rows = published | {ANY_MAKER: [row for models in by_maker.values() for row in models]}
        for name, maker in other_names:
            key = _maker_key(name)
            self._rows[key] = self._rows.get(key, []) + published[_maker_key(maker)]
        self._models: dict[str, Models] = {}

    def models(self, maker: str) -> Models:
        if maker not in self._models:
            self._models[maker] = Models(self._rows[maker])
        return self._models[maker]

    def closest_maker(self, word: str) -> str:
        return next(iter(difflib.get_close_matches(word, self._rows, n=1, cutoff=0.8)), "")

    def readings(self, text: str) -> Iterator[tuple[Models, str]]:
        """Each way to split a text into a known maker and a model, the longest maker first."""
        for gap in reversed(list(re.finditer(r"[ /-]+", text))):
            maker = _maker_key(text[: gap.start()])
            if len(maker) > 1 and maker in self._rows:
                yield self.models(maker), text[gap.end() :]


class TypeMatcher:
    """Tries aliases, designators, model rules and names, in that order, and forces no match.

    `names` holds every designator, `aliases` is keyed by `type_key`, and `common` are the types that a bare
    nickname may mean and that suggestions prefer. `load_index` is called only if a name needs it.
    """

    def __init__(
        self,
        names: Mapping[str, str],
        aliases: Mapping[str, Alias],
        rules: Sequence[ModelRule],
        load_index: Callable[[], NameIndex],
        common: Collection[str] = (),
    ) -> None:
        self._names, self._aliases, self._rules = names, aliases, rules
        self._load_index, self._common = load_index, frozenset(common)
        self._matches: dict[str, TypeMatch | None] = {}

    def match(self, text: str) -> TypeMatch | None:
        if text not in self._matches:
            self._matches[text] = self._match(_tidy(text)) if len(text) <= LONGEST_TEXT else None
        return self._matches[text]

    def suggest(self, text: str) -> str:
        """The closest designator, for a person to confirm."""
        if found := self.match(text):
            return found.designator
        text = _tidy(text[:LONGEST_TEXT])
        key = type_key(text)
        if len(key) < 3 or key == UNKNOWN_TYPE or re.fullmatch(r"BTS\d+", key):
            return ""
        for models, model in self._index.readings(text):
            if candidates := models.candidates(_parts(model)) & self._names.keys():
                return min(candidates, key=lambda designator: (designator not in self._common, designator))
        words = text.split()
        maker = self._index.closest_maker(words[0])
        if maker and words[1:] and (found := self.match(" ".join([maker, *words[1:]]))):
            return found.designator
        for length in range(len(words) - 1, 0, -1):  # an unknown builder before the model, or a remark after
            for part in (" ".join(words[-length:]), " ".join(words[:length])):
                if len(part) > 3 and (found := self.match(part)):
                    return found.designator
        if published := self._index.models(ANY_MAKER).whole.get(_parts(text), set()) & self._common:
            return min(published)
        if len(key) == 4 and (kin := [code for code in self._common if code.startswith(key[:3])]):
            return min(kin)
        if not _has_number(_parts(key)):
            return ""
        close = difflib.get_close_matches(key, self._spellings, n=1, cutoff=0.75)
        return self._spellings[close[0]] if close else ""

    def _match(self, text: str) -> TypeMatch | None:
        key = type_key(text)
        if key in ("", UNKNOWN_TYPE):
            return None
        if found := self._by_code(text):
            return found
        if re.fullmatch(r"BTS\d+|\d{1,3}", key) and "-" not in text:  # 206 is a Bell or a Cessna
            return None
        return next(self._by_rules(text, text), None) or self._by_name(text) or self._with_version(text)

    def _by_code(self, text: str) -> TypeMatch | None:
        key = type_key(text)
        alias = self._aliases.get(key)
        if alias is None or (alias.is_iata and key != text):
            return TypeMatch(key, "") if key in self._names else None
        if alias.is_guess:
            why = f"{text} covers several types; the {alias.designator} is a guess."
            return TypeMatch(alias.designator, why, is_guess=True)
        return TypeMatch(alias.designator, f"{text} is an alias of the {alias.designator}.")

    def _by_rules(self, model: str, text: str) -> Iterator[TypeMatch]:
        model = re.sub(r"(?<=\d00)[ /-]?(WL?|\(?(WING|SHARK)LETS?\)?)\Z", "", model)
        hyphenated = re.sub(r"\A([A-Z]{2,3})[ -]?(?=\d)", r"\1-", model)  # PA28-181
        closed = re.sub(r"\A([AB])[ -](?=\d{3})|(?<=\d)[ -](?=[A-Z]+\Z)", r"\1", model)  # B 777-300 ER
        spellings = (model, closed, hyphenated, closed.replace(" ", "-"), hyphenated.replace(" ", "-"))
        for spelling in dict.fromkeys(spellings):
            for pattern, rule in self._patterns:
                if pattern.fullmatch(spelling):
                    yield _model_of(rule.designator, text, rule.engine)

    def _by_name(self, text: str) -> TypeMatch | None:
        readings = list(self._index.readings(text))
        for models, model in readings:
            # The maker must have built the type: a Cessna 310 is no Airbus, whatever IATA's 310 means.
            for found in self._by_rules(model, text):
                if found.designator in models.designators:
                    return found
            code = None if _only(models.whole.get(_parts(model), ())) else self._by_code(model)
            if code and code.designator in models.designators:
                return code if code.is_guess else _model_of(code.designator, text)
            designator, _ = models.find(_parts(model))
            if designator in self._names:
                return _model_of(designator, text)
        if any(_parts(model) in models.whole for models, model in readings):
            return None  # published under several designators
        designator = _only(self._own_names.get(type_key(text), ())) or self._without_maker(text)
        return _model_of(designator, text) if designator in self._names else None

    def _without_maker(self, text: str) -> str:
        """A name alone must be distinctive: no bare number, mistyped code or homebuilt's nickname."""
        parts = _parts(text)
        if len("".join(parts)) < 4:
            return ""
        designator, model = self._index.models(ANY_MAKER).find(parts)
        if len("".join(model)) < 4 or all(part.isdigit() for part in model):
            return ""
        is_short = len(text) <= 4 or not _has_number(model)
        return designator if designator in self._common or not is_short else ""

    def _with_version(self, text: str) -> TypeMatch | None:
        """A code and its version, such as B738-800, but not two codes."""
        if not (split := re.fullmatch(r"([A-Z]\w{2,}\d\w*|[A-Z]+\d\w{2,})[ -]([A-Z0-9]{1,9})", text)):
            return None
        if split[1] == "B737":  # here the family, and not the designator of the 737-700
            return None
        found, other = self._by_code(split[1]), self._by_code(split[2])
        if not found or (other and other.designator != found.designator and not split[2].isdigit()):
            return None
        return found if found.is_guess else _model_of(found.designator, text)

    @cached_property
    def _index(self) -> NameIndex:
        return self._load_index()

    @cached_property
    def _patterns(self) -> list[tuple[re.Pattern[str], ModelRule]]:
        return [(re.compile(rule.pattern), rule) for rule in self._rules if rule.designator in self._names]

    @cached_property
    def _own_names(self) -> dict[str, set[str]]:
        designators = defaultdict(set)
        for designator, name in self._names.items():
            designators[type_key(_tidy(name))].add(designator)
        return designators

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """What a mistyped text may have meant."""
        aliases = {key: alias.designator for key, alias in self._aliases.items() if not key.startswith("BTS")}
        names = {type_key(self._names[designator]): designator for designator in sorted(self._common)}
        return names | aliases | {designator: designator for designator in self._common}


def _model_of(designator: str, text: str, engine: str = "") -> TypeMatch:
    return TypeMatch(designator, f"{text} is a model of the {designator}.", engine)
