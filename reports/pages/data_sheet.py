"""The printable data sheet of any engine, in any of its versions (FOCA 2007, appendix 3, figure 35)."""

from dataclasses import replace
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from engines import helicopters, sheets
from engines.campaigns.conditions import conditions
from engines.campaigns.models import Campaign
from engines.campaigns.readings import pooled_statistics, records
from engines.measurement import exhaust, ground_test
from engines.models import DataSheet
from engines.sheets import Sheet
from engines.speciation import SUBSTANCES, speciate
from engines.versions import SheetVersion, present_sheet
from flights import terms
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import CRUISE, SHEET_MODES
from reports.pages.masses import FUEL_NAMES
from reports.pages.sheet_totals import TOTALS, AsFlown, as_flown
from tabular.errors import plural
from web.figures import exact, figure
from web.layout import Buttons, InPairs, Notice
from web.pages import chosen, page
from web.parts import Cell, Facts, Table

GASOLINES = {code: FUEL_NAMES[code] for code in sheets.FUELS if code != sheets.JET_FUEL}
# Per cent of rated thrust or power, in the order of `sheets.MODES`. A piston engine taxis at a set speed.
POWER_PCT = {sheets.JET: (100, 85, 30, 7), sheets.PISTON: (100, 85, 45, "idle", 65, 65)}
NO_FACTOR = "no factor"


def address_of(number: int, version: int | None = None) -> str:
    return reverse("staff:sheet", args=[number]) + f"?version={version}" * bool(version)


def buttons_for(stored: DataSheet) -> Buttons:
    """Above the sheet's form."""
    links = {"Printable data sheet": address_of(stored.pk), "Compare": _comparison(stored.uid)}
    if stored.kind == sheets.PISTON:
        query = urlencode({"sheet": str(stored.pk), "fuel": stored.fuel_id})
        links["Measure this engine"] = f"{reverse('admin:engines_campaign_add')}?{query}"
    return Buttons(links)


def used_by(record: Record) -> Table:
    """For a run's page."""
    engines = {(e.uid, e.name, e.version) for aircraft in record.aircraft for e in aircraft.engines}
    stored = {uid: rest for uid, *rest in DataSheet.objects.values_list("uid", "pk", "version")}
    rows = [
        [Cell(uid, address_of(stored[uid][0], version)), name, version, stored[uid][1]]
        for uid, name, version in sorted(engines)
        if uid in stored and version
    ]
    return Table("Data sheets used", ["UID", "Engine", "Version used", "Present version"], rows, labels=2)


def _comparison(*engines: str) -> str:
    return f"{reverse('staff:compare_engines')}?{urlencode({'engine': engines}, doseq=True)}"


def identity(sheet: Sheet) -> dict[str, str]:
    """Empty where it is not known."""
    design = [sheets.COMBUSTIONS.get(sheet.combustion), sheet.cooling and f"{sheet.cooling} cooled"]
    return {
        "Manufacturer": sheet.manufacturer,
        "Kind": sheets.KINDS[sheet.kind],
        "Design": ", ".join(filter(None, design)),
        "Combustor": sheet.combustor,
        "Rating": f"{sheet.rating:,g} {'kN' if sheet.kind == sheets.JET else 'hp'}",
        "Designed in": str(sheet.design_year or ""),
        "Fuel": FUEL_NAMES[sheet.fuel],
    }


def _status(
    sheet: Sheet, stored: DataSheet, version: SheetVersion | None, campaigns: list[Campaign]
) -> Facts:
    if campaigns:
        engines = {campaign.registration.upper() or campaign.pk for campaign in campaigns}
        basis = f"For emission inventories; ground test of {plural(len(engines), 'engine')}"
    elif not sheet.is_measured:
        basis = "Estimated: this engine has no figures of its own"
    else:
        basis = "Certification" if sheet.source.startswith("ICAO") else "For emission inventories"
    facts = {
        "Version": f"{sheet.version}, " + ("in force" if sheet.version == stored.version else "replaced"),
        "Made": version and version.made_at and f"{version.made_at:%Y-%m-%d}, {version.made_by}",
        "Data": basis,
        "Source": sheet.source,
        "Soot": sheet.soot_source,
        "Superseded by": sheet.superseded_by,
        "Printed": str(timezone.now().date()),
    }
    return Facts("Status", {name: text for name, text in facts.items() if text})


