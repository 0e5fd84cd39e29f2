"""What a run did not know or only guessed, by the fuel at stake, and the decision that would resolve each."""

import difflib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd
from django.db.models import Model, Q
from django.urls import reverse
from django.utils.http import urlencode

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
from inventory.method.totals.tables import DATA_ISSUES
from inventory.models import Run
from inventory.runs.storing import tables_of
from tabular.frames import joined, sums_by
from web.models import Edit

KINDS = {
    vocabulary.REGISTRATION: "Registration",
    vocabulary.AIRCRAFT_TYPE: "Aircraft type",
    vocabulary.ENGINE: "Engine",
    vocabulary.AIRPORT: "Airport",
}
CAUSES = {
    vocabulary.UNKNOWN: "Not known",
    vocabulary.GUESSED: "Its type is a guess",
    vocabulary.NO_ENGINE: "Its engine is not known",
    vocabulary.NO_FIGURES: "Has no measured figures",
    vocabulary.IMPLAUSIBLE: "Does not fit its flights",
}
KEYS = ["kind", "name", "cause"]


@dataclass(frozen=True)
class Item:
    """`aircraft_type` and `engine` are what the run used instead, for most of the fuel."""

    kind: str
    name: str
    cause: str
    aircraft_type: str
    engine: str
    flights: int
    fuel_kg: float


@dataclass(frozen=True)
class Advice:
    suggestion: str
    decisions: dict[str, str] = field(default_factory=dict)  # the admin's forms, filled in, by their label
    is_decided: bool = False


def items_of(run: Run) -> list[Item]:
    used = ["aircraft_type", "engine"]
    rows = sums_by(
        joined([each(DATA_ISSUES) for each in tables_of(run, [DATA_ISSUES])]),
        [*KEYS, *used],
        ["count", "fuel_kg"],
    )
    rows = rows.astype(dict.fromkeys([*KEYS, *used], "str")).sort_values(used)
    groups = rows.sort_values("fuel_kg", ascending=False, kind="stable").groupby(KEYS)
    sums: pd.DataFrame = groups.agg(dict.fromkeys(used, "first") | {"count": "sum", "fuel_kg": "sum"})
    ranked = sums.reset_index().sort_values("fuel_kg", ascending=False, kind="stable")
    return [Item(*row) for row in ranked.itertuples(index=False)]


def _closest(text: str, choices: dict[str, str]) -> str:
    found = difflib.get_close_matches(text, choices, 1, 0.7)
    return choices[found[0]] if found else ""


