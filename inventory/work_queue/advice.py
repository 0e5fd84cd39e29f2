"""What Skyledger suggests for an item, and the forms in which staff can enter what they know."""

import difflib
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from django.db.models import Q

from engines.matching import CLASS_OF
from engines.models import DataSheet, EngineAlias, load_catalogue
from engines.names import name_key
from engines.origins import Origin
from engines.sheets import Sheet
from flights import terms
from flights.models import AircraftType, Airport, RegisterEntry, TypeAlias
from flights.models.airports import airport_codes
from flights.names.places import place_key
from flights.names.type_names import load_type_matcher
from inventory.method.record import vocabulary
from inventory.models import Run
from inventory.work_queue.items import Item
from web.models import Edit


@dataclass(frozen=True)
class Answer:
    aircraft_type: str = ""
    engine: str = ""  # a UID
    airport: str = ""

    def __bool__(self) -> bool:
        return any(vars(self).values())


@dataclass(frozen=True)
class Form:
    """One of the admin's. It adds a row unless it has a `key`."""

    model: str
    key: object = None
    filled: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Advice:
    suggestion: Answer  # empty if nothing can be accepted
    forms: dict[str, Form]  # by their labels
    is_known_now: bool  # the reference data have changed, so that the next run will not ask


def _closest(text: str, choices: dict[str, str]) -> str:
    found = difflib.get_close_matches(text, choices, 1, 0.7)
    return choices[found[0]] if found else ""


