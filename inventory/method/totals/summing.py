"""Sums a calculation into the tables that a run stores."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.arrays import Floats, Integers
from inventory.method.calculation import Calculation
from inventory.method.columns import LTO_MINUTES, OF_AIRCRAFT, OF_FLIGHTS, rate_column
from inventory.method.record.vocabulary import MODES_AT_DESTINATION, MODES_AT_ORIGIN, NONE
from inventory.method.totals.details import sums_in_detail
from inventory.method.totals.tables import (
    CRUISES,
    FLEET,
    OF_RECORD,
    OUTSIDE_ANNEX,
    OVERVIEWS,
    PLACE_LTO,
    STAGE_LTO,
    Tables,
    filtered,
)
from tabular.columns import names_of
from tabular.frames import joined, sums_by
from tabular.lookup import NOT_FOUND

_MOVEMENTS = (terms.FLIGHT, terms.DEPARTURE, terms.ARRIVAL, terms.CIRCUIT)


@dataclass(frozen=True)
class Summed:
    """A calculation's `Tables`, each made when first asked for. With `airport`, only what counts there."""

    calculation: Calculation
    airport: str = ""
    _made: dict[str, pd.DataFrame] = field(default_factory=dict)

    def __call__(self, name: str) -> pd.DataFrame:
        if name not in self._made:
            self._made[name] = filtered(self._make(name), {"airport": self.airport} if self.airport else {})
        return self._made[name]

    def only(self, names: Iterable[str]) -> Tables:
        """These tables, without the calculation, which takes far more memory."""
        return {name: self(name) for name in names}.__getitem__

    def _make(self, name: str) -> pd.DataFrame:
        if name in OVERVIEWS:
            return sums_in_detail(self, OVERVIEWS[name].view, OVERVIEWS[name].keys, {})
        makers = {
            FLEET: self._fleet,
            STAGE_LTO: self._stages,
            PLACE_LTO: self._places,
            CRUISES: self._cruises,
        }
        return makers[name]()

    def _fleet(self) -> pd.DataFrame:
        calculation = self.calculation
        rates = {
            rate_column(mode, name): rate
            for mode in terms.LTO_MODES
            for name, rate in calculation.kg_per_min[mode].items()
        }
        fleet = calculation.record.aircraft
        of_record = calculation.variants.aircraft
        facts = {
            name: pd.Categorical([getattr(each, name) for each in fleet]).take(of_record)
            for name in OF_AIRCRAFT
        }
        return pd.DataFrame(rates | facts | ({OF_RECORD: of_record} if len(of_record) > len(fleet) else {}))

    def _stages(self) -> pd.DataFrame:
        return self._lto(terms.FLIGHT, "is_stage", "origin", terms.LTO_MODES)

    def _places(self) -> pd.DataFrame:
        departures = self._lto(terms.DEPARTURE, "departs", "origin", MODES_AT_ORIGIN)
        arrivals = self._lto(terms.ARRIVAL, "arrives", "destination", MODES_AT_DESTINATION)
        return joined([departures, arrivals])

    def _lto(self, movement: str, role: str, end: str, modes: Sequence[str]) -> pd.DataFrame:
        calculation = self.calculation
        rows = np.flatnonzero(calculation.legs[role])
        minutes = {mode: calculation.running_min(mode)[rows] for mode in modes}
        sums = self._sums(rows, movement, end, calculation.lto_assumed, minutes)
        return sums.reindex(columns=[*OF_FLIGHTS, "aircraft", "count", *names_of(LTO_MINUTES)])

    def _cruises(self) -> pd.DataFrame:
        cruise = self.calculation.cruise
        rows = np.flatnonzero(cruise.basis != NONE)
        values = {name: each[rows] for name, each in ({"minutes": cruise.minutes} | cruise.masses_kg).items()}
        return self._sums(rows, terms.FLIGHT, "origin", self.calculation.cruise_assumed, values)

    def _sums(
        self, rows: Integers, movement: str, end: str, assumed: Integers, values: dict[str, Floats]
    ) -> pd.DataFrame:
        """`values` are those of one flight of each of these legs."""
        legs = self.calculation.legs[["date", end, "scope", "is_circuit", "count"]].take(rows)
        count = legs["count"].to_numpy()
        kinds = np.where(legs["is_circuit"], _MOVEMENTS.index(terms.CIRCUIT), _MOVEMENTS.index(movement))
        is_stage = movement == terms.FLIGHT
        is_international_stage = (legs["scope"] == terms.INTERNATIONAL).to_numpy() & is_stage
        no_basis = pd.Categorical.from_codes(np.zeros_like(rows), [""])
        table = {
            "month": legs["date"].dt.month.to_numpy(dtype=np.int8),
            "airport": legs[end].array,
            "to_state": self._states_of_destinations(rows, is_international_stage),
            "scope": legs["scope"].array,
            "movement": pd.Categorical.from_codes(kinds, _MOVEMENTS),
            "cruise_basis": self.calculation.cruise.basis[rows] if is_stage else no_basis,
            "assumed": assumed[rows].astype(np.int32),
            "aircraft": self.calculation.variants.of_leg[rows].astype(np.int32),
            "count": count,
        }
        table |= {name: each * count for name, each in values.items()}
        return sums_by(pd.DataFrame(table, copy=False), [*OF_FLIGHTS, "aircraft"], ["count", *values])

    def _states_of_destinations(self, rows: Integers, is_wanted: np.ndarray) -> pd.Categorical:
        """Empty where it is not wanted."""
        destination = self.calculation.legs["destination"].array
        states = {place.code: place.state for place in self.calculation.record.places.values()}
        of_airports = pd.Categorical([*map(states.get, destination.categories.tolist()), ""])
        to_state = of_airports.take(np.where(is_wanted, destination.codes[rows], NOT_FOUND))  # -1 is the last
        if outside := self.calculation.record.outside_annex:
            to_state = to_state.add_categories([OUTSIDE_ANNEX])
            to_state[~is_wanted & destination.isin(outside)[rows]] = OUTSIDE_ANNEX
        return to_state
