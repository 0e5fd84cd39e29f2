"""An airport's annual report. Its page and its workbook are made from the same sections."""

import calendar
import datetime as dt
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from django.conf import settings
from django.utils.module_loading import import_string

from access.models import Authority
from flights import terms
from flights.models import Log
from flights.models.airports import airport_codes
from flights.moments import DAY_MIN, NOON, day_number
from inventory.method.airport.inventory import all_sources
from inventory.method.columns import estimated_in
from inventory.method.lto.times_in_mode import TAXIING_CLASSES
from inventory.method.record.assumptions import explained
from inventory.method.record.reporting import apu_of
from inventory.method.record.run_record import Place, Record
from inventory.method.record.vocabulary import BASES, CRUISE, SHEET_MODES
from inventory.method.totals.tables import KEYS, PLACE, STAGE
from inventory.models import Publication, Run
from inventory.runs.storing import record_of, results_of
from reports.airport import sections as whole_airport
from reports.airport.replayed import Replayed, replayed_at
from reports.airport.sections import Section
from reports.choosing import year_before
from reports.readable import in_words
from reports.sums import assumed_in
from reports.tables import counted_rows
from reports.units import Units, unit_for
from tabular.errors import Refusal, plural
from tabular.writing import Sheet, to_workbook
from web.figures import figure
from web.wording import translated

MODE_NAMES = dict(
    zip(terms.LTO_MODES, ("Taxi-out", "Take-off", "Climb-out", "Approach", "Taxi-in"), strict=True)
)
COUNTS = ["departures", "arrivals", "circuits"]
TOP_TYPES = 15
UNEVEN_FROM = 0.1


