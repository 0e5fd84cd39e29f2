"""The sections of an airport's annual report that go beyond its main engines on one cycle."""

from dataclasses import dataclass, field

import pandas as pd

from inventory.method.airport.other_sources import DUST
from inventory.method.columns import QUANTITIES, estimated_in
from inventory.method.record.assumptions import explained
from inventory.method.record.rules import Rules
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import EMITTERS
from inventory.models import AirportFigures
from inventory.models.apron import PRACTICE_FIGURES
from reports.airport import sources
from reports.airport.replayed import Replayed, notes_on_hours


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    frame: pd.DataFrame
    notes: list[str] = field(default_factory=list)
    adds_up: bool = False

    @property
    def has_every_mass(self) -> bool:
        """Those that every run has. Other sections have a few masses among other figures."""
        return set(Rules().quantities) <= set(self.frame)


def of_sources(rows: pd.DataFrame, record: Record) -> list[Section]:
    table = sources.by_source(rows, [])
    words = " ".join(table["assumed"])
    table = table.assign(source=table["source"].map(EMITTERS))
    notes = [sources.NOTE if record.rules.has_other_sources else sources.OF_EARLIER_RUNS]
    notes += [f"Assumed: {note.partition(': ')[2]}." for note in explained(words)]
    species = sources.species_in(rows, record.rules).drop(columns="airport")
    return [
        Section("Sources", "All sources", table[["source", *record.rules.quantities]], notes, adds_up=True),
        Section("Dust", "Particulate matter of all sources", table[["source", *DUST]]),
        Section("Species", "Single hydrocarbons", species, [sources.SPECIES_NOTE]),
    ]


def of_cycles(lto: pd.DataFrame, replayed: Replayed, record: Record) -> Section:
    own = lto[estimated_in(lto)].sum()
    standard, operational = (
        (replayed.other_cycle, own) if record.settings.operational else (own, replayed.other_cycle)
    )
    frame = pd.DataFrame({"Standard cycle": standard, "Operational cycle": operational}).T
    used = (
        "The other tables have the operational cycle."
        if record.settings.operational
        else "The other tables have the standard cycle."
    )
    notes = [used, "Assumed: the thrust, the climb times and the taxi of the operational cycle."]
    frame = frame[[name for name in QUANTITIES if name in own]].rename_axis("cycle").reset_index()
    return Section("Cycles", "LTO of main engines on both cycles", frame, notes)


def of_practice(record: Record, airport: str) -> Section:
    own = record.reporting.practices.get(airport)
    rows = []
    for name in PRACTICE_FIGURES:
        label = str(AirportFigures._meta.get_field(name).verbose_name)  # type: ignore[union-attr]
        if (value := getattr(own, name, None)) is not None:
            rows.append([label, "the airport's", float(value)])
        elif hasattr(record.settings, name):
            rows.append([label, "assumed", float(getattr(record.settings, name))])
    rows.append(["Blend in the jet fuel, %", "the fuel sales", float(record.reporting.blend_percent)])
    note = "The thrust, the climb times and taxi on fewer engines count only in the operational cycle."
    return Section(
        "Figures",
        "Figures used for this airport",
        pd.DataFrame(rows, columns=["figure", "from", "value"]),
        [note],
    )


def of_hours(replayed: Replayed) -> Section:
    frame = replayed.hours.drop(columns="airport")
    return Section("Hours", "Profiles by hour, weekday and month", frame, notes_on_hours(replayed.hours))
