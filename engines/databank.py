"""Reads the ICAO Aircraft Engine Emissions Databank: the official workbook, or the copy in pycontrails."""

import math
import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from engines.models import LIMITS, UID_PATTERN
from engines.origins import package_file
from engines.plausibility import implausible_figures, implausible_in_words
from engines.sheets import CERTIFIED_MODES, JET, MEASURED_SOOT, OF_PARTICLES, Figures, Sheet, mode_fault
from engines.soot import SHARE_OF_MAXIMUM_SMOKE, foa4_soot_mg_kg
from tabular.errors import Origin as SheetName
from tabular.errors import Refusal, some_of
from tabular.files import Content, File, Part
from tabular.reading import find_table, read_table
from tabular.sheets import Sheet as Worksheet
from tabular.table import Table, header_key

GASEOUS, NVPM, RECORD = "Gaseous Emissions and Smoke", "nvPM Emissions", "Record of Changes"
SOURCE = "ICAO Aircraft Engine Emissions Databank"
UID, NAME, THRUST = "UID No", "Engine Identification", "Rated Thrust (kN)"
MODE_LABELS = dict(zip(CERTIFIED_MODES, ("T/O", "C/O", "App", "Idle"), strict=True))
FIGURE_COLUMNS = {
    "fuel_flow_kg_s": "Fuel Flow {} (kg/sec)",
    "hc_g_kg": "HC EI {} (g/kg)",
    "co_g_kg": "CO EI {} (g/kg)",
    "nox_g_kg": "NOx EI {} (g/kg)",
}
SOOT, PARTICLES = OF_PARTICLES
NVPM_COLUMNS = {SOOT: ("nvPM EImass", "mg/kg"), PARTICLES: ("nvPM EInum", "#/kg")}
HAS_PEAK = {SOOT: "max_nvpm_ei_m_between_30_85", PARTICLES: "max_nvpm_ei_n_between_30_85"}