@dataclass(frozen=True)
class AnnualReport:
    run: Run
    record: Record
    place: Place
    lto: pd.DataFrame
    cruise: pd.DataFrame

    @property
    def title(self) -> str:
        return f"Aircraft emissions at {f'{self.place.name} ({self.place.code})'.strip()}, {self.run.year}"

    @property
    def movements(self) -> int:
        """A circuit is two."""
        return int(self.lto[[*COUNTS, "circuits"]].to_numpy().sum())

    @cached_property
    def sources(self) -> pd.DataFrame:
        return all_sources(results_of(self.run), self.record, self.run.year, airport=self.place.code)

    @property
    def replayed(self) -> Replayed:
        return replayed_at(self.run, self.place.code)

    def summary(self, units: Units) -> str:
        def mass(name: str) -> str:
            unit, size = units[name]
            return f"{figure(self.lto[name].sum() / size)} {unit}"

        year, fuel_kg = self.run.year, self.lto.groupby("aircraft_type")["fuel_kg"].sum()
        sentences = [
            f"In {year}, {self.place.code} had {plural(self.movements, 'movement')}.",
            f"Up to 3,000 ft, their main engines burnt {mass('fuel_kg')} of fuel, and emitted "
            f"{mass('co2_kg')} of CO₂ and {mass('nox_kg')} of NOx.",
        ]
        if fuel_kg.sum():
            share = f"{100 * fuel_kg.max() / fuel_kg.sum():.0f}%"
            sentences.append(f"The type {fuel_kg.idxmax()} burnt the most, with {share} of the fuel.")
        return " ".join([*sentences, "The figures are modelled, and the assumed values are listed below."])

    @property
    def facts(self) -> dict[str, str]:
        run = self.run
        published = Publication.objects.filter(run=run).first()
        status = "Provisional, from the airport's own logs" if run.airport else "Not published"
        return {
            "Status": f"Published on {published.published_at:%Y-%m-%d}" if published else status,
            "Computed": f"Run {run.pk} of {run.created_at:%Y-%m-%d}, Skyledger {run.versions['skyledger']}",
            "Method": "Each movement with its own engines, after the Swiss Federal Office of Civil Aviation. "
            "The LTO reaches up to 3,000 ft. The figures are modelled, and not reconciled with fuel sold.",
            **self._facts_of_logs(),
        }

    def _facts_of_logs(self) -> dict[str, str]:
        record = self.record
        coverage = [period for period in record.spans if record.places[period.airport] == self.place]
        claims = [period for period in coverage if period.is_claim]
        days = pd.date_range(dt.date(self.run.year, 1, 1), dt.date(self.run.year, 12, 31)).date
        noons = [day_number(day) * DAY_MIN + NOON for day in days]
        covered = sum(any(period.start <= noon < period.end for period in claims) for noon in noons)
        is_whole_year = covered == len(days)
        days_covered = f"{covered} of {len(days)}"
        if not is_whole_year:
            days_covered += ". On other days it has at most the arrivals that a list of flights names."

        logs = Log.objects.filter(pk__in={period.log_id for period in coverage})
        sources = []
        if own := [log for log in logs if log.airport == self.place.code]:
            sources.append(f"{plural(len(own), 'log')} of its own")
        if any(period.whole_flights for period in (coverage if is_whole_year else record.spans)):
            sources.append("the authority's lists of flights")

        departures, arrivals = self.lto[["departures", "arrivals"]].sum()
        balance = f"{departures:,} departures and {arrivals:,} arrivals"
        if abs(departures - arrivals) > UNEVEN_FROM * max(departures, arrivals):
            balance += ". Movements in one direction seem to be missing, so the totals are too low."
        return {
            "Movements from": " and ".join(sources).capitalize(),
            "Days covered": days_covered,
            "Balance": balance,
            "Bad rows left out": f"{sum(log.skipped_rows for log in logs):,}",
        }

    def sections(self) -> list[Section]:
        def by(key: str, names: dict[object, str]) -> pd.DataFrame:
            sums = self._sums([key]).set_index(key)
            return sums.loc[[code for code in names if code in sums.index]].rename(index=names).reset_index()

        types = self._sums(["aircraft_type", "engine"]).sort_values("fuel_kg", ascending=False, kind="stable")
        assumed = [
            f"Assumed: {note.partition(': ')[2]}."
            for note in explained(assumed_in(self.lto, has_particles=True))
        ]
        bases = by("basis", dict(BASES.items()))[["basis", *COUNTS, "fuel_kg"]]
        bases["share_of_fuel_percent"] = 100 * bases["fuel_kg"] / (bases["fuel_kg"].sum() or 1)
        return [
            self._totals(),
            *([] if self.record.rules.has_other_sources else [self._apu()]),
            *whole_airport.of_sources(self.sources, self.record),
            whole_airport.of_cycles(self.lto, self.replayed, self.record),
            Section("Months", "LTO by month", by("month", dict(enumerate(calendar.month_name))), [], True),
            Section(
                "Modes", "LTO by mode", by("mode", dict(MODE_NAMES.items())).drop(columns=COUNTS), [], True
            ),
            Section(
                "Classes", "LTO by engine class", by("aircraft_class", dict(terms.CLASSES.items())), [], True
            ),
            Section("Types", "LTO by aircraft type and data sheet", types, [], True),
            self._times(),
            whole_airport.of_practice(self.record, self.place.code),
            self._fuels(),
            Section("Quality", "Data quality: how the engines were identified", bases, assumed),
            *import_string(settings.FURTHER_ANNUAL_SECTIONS)(self),
        ]

    def workbook(self) -> bytes:
        """Its titles and notes are in the reader's language. Its columns stay English, for programs."""
        worded = [(translated(name), translated(fact)) for name, fact in self.facts.items()]
        facts = pd.DataFrame(worded, columns=["about", "this report"])
        compared = []
        if self.record.rules.has_other_sources:
            compared.append(replace(self._apu(), title="APUs by the simple approach, for comparison only"))
        sheets = [
            Sheet(
                section.name,
                section.frame,
                list(map(translated, [section.title, *section.notes])),
                "fuel_kg" * (section.name in ("Months", "Modes", "Classes")),
            )
            for section in [
                *self.sections(),
                self._engines(),
                whole_airport.of_hours(self.replayed),
                *compared,
            ]
        ]
        units = {name: unit_for(self.lto[name].sum(), name) for name in estimated_in(self.lto)}
        heading = [translated(self.title), Authority.current().name, translated(self.summary(units))]
        return to_workbook([Sheet("About", facts, list(filter(None, heading))), *sheets])

    def _sums(self, keys: list[str]) -> pd.DataFrame:
        return self.lto.groupby(keys)[[*COUNTS, *estimated_in(self.lto)]].sum().reset_index()

    def _totals(self) -> Section:
        year = self.run.year
        masses = estimated_in(self.lto)
        rows = {f"LTO of main engines, {year}": self.lto[[*COUNTS, *masses]].sum()}
        notes = [
            "The cruise of departures reaches to their first destination, and is not emitted at the airport."
        ]
        if (before := year_before(self.run)) and len(earlier := _rows_at(before, self.place.code, PLACE)):
            rows[f"LTO of main engines, {year - 1}"] = earlier[
                [*COUNTS, *(name for name in masses if name in earlier)]
            ].sum()
            months = plural(earlier["month"].nunique(), "month")
            notes.append(f"{year - 1} is from run {before.pk}, with movements in {months}.")
        else:
            notes.append(f"There are no figures for {year - 1}.")
        flights = pd.Series({"departures": self.cruise["count"].sum(), "arrivals": 0, "circuits": 0})
        rows[f"Cruise of departures, {year}"] = pd.concat([flights, self.cruise[masses].sum()])
        frame = (
            pd.DataFrame(rows)
            .T[[*COUNTS, *masses]]
            .astype(dict.fromkeys(COUNTS, int))
            .rename_axis("part")
            .reset_index()
        )
        return Section(
            "Totals",
            "Totals",
            frame,
            notes
            + [
                f"Assumed in the cruise: {note.partition(': ')[2]}."
                for note in explained(assumed_in(self.cruise))
                if note.startswith(("route", "speed"))
            ],
        )

    def _apu(self) -> Section:
        """Each movement has half of an LTO's APU time, and a circuit has none."""
        jets = (
            self.lto[self.lto["aircraft_class"] == terms.JET]
            .groupby(["aircraft_type", "engine"])[COUNTS[:2]]
            .sum()
        )
        apus, fuel = self.record.reporting.apus, self.record.fuel_in("jet", self.run.year)
        used = {
            (each.aircraft_type, each.engine): apu_of(each, apus)
            for each in self.record.aircraft
            if each.aircraft_class == terms.JET
        }
        rows = []
        for apu in apus:
            if cycles := jets.loc[[key for key in jets.index if used[key] == apu]].to_numpy().sum() / 2:
                of_fuel = np.array([1, fuel.co2_kg_kg, fuel.so2_g_kg / 1000]) * apu.fuel_kg
                masses = cycles * np.array(
                    [*of_fuel, *np.array([apu.nox_g, apu.co_g, apu.hc_g, apu.pm_g]) / 1000]
                )
                rows.append([f"{apu.name}, {apu.minutes:g} min", cycles, *masses])
        columns = [
            "aircraft",
            "lto_cycles",
            "fuel_kg",
            "co2_kg",
            "so2_kg",
            "nox_kg",
            "co_kg",
            "hc_kg",
            "pm_kg",
        ]
        limits = "; ".join(
            f"{apu.name.lower()} from {apu.from_mtom_kg:,.0f} kg" for apu in apus if apu.from_mtom_kg
        )
        note = f"ICAO Doc 9889's simple approach, for jet airliners. Assumed: {limits}; no ground power."
        return Section(
            "APU",
            "Auxiliary power units, in addition to the LTO",
            pd.DataFrame(rows, columns=columns),
            [note],
            True,
        )

    def _times(self) -> Section:
        powered = self.lto[self.lto["aircraft_class"] != terms.UNPOWERED]
        sums = powered.groupby(["aircraft_class", "mode"])[["minutes", "count"]].sum()
        means = (
            (sums["minutes"] / sums["count"]).unstack().reindex(columns=terms.LTO_MODES).add_suffix("_min")
        )
        own = self.record.airport_times.get(self.place.code, {})
        practice = self.record.reporting.practices.get(self.place.code)
        has_own_taxi = practice and (practice.taxi_out_min, practice.taxi_in_min) != (None, None)
        with_own = {*own, *(TAXIING_CLASSES if has_own_taxi else ())}
        sources = ["the airport's" if name in with_own else "standard" for name in means.index]
        means.insert(0, "where_not_logged", sources)
        note = "Means over all movements. A logged taxi time beats the airport's, which beats the standard."
        fewer = "Taxi on fewer engines counts as the shorter time in which all engines would burn as much."
        notes = [note, fewer] if self.record.settings.operational else [note]
        return Section("Times", "Times in mode used", means.rename(index=terms.CLASSES).reset_index(), notes)

    def _fuels(self) -> Section:
        used = [
            self.record.fuel_in(f, self.run.year)
            for f in sorted({*self.lto["fuel"][self.lto["fuel_kg"] > 0]})
        ]
        rows = [[f.fuel, 1000 * f.co2_kg_kg, 1000 * f.h2o_kg_kg, f.so2_g_kg, f.lead_g_kg] for f in used]
        notes = ["NOx, CO, HC and soot come from each engine's data sheet. The workbook lists their figures."]
        if assumed := [in_words(f.fuel) for f in used if f.so2_assumed]:
            notes.append(f"Assumed: the sulphur in {', '.join(assumed)}.")
        columns = ["fuel", "co2_g_kg", "h2o_g_kg", "so2_g_kg", "lead_g_kg"]
        return Section("Fuels", "Fuel factors used", pd.DataFrame(rows, columns=columns), notes)

    def _engines(self) -> Section:
        flown = set(zip(self.lto["aircraft_type"], self.lto["engine"], strict=True))
        rows = {
            (
                a.aircraft_type,
                e.uid,
                e.name,
                e.count,
                mode,
                f.fuel_flow_kg_s,
                f.nox_g_kg,
                f.co_g_kg,
                f.hc_g_kg,
                f.soot_mg_kg,
                f.particles_per_kg,
            )
            for a in self.record.aircraft
            if (a.aircraft_type, a.engine) in flown
            for e in a.engines
            for mode, f in e.modes.items()
            if mode in {*SHEET_MODES.values()} - {SHEET_MODES[CRUISE]}
        }
        columns = ["aircraft_type", "engine", "name", "engine_count", "mode", "fuel_flow_kg_s"]
        frame = pd.DataFrame(
            sorted(rows, key=repr),
            columns=[*columns, "nox_g_kg", "co_g_kg", "hc_g_kg", "soot_mg_kg", "particles_per_kg"],
        )
        return Section(
            "Engines", "One engine's figures, as used", frame, ["An empty soot index is the fuel's."]
        )


def _rows_at(run: Run, airport: str, view: str) -> pd.DataFrame:
    rows = results_of(run).by(view, KEYS, airport=airport)
    return rows.assign(**counted_rows(rows, PLACE))


def annual_report(run: Run, airport: str) -> AnnualReport:
    record = record_of(run)
    places = {place.code: place for place in record.places.values()}
    code = airport if airport in places else airport_codes().get(airport.upper(), airport)
    if (lto := _rows_at(run, code, PLACE)).empty:
        raise Refusal(f"Run {run.pk} has no movement at {airport}.")
    stages = _rows_at(run, code, STAGE)
    return AnnualReport(run, record, places[code], lto, stages[stages["phase"] == CRUISE])
