"""What the engine names of a register lead to, as shares of its aircraft.

    python benchmarks/engine_names.py FILE [--each]

FILE has the columns manufacturer, engine, aircraft (how many have it) and example_types (their designators).
`--each` also prints the result for every name.
"""

import sys

import pandas as pd
from scratch import scratch_installation


def main(path: str, each: bool) -> None:
    from engines import sheets
    from engines.models import load_catalogue
    from engines.names import engine_name
    from flights.models import AircraftType

    catalogue = load_catalogue()
    helicopters = set(AircraftType.objects.filter(aircraft_class="helicopter").values_list("pk", flat=True))

    def outcome(maker: str, model: str, types: str) -> tuple[str, str]:
        helicopter = types.split()[0] in helicopters
        found = catalogue.installed(engine_name(maker, model), helicopter)
        if not found:
            return "no match", ""
        sheet = found[0].sheet
        if sheet.kind == sheets.ELECTRIC:
            return "electric", ""
        if helicopter or sheet.kind in sheets.HELICOPTER_KINDS:
            return "helicopter formula", f"{sheet.name}, {sheet.rating:g} hp"
        if sheet.is_measured:
            return "measured sheet", sheet.name
        return "stand-in", f"{catalogue.on_aeroplane(sheet)[0].name} for {sheet.name}"

    rows = pd.read_csv(path, dtype={"engine": str}, keep_default_na=False)
    rows[["result", "sheet"]] = list(
        map(outcome, rows["manufacturer"], rows["engine"], rows["example_types"])
    )
    if each:
        print(rows[["engine", "result", "sheet"]].to_string(index=False))
    totals = rows.groupby("result")["aircraft"].agg(names="size", aircraft="sum").astype(int)
    totals["share"] = totals["aircraft"] / totals["aircraft"].sum()
    print(totals.sort_values("share", ascending=False).to_string(formatters={"share": "{:.1%}".format}))
    print(f"{len(rows)} names, {totals['aircraft'].sum():,} aircraft")


if __name__ == "__main__":
    with scratch_installation():
        main(sys.argv[1], "--each" in sys.argv[2:])