class Adviser:
    """Looks at the reference data as they are now. A decision's form leads `back` to the queue."""

    def __init__(self, run: Run, back: str) -> None:
        self.run, self.year, self.back = run, run.year, back

    def _is_new(self, row: Model) -> bool:
        """A decision that the run already had has not resolved the issue."""
        edits = Edit.objects.filter(model=row._meta.label_lower, key=str(row.pk))
        return edits.filter(at__gte=self.run.created_at).exists()

    def advise(self, item: Item) -> Advice:
        by_kind: dict[str, Callable[[Item], Advice]] = {
            vocabulary.REGISTRATION: self._registration,
            vocabulary.AIRCRAFT_TYPE: self._type,
            vocabulary.ENGINE: self._engine,
            vocabulary.AIRPORT: self._airport,
        }
        return by_kind[item.kind](item)

    def _form(self, model: str, key: object = None, **filled: object) -> str:
        address = reverse(f"admin:{model}_change", args=[key]) if key else reverse(f"admin:{model}_add")
        return f"{address}?{urlencode({k: str(v) for k, v in filled.items() if v} | {'back': self.back})}"

    _catalogue = cached_property(lambda self: load_catalogue())
    _matcher = cached_property(lambda self: load_type_matcher())
    _codes = cached_property(lambda self: airport_codes())

    @cached_property
    def _home_airports(self) -> dict[str, str]:
        rows = Airport.objects.with_home().filter(Q(is_home=True)).values_list("code", "name", "city")
        return {place_key(text): code for code, *names in rows for text in (*names, code) if text}

    def _engine_of(self, item: Item) -> Sheet | None:
        """The sheet that was used, or the type's own engine where that only stood in for it."""
        named = AircraftType.objects.filter(pk=item.aircraft_type).values_list("engine", flat=True).first()
        own = self._catalogue.find(named) if named else None
        return own if own and not own.is_measured else self._catalogue.sheets.get(item.engine)

    def _registration(self, item: Item) -> Advice:
        entries = RegisterEntry.objects.filter(registration=item.name)
        in_year = [entry for entry in entries if entry.first_day.year <= self.year <= entry.last_day.year]
        designator, sheet = item.aircraft_type.replace(terms.UNKNOWN_TYPE, ""), self._engine_of(item)
        suggestion = " with ".join(filter(None, [designator, sheet.name if sheet else ""]))
        filled = {"aircraft_type": designator, "engine": sheet.uid if sheet else ""}
        is_decided = any(entry.origin == Origin.STAFF and entry.engine for entry in in_year)
        if in_year and item.cause != vocabulary.UNKNOWN:
            form = self._form("flights_registerentry", in_year[-1].pk, **filled)
            return Advice(
                suggestion, {"Correct its register entry": form}, is_decided and self._is_new(in_year[-1])
            )
        days = {"valid_from": f"{self.year}-01-01", "valid_to": f"{self.year}-12-31"} if entries else {}
        form = self._form("flights_registerentry", registration=item.name, **filled, **days)
        return Advice(suggestion, {"Add it to the register": form}, is_decided)

    def _type(self, item: Item) -> Advice:
        if item.cause == vocabulary.NO_ENGINE:
            sheet = self._engine_of(item)
            form = self._form("flights_aircrafttype", item.name, engine=sheet and sheet.uid)
            is_decided = AircraftType.objects.filter(pk=item.name).exclude(engine="").exists()
            return Advice(sheet.name if sheet else "", {"Give it a default engine": form}, is_decided)
        alias = TypeAlias.objects.filter(code=terms.type_key(item.name)).first()
        match = self._matcher.match(item.name)
        designator = "" if item.cause == vocabulary.IMPLAUSIBLE else self._matcher.suggest(item.name)
        if item.cause == vocabulary.GUESSED and not match:
            designator = item.aircraft_type
        if not designator and item.cause == vocabulary.UNKNOWN and item.aircraft_type != item.name:
            designator = item.aircraft_type.replace(terms.UNKNOWN_TYPE, "")
        form = self._form("flights_typealias", alias and alias.pk, code=item.name, aircraft_type=designator)
        decisions = {"Confirm or change its alias" if alias else "Add an alias": form}
        if item.cause == vocabulary.UNKNOWN or not match:
            decisions["Add a type"] = self._form("flights_aircrafttype", designator=item.name)
        is_found = match and not match.is_guess and item.cause != vocabulary.IMPLAUSIBLE
        return Advice(designator, decisions, bool(is_found or (alias and alias.origin == Origin.STAFF)))

    def _engine(self, item: Item) -> Advice:
        sheets, found = self._catalogue.sheets, self._catalogue.find(item.name)
        if (used := sheets.get(item.engine)) and item.cause == vocabulary.UNKNOWN:
            alike = {
                name_key(sheet.name): uid
                for uid, sheet in sheets.items()
                if CLASS_OF[sheet.kind] == CLASS_OF[used.kind] and not sheet.superseded_by
            }
            used = sheets[_closest(name_key(item.name), alike) or used.uid]
        ids = dict(
            DataSheet.objects.filter(uid__in=[s.uid for s in (used, found) if s]).values_list("uid", "pk")
        )
        alias = EngineAlias.objects.filter(name__iexact=item.name).first()
        form = self._form(
            "engines_enginealias", alias and alias.pk, name=item.name, sheet=used and ids[used.uid]
        )
        own = found and item.cause == vocabulary.NO_FIGURES and ids.get(found.uid)
        sheet_form = self._form("engines_datasheet", own, name=item.name)
        is_found = found and (
            found.is_measured if item.cause == vocabulary.NO_FIGURES else item.cause == vocabulary.UNKNOWN
        )
        return Advice(
            f"{used.name} ({used.uid})" if used else "",
            {
                "Change its alias" if alias else "Add an alias": form,
                "Enter its figures" if own else "Add a data sheet": sheet_form,
            },
            bool(is_found or (alias and alias.origin == Origin.STAFF)),
        )

    def _airport(self, item: Item) -> Advice:
        code = _closest(place_key(item.name), self._home_airports)
        decisions = {
            "Add an alias": self._form("flights_airportalias", code=item.name, airport=code),
            "Add the airport": self._form("flights_airport", code=item.name),
        }
        return Advice(str(Airport.objects.get(pk=code)) if code else "", decisions, item.name in self._codes)
