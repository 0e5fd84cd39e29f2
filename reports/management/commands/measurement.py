from argparse import ArgumentTypeError
from collections.abc import Callable
from typing import Any

import pandas as pd
from django.core.management.base import CommandParser

from engines.measurement import checks, exhaust, ground_test
from engines.measurement.exhaust import INDICES
from engines.measurement.files import RANGES, read_readings
from engines.origins import csv_rows, own_file
from engines.sheets import CERTIFIED_MODES
from flights import terms
from inventory.method.record.vocabulary import SHEET_MODES
from reports.output import ReportCommand
from tabular.errors import Refusal
from tabular.files import File
from tasks.commands import add_file_arguments, conventions_from
from web.figures import exact, figure

OF_READINGS = [
    *("number", "mode", "fuel_flow_kg_s", *INDICES, "nox_as_no2_g_kg", "hc_ndir_g_kg", "lambda"),
    *("share_of_max_pct", "excluded_because"),
]


def _between(lowest: float, highest: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not lowest <= (value := float(text)) <= highest:
            raise ArgumentTypeError(f"must be between {lowest} and {highest:,}")
        return value

    return number


class Command(ReportCommand):
    help = "Give a piston engine's data sheet from an exhaust analyser's readings. Nothing is stored."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        add_file_arguments(parser)
        parser.add_argument(
            "--fuel", choices=["avgas", "mogas", "jet"], required=True, help="jet is for diesel engines"
        )
        parser.add_argument(
            "--max-fuel-flow",
            type=_between(*RANGES["fuel_flow_l_h"]),
            metavar="L_H",
            help="in l/h; default: the highest take-off reading",
        )
        parser.add_argument(
            "--density", type=_between(0.5, 1), metavar="KG_L", help="default: 0.72, or 0.80 for jet fuel"
        )
        parser.add_argument(
            "--automatic-mixture", action="store_true", help="the pilot cannot lean, so one cruise is enough"
        )
        parser.add_argument(
            "--correct-temperature", action="store_true", help="to 15 °C, for a normally aspirated engine"
        )
        parser.add_argument("--readings", action="store_true", help="a row for each reading, not each mode")
        super().add_arguments(parser)

    def run(self, **options: Any) -> None:
        chosen, file = self.chosen_format(options), File.at(options["file"])
        setup = ground_test.Setup(
            exhaust.kind_of(options["fuel"]),
            options["density"],
            options["max_fuel_flow"],
            manual_mixture=not options["automatic_mixture"],
            correct_to_15_c=options["correct_temperature"],
        )
        if setup.correct_to_15_c and setup.fuel == exhaust.DIESEL:
            raise Refusal("The temperature correction is for normally aspirated gasoline engines.")
        readings, warnings = read_readings(file, conventions_from(options))
        evaluated = ground_test.evaluate(readings, setup)
        found = checks.findings(evaluated, setup)
        if options["readings"]:
            table = evaluated[OF_READINGS]
        else:
            table = ground_test.statistics(evaluated)
            table["passed"] = ~table["mode"].isin([finding.mode for finding in found if finding.fails])
        self.write(
            "readings" if options["readings"] else "modes", table, file.name, chosen, options["output"]
        )
        self.warn(warnings + [finding.message for finding in found])
        if not checks.passes(found):
            self.warn(["The readings fail FOCA's checks, so these figures do not make a data sheet."])

    def as_text(self, name: str, table: pd.DataFrame, source: str) -> str:
        if table.empty:
            return f"Every reading of {source} is excluded."
        if name == "readings":
            return f"Readings ({source})\n\n{table.to_string(index=False, float_format=exact, na_rep='')}"
        shown = {"Mode": table["mode"], "Readings": table["readings"]}
        shown["Fuel kg/s"] = table["fuel_flow_kg_s"].map("{:.5f}".format)
        for index, label in INDICES.items():
            interval = table[ground_test.spread_column(index, "ci90")]
            shown[f"{label} g/kg"] = table[index].map("{:.2f}".format) + [
                "" if pd.isna(half) else f" ± {half:5.2f}" for half in interval
            ]
        shown["NOx as NO2"] = table["nox_as_no2_g_kg"].map("{:.2f}".format)
        shown["Checks"] = table["passed"].map({True: "passed", False: "FAILED"})
        columns = pd.DataFrame(shown).to_string(index=False, col_space=dict.fromkeys(list(shown)[1:], 10))
        lines = [f"Data sheet ({source}): means, with their 90% confidence intervals", "", columns, ""]
        return "\n".join(lines + _totals(table)).rstrip()


def _totals(table: pd.DataFrame) -> list[str]:
    """In FOCA's piston cycle as published, since the command opens no database."""
    modes = ground_test.sheet_modes(table)
    cycle = next(row for row in csv_rows(own_file("flights", "cycles.csv")) if row["code"] == terms.PISTON)
    times = {}
    if modes.keys() >= set(CERTIFIED_MODES):
        times["LTO"] = [(SHEET_MODES[mode], float(cycle[f"{mode}_min"])) for mode in terms.LTO_MODES]
    if "cruise_lean" in modes:
        times["Cruise hour"] = [("cruise_lean", 60)]
    line = "{}: {} kg of fuel, {} g of HC, {} g of CO and {} g of NOx."
    return [
        line.format(name, *map(figure, pd.DataFrame(ground_test.masses(modes[m], t) for m, t in parts).sum()))
        for name, parts in times.items()
    ]
