"""What the movements of a file will count as, by class and fuel. No cruise table is flown for this."""

from dataclasses import replace
from typing import Any

import pandas as pd

from engines.models import Fuel
from flights import terms
from flights.logs.reading import ReadLog
from inventory.method.fleet.aircraft_builder import AircraftBuilder
from inventory.method.movements.decisions import decide_rows
from inventory.method.record.rows import StoredLogs
from inventory.method.record.vocabulary import ACCEPTED_FOR_CLASS, CLASS
from inventory.method.recording import names_in, start_record, summarise
from inventory.runs.reference import load_reference

EXAMPLES = 5


def counts_by_class(read: ReadLog) -> list[dict[str, Any]]:
    """The file is judged alone, as `estimate` does. `assumed` counts take-offs and landings together."""
    legs = _legs_with_aircraft(read)
    if legs is None:
        return []
    fuel_names = dict(Fuel.objects.values_list("code", "name"))
    rows = []
    for (aircraft_class, fuel), group in legs.groupby(["aircraft_class", "fuel"]):
        takeoffs = group["count"] * group["departs"]
        landings = group["count"] * group["arrives"]
        rows.append(
            {
                "aircraft_class": aircraft_class,
                "fuel": fuel,
                "fuel_name": fuel_names.get(str(fuel), "No fuel"),
                "takeoffs": int(takeoffs.sum()),
                "landings": int(landings.sum()),
                "assumed": int((takeoffs + landings)[group["is_assumed"]].sum()),
                "examples": group.groupby("name")["count"].sum().nlargest(EXAMPLES).index.tolist(),
            }
        )
    return rows


def _legs_with_aircraft(read: ReadLog) -> pd.DataFrame | None:
    """None if nothing counts. `name` is the aircraft as the file gives it: by type, or else by its mark."""
    if read.movements.empty:
        return None
    reference = load_reference(read.coverage())
    logs = StoredLogs(newest=0, withdrawn=[], traits={0: read.traits}, around_the_year=[])
    reference = replace(reference, base=replace(reference.base, logs=logs))
    movements = read.movements.rename_axis("id").reset_index()
    record = start_record(reference, *names_in(movements))
    decisions = decide_rows(lambda: [movements], list, record)
    _, counted = summarise(movements, replace(record, decisions=decisions))
    if not counted:
        return None

    builder = AircraftBuilder(reference.resolver, record.settings, reference.models)
    fleet = (builder.without_curve(reference.resolver.resolve(each)) for each in counted.evidence)
    aircraft = pd.DataFrame(
        [(each.aircraft_class, each.fuel, each.basis in (CLASS, ACCEPTED_FOR_CLASS)) for each in fleet],
        columns=["aircraft_class", "fuel", "is_assumed"],
    )
    alike = ["evidence", "aircraft_type", "registration", "departs", "arrives"]
    legs = counted.legs.groupby(alike, observed=True)["count"].sum().reset_index()
    types = legs["aircraft_type"].astype(str)
    names = types.where(types != "", legs["registration"].astype(str)).replace("", terms.UNKNOWN_TYPE)
    return legs.assign(name=names).join(aircraft, on="evidence")