def _power_pct(flown: AsFlown) -> dict[str, object]:
    sheet = flown.sheet
    if sheet.kind in sheets.HELICOPTER_KINDS and not sheet.is_measured:
        shares = helicopters.POWER_SHARES[helicopters.category(sheet.kind in sheets.PISTON_KINDS, 1, None, 0)]
        modes = ("taxi", "takeoff", "approach", "cruise_lean")
        return {mode: f"{100 * share:.0f}" for mode, share in zip(modes, shares, strict=True)}
    return dict(zip(sheets.MODES, POWER_PCT.get(sheet.kind, ()), strict=False))


def _modes(flown: AsFlown, campaigns: list[Campaign]) -> Table:
    tested = records(pooled_statistics(campaigns)) if campaigns else []
    statistics = {ground_test.SETTINGS[row["mode"]].sheet_mode: row for row in tested}
    if "cruise_rich" in statistics:
        statistics.setdefault("cruise_lean", statistics["cruise_rich"])
    power, rows = _power_pct(flown), []
    for mode, figures in flown.modes.items():
        if not flown.minutes(mode):  # a helicopter's take-off includes its climb
            continue
        row = statistics.get(mode)
        indices = [
            Cell(
                figure(getattr(figures, name)),
                note=f"± {row[ground_test.spread_column(name, 'ci90')]:.2f}" if row else "",
            )
            for name in exhaust.INDICES
        ]
        rows.append(
            [
                Cell(flown.mode_name(mode), note="estimated" * figures.estimated),
                *[power.get(mode, "")] * bool(power),
                f"{flown.minutes(mode):g}",
                exact(float(f"{figures.fuel_flow_kg_s:.4g}")),
                *indices,
                flown.soot(mode),
                figure(flown.co2_as_emitted_g_kg(mode)),
                *([row["readings"]] if row else []),
                *([] if statistics else [flown.particles(mode)]),
            ]
        )
    header = [
        "Mode",
        *[Cell("Power", note="%")] * bool(power),
        Cell("Time", note="min"),
        Cell("Fuel flow", note="kg/s"),
        *(Cell(label, note="g/kg") for label in exhaust.INDICES.values()),
        Cell("Soot", note="mg/kg"),
        Cell("CO₂ as emitted", note="g/kg"),
        "Readings" if statistics else Cell("Particles", note="per kg"),
    ]
    notes = [flown.note] * bool(flown.note) + ["The times are assumed."] * flown.cycle.assumed
    if statistics:
        notes.append(
            "± is the 90% confidence interval of the mean. The measuring system is accurate to about 15%. "
            f"NOx is the mass of 85% NO and 15% NO₂; as NO₂ it is {exhaust.NO2_PER_NOX} times as much."
        )
    if any(c.readings.filter(hc_fid_ppmc=None, excluded_because="").exists() for c in campaigns):
        error_pct = campaigns[0].fuel_kind.ndir_hc_error_pct
        notes.append(
            "Some or all of the HC is estimated from an NDIR analyser, and is accurate to about "
            f"{error_pct}%."
        )
    return Table("Fuel flow and emission indices", header, rows, notes=notes)


def _totals(flown: AsFlown) -> Table:
    rows = [[name, *map(figure, masses.values())] for name, masses in flown.totals().items()]
    header = ["", *(Cell(label, note=unit) for label, unit in TOTALS.values())]
    emitted = (
        "Inventories count CO₂ as if combustion were complete. The CO₂ that is really emitted is less, "
        "because some of the carbon leaves as CO and HC."
    )
    return Table("Totals of one engine", header, rows, notes=[emitted, *flown.notes()])


