"""Finds the ICAO designator that a type code or a model name stands for."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from flights.names.club_names import ClubName, ClubNames
from flights.terms import UNKNOWN_TYPE, type_key

LONGEST_TEXT = 200
ANY_MAKER = ""
# Words that registers add to a maker's name, or leave out.
COMPANY_WORDS = re.compile(
    r"AB|AG|AS|BV|CO|COMPANY|CORP|CORPORATION|GMBH|INC|KG|LIMITED|LLC|LP|LTD|SA|SAS|SPA|SRL|SRO|THE|AEROSPACE"
    r"|AIRCRAFT|AVIATION|AVIONS|CANADA|DESIGN|FLUGZEUGBAU|FLUGZEUGWERKE|HELICOPTERS?|IND|INDUSTRIES?|TEXTRON"
)
ROMAN = {"II": "2", "III": "3", "IV": "4"}

Tokens = tuple[str, ...]  # of a model's name


@dataclass(frozen=True)
class TypeMatch:
    designator: str
    why: str  # empty where the text is the designator
    engine: str = ""  # where the model's name tells it
    is_guess: bool = False  # the text covers several types, and this is the usual one
    motorised: str = ""  # for a glider's name: the designator of its version with an engine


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


def tidy(text: str) -> str:
    """Capitals without accents, plain hyphens and single spaces."""
    letters = unicodedata.normalize("NFKD", text.upper())
    text = re.sub(r"[\u0300-\u036f]", "", letters)
    text = re.sub(r"[\u2010-\u2015\u2212_]", "-", text)
    text = " ".join(text.split())
    text = re.sub(r" ?- ?", "-", text).strip("- ")
    return re.sub(r"\A(\d{3})\.0\Z", r"\1", text)  # a number cell


def _tokens(name: str) -> Tokens:
    """Runs of letters and of digits, so that DR 400, DR-400 and DR400 are one name."""
    return tuple(ROMAN.get(token, token) for token in re.findall(r"[A-Z]+|[0-9]+", name))


def _starts(tokens: Tokens) -> Iterator[Tokens]:
    """Each start of a name, the longest first."""
    return (tokens[:length] for length in range(len(tokens), 0, -1))


def _has_number(tokens: Iterable[str]) -> bool:
    return any(token.isdigit() for token in tokens)


def _maker_key(name: str) -> str:
    words = re.findall(r"[A-Z0-9]+", re.sub(r"\(\d\)|\.", "", name))
    return "".join(word for word in words if not COMPANY_WORDS.fullmatch(word)) or "".join(words)


def _only(designators: Collection[str]) -> str:
    return next(iter(designators)) if len(designators) == 1 else ""


class Models:
    """The published model names of one maker, or of all."""

    def __init__(self, rows: Iterable[tuple[str, str]]) -> None:
        self.designators: set[str] = set()
        self.whole: dict[Tokens, set[str]] = defaultdict(set)
        self.first_words: dict[Tokens, set[str]] = defaultdict(set)
        self.first_tokens: dict[Tokens, set[str]] = defaultdict(set)
        for name, designator in rows:
            self.designators.add(designator)
            tokens: Tokens = ()
            for word in name.split():
                tokens += _tokens(word)
                if _has_number(tokens):
                    self.first_words[tokens].add(designator)
            self.whole[tokens].add(designator)
            for start in _starts(tokens):
                self.first_tokens[start].add(designator)

    def find(self, tokens: Tokens) -> tuple[str, Tokens]:
        """The one designator that a name fits, if any, and the tokens of the name that decided it."""
        if found := self.whole.get(tokens) or self.first_words.get(tokens):
            return _only(found), tokens
        # An unlisted variant belongs to its model, unless the rest of its name points to another type.
        # Only whole published words make a model: the ASK 21 is no ASK-21Mi, which has an engine.
        model = next((start for start in _starts(tokens) if start in self.first_words), ())
        designator = _only(self.first_words.get(model, ()))
        ends = (tokens[at:] for at in range(1, len(tokens)) if len("".join(tokens[at:])) > 3)
        types_of_ends = [self.whole[end] for end in ends if end in self.whole]
        if designator in self.candidates(tokens) and all(designator in types for types in types_of_ends):
            return designator, model
        return "", model

    def candidates(self, tokens: Tokens) -> set[str]:
        """The types whose names share the longest start with this one."""
        for start in _starts(tokens):
            if start in self.first_tokens:
                return self.first_tokens[start]
        return set()


class NameIndex:
    """Published (maker, model, designator) rows, with (name, maker) pairs for makers' other names."""

    def __init__(self, rows: Iterable[tuple[str, str, str]], other_names: Iterable[tuple[str, str]]) -> None:
        by_maker = defaultdict(list)
        for maker, model, designator in rows:
            by_maker[maker].append((tidy(model), designator))
        published: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for maker, models in by_maker.items():
            published[_maker_key(tidy(maker))] += models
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
    """Tries aliases, clubs' names, designators, model rules and names, in that order, and forces no match.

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
        club_names: Sequence[ClubName] = (),
    ) -> None:
        self._names = names
        self._aliases = aliases
        self._rules = rules
        self._load_index = load_index
        self._common = frozenset(common)
        self._club_names = ClubNames([name for name in club_names if name.designator in names])
        self._matches: dict[str, TypeMatch | None] = {}

    def match(self, text: str) -> TypeMatch | None:
        if text not in self._matches:
            self._matches[text] = self._match(tidy(text)) if len(text) <= LONGEST_TEXT else None
        return self._matches[text]

    def knows(self, designator: str) -> bool:
        return designator in self._names

    def suggest(self, text: str) -> str:
        """The closest designator, for a person to confirm."""
        if found := self.match(text):
            return found.designator
        text = tidy(text[:LONGEST_TEXT])
        key = type_key(text)
        if len(key) < 3 or key == UNKNOWN_TYPE or re.fullmatch(r"BTS\d+", key):
            return ""
        return (
            self._similar_model_of_maker(text)
            or self._with_corrected_maker(text)
            or self._with_fewer_words(text)
            or self._common_type_of_name(text)
            or self._similar_designator(key)
            or self._similar_spelling(key)
        )

    def nearest_model(self, text: str) -> TypeMatch | None:
        """The usual type among a maker's models with this number, or among the types with this nickname."""
        for models, model in self._index.readings(text):
            tokens = _tokens(model)
            shared = next((start for start in _starts(tokens) if start in models.first_tokens), ())
            if _has_number(shared) or len("".join(shared)) > 3:
                candidates = models.first_tokens[shared] & self._names.keys()
                if candidates:
                    return TypeMatch(min(candidates & self._common or candidates), "")
        designator = "" if type_key(text).isdigit() else self._common_type_of_name(text)
        return TypeMatch(designator, "") if designator else None

    def _similar_model_of_maker(self, text: str) -> str:
        for models, model in self._index.readings(text):
            if candidates := models.candidates(_tokens(model)) & self._names.keys():
                return min(candidates & self._common or candidates)
        return ""

    def _with_corrected_maker(self, text: str) -> str:
        first_word, _, model = text.partition(" ")
        maker = self._index.closest_maker(first_word)
        found = self.match(f"{maker} {model}") if maker and model else None
        return found.designator if found else ""

    def _with_fewer_words(self, text: str) -> str:
        """An unknown builder may stand before the model, or a remark after it."""
        words = text.split()
        for length in range(len(words) - 1, 0, -1):
            for shorter in (" ".join(words[-length:]), " ".join(words[:length])):
                if len(shorter) > 3 and (found := self.match(shorter)):
                    return found.designator
        return ""

    def _common_type_of_name(self, text: str) -> str:
        published = self._index.models(ANY_MAKER).whole.get(_tokens(text), set())
        return min(published & self._common, default="")

    def _similar_designator(self, key: str) -> str:
        if len(key) != 4:
            return ""
        return min((code for code in self._common if code.startswith(key[:3])), default="")

    def _similar_spelling(self, key: str) -> str:
        if not _has_number(_tokens(key)):
            return ""
        close = difflib.get_close_matches(key, self._spellings, n=1, cutoff=0.75)
        return self._spellings[close[0]] if close else ""

    def _match(self, text: str) -> TypeMatch | None:
        key = type_key(text)
        if key in ("", UNKNOWN_TYPE):
            return None
        if found := self._by_club_name(text) or self._by_code(text):
            return found
        if re.fullmatch(r"BTS\d+|\d{1,3}", key) and "-" not in text:  # 206 is a Bell or a Cessna
            return None
        return next(self._by_rules(text, text), None) or self._by_name(text) or self._with_version(text)

    def _by_club_name(self, text: str) -> TypeMatch | None:
        """It comes before a designator, since a club's K 8 is a glider, and not the jet trainer K8."""
        key = type_key(text)
        name = None if key in self._aliases else self._club_names.find("".join(_tokens(text)))
        if not name or name.designator == key:
            return None
        why = f"{text} is a name of the type {name.designator}."
        is_guess = text in self._names
        if is_guess:
            why += f" That is a guess, since it is also the designator of the {self._names[text]}."
        return TypeMatch(name.designator, why, is_guess=is_guess, motorised=name.motorised)

    def _by_code(self, text: str) -> TypeMatch | None:
        key = type_key(text)
        alias = self._aliases.get(key)
        if alias is None or alias.designator == key or (alias.is_iata and key != text):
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
            is_published_name = bool(_only(models.whole.get(_tokens(model), ())))
            code = None if is_published_name else self._by_code(model)
            if code and code.designator in models.designators:
                return code if code.is_guess else _model_of(code.designator, text)
            designator, _ = models.find(_tokens(model))
            if designator in self._names:
                return _model_of(designator, text)
        if any(_tokens(model) in models.whole for models, model in readings):
            return None  # published under several designators
        designator = _only(self._own_names.get(type_key(text), ())) or self._without_maker(text)
        return _model_of(designator, text) if designator in self._names else None

    def _without_maker(self, text: str) -> str:
        """A name alone must be distinctive: no bare number, mistyped code or homebuilt's nickname."""
        tokens = _tokens(text)
        if len("".join(tokens)) < 4:
            return ""
        designator, model = self._index.models(ANY_MAKER).find(tokens)
        if len("".join(model)) < 4 or all(token.isdigit() for token in model):
            return ""
        is_short = len(text) <= 4 or not _has_number(model)
        return designator if designator in self._common or not is_short else ""

    def _with_version(self, text: str) -> TypeMatch | None:
        """A code and its version, such as B738-800, but not two codes."""
        if not (split := re.fullmatch(r"([A-Z]\w{2,}\d\w*|[A-Z]+\d\w{2,})[ -]([A-Z0-9]{1,9})", text)):
            return None
        code, version = split.groups()
        if code == "B737":  # here the family, and not the designator of the 737-700
            return None
        found = self._by_code(code)
        second_type = None if version.isdigit() else self._by_code(version)
        if not found or (second_type and second_type.designator != found.designator):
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
            designators[type_key(tidy(name))].add(designator)
        return designators

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """What a mistyped text may have meant."""
        aliases = {key: alias.designator for key, alias in self._aliases.items() if not key.startswith("BTS")}
        names = {type_key(self._names[designator]): designator for designator in sorted(self._common)}
        return names | aliases | {designator: designator for designator in self._common}


def _model_of(designator: str, text: str, engine: str = "") -> TypeMatch:
    return TypeMatch(designator, f"{text} is a model of the {designator}.", engine)
