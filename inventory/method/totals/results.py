"""A calculation's sums, in the tables that a run stores, and any total from them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.calculation import Calculation
from inventory.method.lto.masses_per_minute import CRUISE, MODES, QUANTITIES
from inventory.method.lto.times_in_mode import AT_DESTINATION, AT_ORIGIN
from inventory.method.record.run_record import NONE
from tabular.frames import groups_of, joined, sums_by

# The national inventory counts stages, and the airports' inventories count movements.
STAGE, PLACE = "stage", "place"
LTO = "lto"
OF_AIRCRAFT = ("fuel", "aircraft_class", "aircraft_type", "engine", "basis")
OF_FLIGHTS = ("month", "airport", "to_state", "scope", "movement", "cruise_basis", "assumed")
KEYS = (*OF_FLIGHTS, "phase", "mode", *OF_AIRCRAFT)
VALUES = ("count", "minutes", *QUANTITIES)  # `count` is of the flights that passed through the mode
DTYPES = dict.fromkeys(KEYS, "str") | dict.fromkeys(["month", "assumed"], "int64")

# The LTO is kept as minutes in each mode, beside each aircraft's masses a minute: a fifth of the size.
FLEET, STAGE_LTO, CRUISES, PLACE_LTO = "fleet", "stage_lto", "cruises", "place_lto"
DETAILS = {STAGE: (FLEET, STAGE_LTO, CRUISES), PLACE: (FLEET, PLACE_LTO)}
# Most pages and reports need no more than these, whose size does not grow with the traffic.
_ALWAYS = ("month", "scope", "phase", "mode", "movement", "fuel", "assumed")
OVERVIEWS = {
    "national": (STAGE, (*_ALWAYS, "aircraft_class", "basis", "cruise_basis")),
    "departures": (STAGE, (*_ALWAYS, "airport")),
    "airports": (PLACE, (*_ALWAYS, "airport")),
}
TABLES = (FLEET, STAGE_LTO, CRUISES, PLACE_LTO, *OVERVIEWS)
_LTO_MODES = list(terms.LTO_MODES)
_MOVEMENTS = (terms.FLIGHT, terms.DEPARTURE, terms.ARRIVAL, terms.CIRCUIT)

Tables = Callable[[str], pd.DataFrame]  # of one month, or of any other part of a year, by name


@dataclass(frozen=True)
class Results:
    """`parts` is told the names of the tables that will be asked for."""

    parts: Callable[[Sequence[str]], Iterable[Tables]]

    @classmethod
    def of(cls, parts: Iterable[Tables]) -> "Results":
        kept = list(parts)
        return cls(lambda names: kept)

    def by(self, view: str, keys: Sequence[str], **filters: object) -> pd.DataFrame:
        """`VALUES` for each set of these keys, sorted. The views count the same flights: never add them."""
        needed = {*keys, *filters}
        overview = next(
            (name for name, (of, own) in OVERVIEWS.items() if of == view and needed <= {*own}), ""
        )
        if overview:
            found = [_narrowed(tables(overview), filters) for tables in self.parts([overview])]
        else:
            found = [_in_detail(tables, view, keys, filters) for tables in self.parts(DETAILS[view])]
        found = [rows[[*keys, *VALUES]] for rows in found if len(rows)]
        dtypes = {key: DTYPES[key] for key in keys}
        if not found:
            return pd.DataFrame(columns=[*keys, *VALUES], dtype=float).astype(dtypes | {"count": "int64"})
        return sums_by(joined(found), keys, VALUES).astype(dtypes).sort_values([*keys], ignore_index=True)


def _narrowed(rows: pd.DataFrame, filters: dict[str, object]) -> pd.DataFrame:
    for name in filters.keys() & set(rows):
        rows = rows[rows[name] == (int(str(filters[name])) if DTYPES[name] == "int64" else filters[name])]
    return rows


def _in_detail(tables: Tables, view: str, keys: Sequence[str], filters: dict[str, object]) -> pd.DataFrame:
    fleet, of_rows = tables(FLEET), [key for key in keys if key not in ("phase", "mode")]

    def chosen(name: str) -> pd.DataFrame:
        rows = _narrowed(tables(name), filters)
        named = (key for key in OF_AIRCRAFT if key in keys or key in filters)
        return _narrowed(
            rows.assign(**{key: fleet[key].array.take(rows["aircraft"]) for key in named}), filters
        )

    rows = chosen(STAGE_LTO if view == STAGE else PLACE_LTO)
    numbers, first = groups_of([rows["month"] * 0, *(rows[key] for key in of_rows)])
    groups, aircraft, counts = (
        rows[of_rows].take(first),
        rows["aircraft"].to_numpy(),
        rows["count"].to_numpy(),
    )
    parts = {}
    for mode in _LTO_MODES:
        flown = np.flatnonzero(rows[mode].notna())
        own, by, minutes = numbers[flown], aircraft[flown].astype(np.intp), rows[mode].to_numpy()[flown]
        masses = (fleet[f"{mode} {name}"].to_numpy()[by] * minutes for name in QUANTITIES)
        there = np.flatnonzero(np.bincount(own))
        count, *sums = (np.bincount(own, values)[there] for values in (counts[flown], minutes, *masses))
        parts[mode] = (groups.take(there), np.array(sums, dtype=float), count.astype(counts.dtype))
    if view == STAGE:
        aloft = sums_by(chosen(CRUISES), of_rows or ["month"], VALUES)
        parts[CRUISE] = (aloft[of_rows], aloft[list(VALUES[1:])].to_numpy().T, aloft["count"].to_numpy())
    found, masses_kg, count = zip(*parts.values(), strict=True)
    modes = np.repeat(np.arange(len(parts)), [len(each) for each in count])
    return _narrowed(
        pd.DataFrame(
            dict(joined(found).items())
            | dict(zip(VALUES, [np.concatenate(count), *np.hstack(masses_kg)], strict=True))
            | {
                "mode": pd.Categorical.from_codes(modes, MODES),
                "phase": pd.Categorical.from_codes(modes // len(_LTO_MODES), [LTO, CRUISE]),
            },
            copy=False,
        ),
        filters,
    )


@dataclass(frozen=True)
class Summed:
    """A calculation's `Tables`, each made when first asked for. With `airport`, only what counts there."""

    calculation: Calculation
    airport: str = ""
    _made: dict[str, pd.DataFrame] = field(default_factory=dict)

    def __call__(self, name: str) -> pd.DataFrame:
        if name not in self._made:
            self._made[name] = _narrowed(self._make(name), {"airport": self.airport} if self.airport else {})
        return self._made[name]

    def _make(self, name: str) -> pd.DataFrame:
        if name in OVERVIEWS:
            view, keys = OVERVIEWS[name]
            return _in_detail(self, view, keys, {})
        if name == PLACE_LTO:
            departures = self._lto(terms.DEPARTURE, "departs", "origin", _LTO_MODES[AT_ORIGIN])
            arrivals = self._lto(terms.ARRIVAL, "arrives", "destination", _LTO_MODES[AT_DESTINATION])
            return joined([departures, arrivals])
        if name == STAGE_LTO:
            return self._lto(terms.FLIGHT, "is_stage", "origin", _LTO_MODES)
        return self._cruises() if name == CRUISES else self._fleet()

    def _fleet(self) -> pd.DataFrame:
        fleet, rates = self.calculation.record.aircraft, self.calculation.kg_per_min[:, : len(_LTO_MODES)]
        names = [f"{mode} {name}" for mode in _LTO_MODES for name in QUANTITIES]
        return pd.DataFrame(rates.reshape(len(fleet), -1), columns=names).assign(
            **{name: pd.Categorical([getattr(each, name) for each in fleet]) for name in OF_AIRCRAFT}
        )

    def _lto(self, movement: str, flag: str, end: str, modes: list[str]) -> pd.DataFrame:
        """A mode that belongs to the other end has no minutes, which is not the same as 0."""
        calculation = self.calculation
        rows = np.flatnonzero(calculation.legs[flag])
        minutes = {mode: calculation.lto_minutes[rows, _LTO_MODES.index(mode)] for mode in modes}
        sums = self._sums(rows, movement, end, calculation.lto_assumed, minutes)
        return sums.reindex(columns=[*OF_FLIGHTS, "aircraft", "count", *_LTO_MODES])

    def _cruises(self) -> pd.DataFrame:
        cruise = self.calculation.cruise
        rows = np.flatnonzero(cruise.basis != NONE)
        values = dict(zip(VALUES[1:], [cruise.minutes[rows], *cruise.masses_kg[rows].T], strict=True))
        return self._sums(rows, terms.FLIGHT, "origin", self.calculation.cruise_assumed, values)

    def _sums(
        self, rows: np.ndarray, movement: str, end: str, assumed: np.ndarray, values: dict[str, np.ndarray]
    ) -> pd.DataFrame:
        """`values` are those of one flight of each of these legs."""
        calculation, is_stage = self.calculation, movement == terms.FLIGHT
        names = dict.fromkeys(["date", end, "destination", "scope", "is_circuit", "aircraft", "count"])
        legs, destination = calculation.legs[list(names)].take(rows), calculation.legs["destination"].array
        states = {place.code: place.state for place in calculation.record.places.values()}
        abroad = np.where((legs["scope"] == terms.INTERNATIONAL) & is_stage, destination.codes[rows], -1)
        kinds = np.where(legs["is_circuit"], _MOVEMENTS.index(terms.CIRCUIT), _MOVEMENTS.index(movement))
        basis, count = calculation.cruise.basis, legs["count"].to_numpy()
        table = {
            "month": legs["date"].dt.month.to_numpy(dtype=np.int8),
            "airport": legs[end].array,
            "to_state": pd.Categorical([*map(states.get, destination.categories), ""]).take(abroad),
            "scope": legs["scope"].array,
            "movement": pd.Categorical.from_codes(kinds, _MOVEMENTS),
            "cruise_basis": basis[rows] if is_stage else pd.Categorical.from_codes(rows * 0, [""]),
            "assumed": assumed[rows].astype(np.int16),
            "aircraft": legs["aircraft"].to_numpy(dtype=np.int32),
            "count": count,
        } | {name: each * count for name, each in values.items()}
        return sums_by(pd.DataFrame(table, copy=False), [*OF_FLIGHTS, "aircraft"], ["count", *values])