class Adviser:
    """Looks at the reference data as they are now."""

    def __init__(self, run: Run) -> None:
        self.run, self.year = run, run.year

    def advise(self, item: Item) -> Advice:
        by_kind: dict[str, Callable[[Item], Advice]] = {
            vocabulary.REGISTRATION: self._registration,
            vocabulary.AIRCRAFT_TYPE: self._type,
            vocabulary.ENGINE: self._engine,
            vocabulary.AIRPORT: self._airport,
        }
        return by_kind[item.kind](item)

    def in_words(self, answer: Answer) -> str:
        if answer.airport:
            return str(Airport.objects.filter(pk=answer.airport).first() or answer.airport)
        sheet = self.catalogue.sheets.get(answer.engine)
        return " with ".join(filter(None, [answer.aircraft_type, sheet.name if sheet else answer.engine]))

    catalogue = cached_property(lambda self: load_catalogue())
    matcher = cached_property(lambda self: load_type_matcher())
    _codes = cached_property(lambda self: airport_codes())
    _sheet_keys = cached_property(lambda self: dict(DataSheet.objects.values_list("uid", "pk")))

    @cached_property
    def _default_engines(self) -> dict[str, str]:
        return dict(AircraftType.objects.values_list("pk", "engine"))

    @cached_property
    def _register(self) -> dict[str, list[RegisterEntry]]:
        by_mark = defaultdict(list)
        for entry in RegisterEntry.objects.only("registration", "engine", "valid_from", "valid_to"):
            by_mark[entry.registration].append(entry)
        return by_mark

    @cached_property
    def _entries_edited_since(self) -> set[str]:
        """An entry that the run already had has not resolved the issue."""
        edits = Edit.objects.filter(model="flights.registerentry", at__gte=self.run.created_at)
        return set(edits.values_list("key", flat=True))

    @cached_property
    def _home_airports(self) -> dict[str, str]:
        rows = Airport.objects.with_home().filter(Q(is_home=True)).values_list("code", "name", "city")
        return {place_key(text): code for code, *names in rows for text in (*names, code) if text}

    @cached_property
    def _own_sheets(self) -> dict[str, Sheet | None]:
        return {}

    def _engine_of(self, item: Item) -> str:
        """The sheet that was used, or the type's own engine where that only stood in for it."""
        if (named := self._default_engines.get(item.aircraft_type, "")) not in self._own_sheets:
            self._own_sheets[named] = self.catalogue.find(named) if named else None
        if (own := self._own_sheets[named]) and not own.is_measured:
            return own.uid
        return item.engine if item.engine in self.catalogue.sheets else ""

    def _registration(self, item: Item) -> Advice:
        """The register is for what is known, so its form is not filled with a guessed engine."""
        entries = self._register.get(item.name, [])
        in_year = [entry for entry in entries if entry.first_day.year <= self.year <= entry.last_day.year]
        designator = item.aircraft_type if item.aircraft_type in self._default_engines else ""
        can_accept = item.cause != vocabulary.IMPLAUSIBLE
        suggestion = Answer(designator, self._engine_of(item)) if can_accept else Answer()
        with_engine = [entry for entry in in_year if entry.engine]
        if in_year and item.cause != vocabulary.UNKNOWN:
            is_new = any(str(entry.pk) in self._entries_edited_since for entry in with_engine)
            form = Form("flights_registerentry", in_year[-1].pk)
            return Advice(suggestion, {"Correct its register entry": form}, is_new)
        days = {"valid_from": f"{self.year}-01-01", "valid_to": f"{self.year}-12-31"} if entries else {}
        form = Form("flights_registerentry", filled={"registration": item.name, **days})
        is_new = any(str(entry.pk) in self._entries_edited_since for entry in with_engine)
        return Advice(suggestion, {"Add it to the register": form}, is_new)

    def _type(self, item: Item) -> Advice:
        if item.cause == vocabulary.NO_ENGINE:
            forms = {"Give it a default engine": Form("flights_aircrafttype", item.name)}
            has_engine = bool(self._default_engines.get(item.name))
            return Advice(Answer(engine=self._engine_of(item)), forms, has_engine)
        alias = TypeAlias.objects.filter(code=terms.type_key(item.name)).first()
        match = self.matcher.match(item.name)
        designator = "" if item.cause == vocabulary.IMPLAUSIBLE else self.matcher.suggest(item.name)
        was_used = (item.cause == vocabulary.GUESSED and not match) or (
            not designator and item.cause == vocabulary.UNKNOWN
        )
        if was_used and item.aircraft_type in self._default_engines:
            designator = item.aircraft_type
        form = Form("flights_typealias", alias and alias.pk, {"code": item.name, "aircraft_type": designator})
        forms = {"Confirm or change its alias" if alias else "Add an alias": form}
        if item.cause == vocabulary.UNKNOWN or not match:
            forms["Add a type"] = Form("flights_aircrafttype", filled={"designator": item.name})
        is_found = match and not match.is_guess and item.cause != vocabulary.IMPLAUSIBLE
        return Advice(Answer(designator), forms, bool(is_found or (alias and alias.origin == Origin.STAFF)))

    def _engine(self, item: Item) -> Advice:
        sheets, found = self.catalogue.sheets, self.catalogue.find(item.name)
        uid = item.engine if item.engine in sheets else ""
        if uid and item.cause == vocabulary.UNKNOWN:
            alike = {
                name_key(sheet.name): sheet.uid
                for sheet in sheets.values()
                if CLASS_OF[sheet.kind] == CLASS_OF[sheets[uid].kind] and not sheet.superseded_by
            }
            uid = _closest(name_key(item.name), alike) or uid
        alias = EngineAlias.objects.filter(name__iexact=item.name).first()
        filled = {"name": item.name, "sheet": self._sheet_keys.get(uid)}
        own = found and item.cause == vocabulary.NO_FIGURES and self._sheet_keys.get(found.uid)
        forms = {
            "Change its alias" if alias else "Add an alias": Form(
                "engines_enginealias", alias and alias.pk, filled
            ),
            "Enter its figures" if own else "Add a data sheet": Form(
                "engines_datasheet", own, {"name": item.name}
            ),
        }
        is_found = found and (
            found.is_measured if item.cause == vocabulary.NO_FIGURES else item.cause == vocabulary.UNKNOWN
        )
        suggestion = Answer(engine=uid if item.cause == vocabulary.UNKNOWN else "")
        return Advice(suggestion, forms, bool(is_found or (alias and alias.origin == Origin.STAFF)))

    def _airport(self, item: Item) -> Advice:
        code = _closest(place_key(item.name), self._home_airports)
        forms = {
            "Add an alias": Form("flights_airportalias", filled={"code": item.name, "airport": code}),
            "Add the airport": Form("flights_airport", filled={"code": item.name}),
        }
        return Advice(Answer(airport=code), forms, item.name in self._codes)