@dataclass
class Databank:
    issue: str
    sheets: list[Sheet] = field(default_factory=list)
    skipped: list[tuple[str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def is_databank(content: Content) -> bool:
    return isinstance(content, dict) and any(
        header_key(sheet.name) == header_key(GASEOUS) for sheet in content
    )


def read_workbook(name: str, content: dict[SheetName, Part]) -> Databank:
    by_key = {header_key(sheet.name): {sheet: cells} for sheet, cells in content.items()}

    def table(title: str) -> Table:
        return find_table(f"{name} (sheet {title})", by_key[header_key(title)], [UID, NAME])

    records = (sheet for sheet in by_key.get(header_key(RECORD), {}).values() if isinstance(sheet, Worksheet))
    record = " ".join(" ".join(row) for sheet in records for row in sheet.rows)
    issue = re.search(r"Issue (\d+ ?[A-Z]?)\b", record)
    nvpm = table(NVPM) if header_key(NVPM) in by_key else None
    return _read(issue[1].replace(" ", "") if issue else "unknown", table(GASEOUS), nvpm)


def read_bundled() -> Databank:
    gaseous, nvpm = (
        File.at(package_file("pycontrails", f"pycontrails/models/emissions/static/edb-{part}-v*-engines.csv"))
        for part in ("gaseous", "nvpm")
    )
    issue = gaseous.name.split("-")[2].removeprefix("v")
    return _read(issue, read_table(gaseous, [UID, NAME]), read_table(nvpm, [UID, NAME]))


def issue_order(source: str) -> tuple[int, str]:
    """Sorts sheets' sources by databank issue; any other source comes first."""
    issue = re.fullmatch(rf"{SOURCE}, issue (\d+)(\w*)", source)
    return (int(issue[1]), issue[2]) if issue else (0, "")


def _measured(nvpm: Table | None, figure: str) -> dict[str, dict[str, float]]:
    """By UID and mode, corrected for the losses in the sampling line. An early issue has no numbers."""
    index, unit = NVPM_COLUMNS[figure]
    columns = {mode: f"{index}_SL {label} ({unit})" for mode, label in MODE_LABELS.items()}
    if nvpm is None or (figure == PARTICLES and columns["taxi"] not in nvpm):
        return {}
    nvpm.require(UID, *columns.values())
    values = {mode: nvpm.number(column, *LIMITS[figure]).tolist() for mode, column in columns.items()}
    nvpm.check()
    return {
        uid: {mode: values[mode][row] for mode in values}
        for row, uid in enumerate(nvpm.text(UID))
        if not any(math.isnan(values[mode][row]) for mode in values)
    }


def _peaks(nvpm: Table | None, figure: str) -> dict[str, float]:
    """By UID, with the mean loss of the two modes beside it.

    Only pycontrails' copy says where a peak lies.
    """
    index, unit = NVPM_COLUMNS[figure]
    if nvpm is None or HAS_PEAK[figure] not in nvpm:
        return {}

    def column(name: str) -> np.ndarray:
        return nvpm.number(f"{index}{name} ({unit})", 0, LIMITS[figure][1])

    with np.errstate(all="ignore"):  # an index can be zero
        loss = (column("_SL App") / column(" App") + column("_SL C/O") / column(" C/O")) / 2
    rows = zip(nvpm.text(UID), (column(" Max") * loss).tolist(), nvpm.text(HAS_PEAK[figure]), strict=True)
    return {uid: peak for uid, peak, has_peak in rows if has_peak == "1" and math.isfinite(peak)}


def _smoke_soot(table: Table) -> list[dict[str, float]]:
    """FOA4 for each row, or nothing where the row has no smoke number at all."""
    smoke = {mode: table.number(f"SN {label}", 0, 100).tolist() for mode, label in MODE_LABELS.items()}
    maxima, bypass_ratios = table.number("SN Max", 0, 100), table.number("B/P Ratio", 0, 100)
    soot: list[dict[str, float]] = []
    for row, engine_type in enumerate(table.text("Eng Type")):
        known = {mode: smoke[mode][row] for mode in smoke if not math.isnan(smoke[mode][row])}
        maximum = max(known.values(), default=math.nan) if math.isnan(maxima[row]) else float(maxima[row])
        mixed = engine_type == "MTF" and not math.isnan(bypass_ratios[row])
        numbers = {mode: known.get(mode, share * maximum) for mode, share in SHARE_OF_MAXIMUM_SMOKE.items()}
        bypass_ratio = float(bypass_ratios[row]) if mixed else 0.0
        by_mode = {mode: foa4_soot_mg_kg(number, mode, bypass_ratio) for mode, number in numbers.items()}
        soot.append({} if math.isnan(maximum) else by_mode)
    return soot


def _read(issue: str, table: Table, nvpm: Table | None) -> Databank:
    limits = {THRUST: LIMITS["rated_thrust_kn"]} | {
        column.format(label): LIMITS[figure]
        for figure, column in FIGURE_COLUMNS.items()
        for label in MODE_LABELS.values()
    }
    table.require(UID, NAME, "Eng Type", "B/P Ratio", "SN Max", *limits)
    numbers = {column: table.number(column, *limits[column]).tolist() for column in limits}
    uids, names, makers = table.text(UID, longest=40), table.text(NAME), table.text("Manufacturer")
    combustors, successors = (
        table.text("Combustor Description"),
        table.text("Superseded by UID No", longest=40),
    )
    measured, from_smoke = _measured(nvpm, SOOT), _smoke_soot(table)
    particles = _measured(nvpm, PARTICLES)
    peaks = {figure: _peaks(nvpm, figure) for figure in OF_PARTICLES}
    table.reject(table.filled(UID) & pd.Index(uids).duplicated(), UID, "this UID is on an earlier row")
    table.check()

    databank = Databank(issue)
    for row, uid in enumerate(uids):
        soot = measured.get(uid) or from_smoke[row]
        modes = {
            mode: Figures(
                **{figure: numbers[column.format(label)][row] for figure, column in FIGURE_COLUMNS.items()},
                soot_mg_kg=soot.get(mode),
                particles_per_kg=particles.get(uid, {}).get(mode),
            )
            for mode, label in MODE_LABELS.items()
        }
        lacking = [column for column, values in numbers.items() if math.isnan(values[row])]
        if not re.fullmatch(UID_PATTERN, uid):
            fault = "no UID"
        else:
            fault = f"no value for {some_of(lacking, 4)}" if lacking else mode_fault(JET, modes)
        line_name = table.line_name(table.lines[row])
        for mode, figure, reason in () if lacking else implausible_figures(modes):
            column = FIGURE_COLUMNS[figure].format(MODE_LABELS[mode])
            databank.warnings.append(
                implausible_in_words(uid, line_name, column, numbers[column][row], reason)
            )
        if fault:
            databank.skipped.append((f"{uid} {names[row]}, {line_name}".strip(), fault))
            continue
        sheet = Sheet(
            uid=uid,
            name=names[row] or uid,
            kind=JET,
            manufacturer=makers[row],
            rated_thrust_kn=numbers[THRUST][row],
            combustor=combustors[row],
            superseded_by=successors[row],
            soot_source=MEASURED_SOOT if uid in measured else "FOA4 from the smoke number" if soot else "",
            source=f"{SOURCE}, issue {issue}",
            modes=modes,
            peak_soot_mg_kg=peaks[SOOT].get(uid),
            peak_particles_per_kg=peaks[PARTICLES].get(uid),
        )
        databank.sheets.append(sheet)
    if not databank.sheets:
        raise Refusal(f"{table.name} holds no complete engine.")
    return databank