def _carbonyls(flown: AsFlown) -> Table:
    fuel = flown.fuel
    modes = {"Taxi": "taxi_out", "Take-off": "takeoff", "Climb-out": "climbout", "Approach": "approach"}
    rules = flown.record.rules
    per_kg = {
        mode: speciate(
            fuel.fuel, mode, 1, fuel.lead_g_kg / 1000, rules.carbonyl_table, rules.bromide_per_lead
        )
        for mode in (*terms.LTO_MODES, CRUISE)
    }

    def grams(name: str, of: Any) -> Cell:
        """A sum over the modes that have a factor."""
        burnt = {m: 60 * t * flown.modes[SHEET_MODES[m]].fuel_flow_kg_s for m, t in of if t}
        known = [
            1000 * kg * per_kg[mode][name] for mode, kg in burnt.items() if per_kg[mode][name] is not None
        ]
        return Cell(f"{'≥ ' * (len(known) < len(burnt))}{figure(sum(known))}" if known else NO_FACTOR)

    rows = []
    for name, label in SUBSTANCES.items():
        factors = [per_kg[mode][name] for mode in (*modes.values(), CRUISE)]
        if any(factor is not None for factor in factors):
            rows.append(
                [
                    label + " (assumed equal to lead)" * (name == "bromide_kg"),
                    *(NO_FACTOR if factor is None else figure(1e6 * factor) for factor in factors),
                    grams(name, list(zip(terms.LTO_MODES, flown.cycle.minutes, strict=True))),
                    grams(name, [(CRUISE, 60)]),
                ]
            )
    header = [
        "Substance",
        *(Cell(label, note="mg/kg") for label in (*modes, "Cruise")),
        *(Cell(label, note="g") for label in ("LTO", "Cruise hour")),
    ]
    notes = [
        "These factors belong to the fuel. DLR measured them on one engine (FOCA 2007, appendix 4). "
        "Carbonyls are part of HC. A sum marked ≥ leaves out the modes that have no factor."
    ]
    return Table(f"Carbonyls and bromide, on {FUEL_NAMES[fuel.fuel]}", header, rows, notes=notes)


def _versions(stored: DataSheet) -> Table:
    rows = [
        [
            Cell(f"Version {version.number}", address_of(stored.pk, version.number)),
            f"{version.made_at:%Y-%m-%d}, {version.made_by}" if version.made_at else "",
            version.content["source"],
            "In force"
            if version.number == stored.version
            else Cell("Compare with the present", _comparison(f"{stored.uid} v{version.number}", stored.uid)),
        ]
        for version in stored.versions.all()
    ]
    return Table("Versions", ["Version", "Made", "Source", ""], rows, labels=4)


@require_safe
def data_sheet(request: HttpRequest, number: int) -> HttpResponse:
    stored = get_object_or_404(DataSheet, pk=number)
    wanted = request.GET.get("version") or str(stored.version)
    version = next((each for each in stored.versions.all() if str(each.number) == wanted), None)
    if not version and wanted != str(stored.version):
        raise Http404
    sheet = version.as_sheet() if version else present_sheet(stored.uid)
    campaigns = list(version.campaigns.order_by("pk")) if version else []
    fuels = GASOLINES if sheet.fuel in GASOLINES else {}
    fuel = chosen(request, "fuel", fuels, sheet.fuel)
    (flown,) = as_flown([sheet], fuel)

    facts = {"UID": sheet.uid} | identity(replace(sheet, fuel=fuel))
    parts: list[Any] = [
        InPairs(
            [
                Facts("Engine", {k: v for k, v in facts.items() if v}),
                _status(sheet, stored, version, campaigns),
            ]
        ),
        _modes(flown, campaigns),
        _totals(flown),
    ]
    if sheet.version != stored.version:
        parts.insert(0, Notice(f"Version {stored.version} has replaced this one.", "warning"))
    if campaigns:
        parts.append(InPairs(conditions(campaigns)))
    if carbonyls := bool(fuels) and "carbonyls" in request.GET:
        parts.append(_carbonyls(flown))
    links = {f"Readings of campaign {campaign.pk}": campaign.page_url for campaign in campaigns}
    links |= {
        "Compare": _comparison(stored.uid),
        "Edit": reverse("admin:engines_datasheet_change", args=[number]),
    }
    return page(
        request,
        "reports/data_sheet.html",
        f"Data sheet: {sheet.name} ({sheet.uid})",
        buttons=Buttons(links, can_print=True),
        parts=parts,
        versions=_versions(stored) if version else None,
        version=sheet.version,
        fuels=fuels,
        fuel=fuel,
        carbonyls=carbonyls,
    )
