"""The series up to a year, for Annex I and for the CRT."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from flights import terms
from inventory.method.national.annex_layout import COLUMNS, NOT_ESTIMATED, NOT_OCCURRING, ROWS, SUBSTANCES
from inventory.method.record.reporting import GASOLINE, JET
from inventory.models import EnteredRow, FuelSale, Publication, Run
from inventory.runs.reference import base_record, load_reporting
from reports import tables
from reports.official import crt
from reports.series import deriving, known_years
from reports.series.deriving import ALL_FUELS, ENERGY, KnownYear
from reports.series.known_years import CIVIL, CODES, METHANE
from reports.sums import YearSums
from tabular.errors import Refusal, some_of

FIRST_YEAR = 1990
COMPUTED, ENTERED, INTERPOLATED, EXTRAPOLATED = "computed", "entered", "interpolated", "extrapolated"
NAMES = [column.name for column in COLUMNS]
NFR_COLUMNS = ["year", "method", "nfr_code", "name", *NAMES, "figures", "assumed"]
CRT_COLUMNS = ["year", "method", *crt.COLUMNS]
SERIES, CRT_SERIES = "series", "series_crt"
TITLES = {SERIES: "The series of Annex I", CRT_SERIES: "The series of the CRT"}
NOTE = (
    "A year is computed by its published run, or entered, or else derived from its fuel sales with "
    "the shares "
    "and implied factors of the nearest known years. In the CRT, a year without a run has no military "
    "flights. Its CO2 and N2O come from its fuel, and the CH4 of an entered year from its NMVOC (assumed)."
)


@dataclass
class Series:
    """Later years are not in it, but the nearest of them may serve to derive one."""

    last_year: int
    methods: dict[int, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    _nfr: list[pd.DataFrame] = field(default_factory=list)
    _crt: list[pd.DataFrame] = field(default_factory=list)
    _known: dict[int, KnownYear] = field(default_factory=dict)

    def __post_init__(self) -> None:
        sold = FuelSale.objects.values_list("year", flat=True)
        years = range(min([FIRST_YEAR, *self.runs, *self._entered]), self.last_year + 1)
        for year in years:
            if year in self.runs:
                self._add(year, COMPUTED, *(tables.of_run(name, self.runs[year]) for name in ("nfr", "crt")))
            elif year in self._entered:
                self._add_entered(year)
            elif year in sold:
                self._add_derived(year)
        if missing := [year for year in years if year not in self.methods]:
            self.warnings.append(
                f"These years stay out, for lack of a run, figures or sales: {_spans(missing)}."
            )
        if unpublished := sorted(
            {*Run.objects.filter(year__in=years).values_list("year", flat=True)} - {*self.runs}
        ):
            self.warnings.append(
                f"The runs of {some_of(map(str, unpublished))} are not published, so they are not used."
            )

    @cached_property
    def runs(self) -> dict[int, Run]:
        return {each.run.year: each.run for each in Publication.in_force()}

    def table(self, name: str) -> pd.DataFrame:
        parts, columns = (self._nfr, NFR_COLUMNS) if name == SERIES else (self._crt, CRT_COLUMNS)
        parts = [part for part in parts if len(part)]
        return pd.concat(parts, ignore_index=True)[columns] if parts else pd.DataFrame(columns=columns)

    def refuse_if_empty(self) -> "Series":
        if not self.methods:
            raise Refusal(
                f"There is no series up to {self.last_year}. Publish a run, or import your last "
                "Annex I workbook."
            )
        return self

    _today = cached_property(lambda self: base_record([]))

    @cached_property
    def _entered(self) -> dict[int, pd.DataFrame]:
        """By year: the cells by code."""
        by_year: dict[int, dict[str, dict[str, object]]] = {}
        for row in EnteredRow.objects.all():
            by_year.setdefault(row.year, {})[row.nfr_code] = row.cells
        return {
            year: pd.DataFrame(
                [[rows.get(code, {}).get(name, NOT_ESTIMATED) for name in NAMES] for code in CODES],
                CODES,
                NAMES,
                dtype=object,
            )
            for year, rows in by_year.items()
        }

    def _known_year(self, year: int) -> KnownYear:
        if year not in self._known and year in self.runs:
            self._known[year] = known_years.of_run(YearSums.of_run(self.runs[year]))
        elif year not in self._known:
            sold_tj, _ = known_years.sales_in(year, self._today)
            self._known[year] = known_years.of_entered(
                year, self._entered[year], sold_tj, load_reporting(year).derivation
            )
        return self._known[year]

    def _add(self, year: int, method: str, nfr: pd.DataFrame, of_crt: pd.DataFrame) -> None:
        self.methods[year] = method
        self._nfr.append(nfr.assign(year=year, method=method))
        self._crt.append(of_crt.assign(year=year, method=method))

    def _add_entered(self, year: int) -> None:
        cells = self._entered[year]
        of_crt = pd.DataFrame(columns=crt.COLUMNS)
        if known_years.has_all_its_fuel(cells):
            known = self._known_year(year)
            biomass_tj = pd.to_numeric(cells["biomass_tj"], errors="coerce").sum()
            of_crt = self._crt_rows(year, known.by_fuel, float(biomass_tj), ENTERED)
        else:
            self.warnings.append(
                f"{year} lacks the liquid fuels of a row. So it is not in the CRT, and no year is "
                "derived from it."
            )
        self._add(year, ENTERED, _labelled(cells, ENTERED, ""), of_crt)

    def _add_derived(self, year: int) -> None:
        usable = {
            *self.runs,
            *(each for each, cells in self._entered.items() if known_years.has_all_its_fuel(cells)),
        }
        around = [self._known_year(each) for each in deriving.nearest(year, sorted(usable))]
        sold_tj, shares = known_years.sales_in(year, self._today)
        if not (around and sold_tj):
            return
        if JET not in sold_tj and any(each.sold_tj.get(JET, ALL_FUELS in each.sold_tj) for each in around):
            self.warnings.append(f"{year} has sales of gasoline, but none of jet fuel.")
            return
        if GASOLINE not in sold_tj and any(each.sold_tj.get(GASOLINE) for each in around):
            self.warnings.append(f"{year} has no sales of gasoline, so its piston aircraft are missing.")
        by_fuel = deriving.derived(year, sold_tj, around)
        amounts = deriving.added(by_fuel).loc[CODES]
        cells = amounts[[column.name for column in SUBSTANCES]].astype(object)
        keys = self._keys_of(around[0].year)
        cells = cells.mask(cells.isna() | ((cells == 0) & (keys != NOT_ESTIMATED)), keys)
        shares[ALL_FUELS] = sum(shares[fuel] * tj for fuel, tj in sold_tj.items()) / sum(sold_tj.values())
        biomass_tj = pd.concat(rows[ENERGY][CODES] * shares.get(fuel, 0) for fuel, rows in by_fuel.items())
        biomass_tj = biomass_tj.groupby(level=0).sum()[CODES]
        cells["liquid_fuels_tj"] = (amounts[ENERGY] - biomass_tj).astype(object)
        cells["biomass_tj"] = biomass_tj.astype(object).where(biomass_tj > 0, NOT_OCCURRING)
        cells = cells.astype(object)
        cells.loc[amounts[ENERGY] == 0] = NOT_OCCURRING
        method = INTERPOLATED if len(around) > 1 else EXTRAPOLATED
        self._add(
            year,
            method,
            _labelled(cells, "derived", "series"),
            self._crt_rows(year, by_fuel, float(biomass_tj.sum()), "derived"),
        )

    def _keys_of(self, year: int) -> pd.DataFrame:
        """That year's notation keys, for the substances that a derived year has no factor for."""
        cells = (
            tables.of_run("nfr", self.runs[year]).set_index("nfr_code")
            if year in self.runs
            else self._entered[year]
        )
        cells = cells[[column.name for column in SUBSTANCES]].astype(object)
        return cells.where(
            cells.map(lambda cell: isinstance(cell, str) and cell != NOT_OCCURRING), NOT_ESTIMATED
        )

    def _crt_rows(
        self, year: int, by_fuel: dict[str, pd.DataFrame], biomass_tj: float, figures: str
    ) -> pd.DataFrame:
        """Where the fuels are not told apart, the gasoline that was sold is assumed to be domestic."""
        factors = load_reporting(year).derivation
        sold_tj, shares = known_years.sales_in(year, self._today)
        gasoline_tj = sold_tj.get(GASOLINE, 0)
        if ALL_FUELS in by_fuel:
            shares = _shares_of_biomass(
                by_fuel[ALL_FUELS][ENERGY], biomass_tj, gasoline_tj, shares.get(GASOLINE, 0)
            )
        lines = []
        for number, category in enumerate(CIVIL.values()):
            of_fuels = {fuel: frame.loc[category] for fuel, frame in by_fuel.items()}
            if (both := of_fuels.pop(ALL_FUELS, None)) is not None and both[ENERGY]:
                share = min(gasoline_tj / both[ENERGY], 1) * (number == 0)
                of_fuels = {GASOLINE: both * share, JET: both * (1 - share)}
            totals = {
                fuel: self._crt_totals(amounts, fuel, year, factors.n2o_kg_tj)
                for fuel, amounts in of_fuels.items()
                if amounts[ENERGY]
            }
            rows = {
                name: totals[fuel] * (1 - shares.get(fuel, 0))
                for fuel, name in crt.FOSSIL.items()
                if fuel in totals
            }
            if totals:
                rows[crt.BIOMASS] = sum(each * shares.get(fuel, 0) for fuel, each in totals.items())
            lines += [
                {"category": category, "fuel": name, "figures": figures, "assumed": "series"}
                | crt.cells_of(each, name == crt.BIOMASS, factors)
                for name, each in rows.items()
                if each[ENERGY]
            ]
        return pd.DataFrame(lines, columns=crt.COLUMNS)

    def _crt_totals(self, amounts: pd.Series, fuel: str, year: int, n2o_kg_tj: float) -> pd.Series:
        burnt = self._today.fuel_in(JET if fuel == JET else "avgas_100ll", year)
        energy_tj = amounts[ENERGY]
        of_fuel = {
            ENERGY: energy_tj,
            "co2_kg": energy_tj * 10**6 / burnt.energy_mj_kg * burnt.co2_kg_kg,
            "n2o_kg": energy_tj * n2o_kg_tj,
        }
        of_rows = {
            mass: amounts[name] * crt.KG_IN_KT for name, mass in (crt.INDIRECT | {METHANE: "ch4_kg"}).items()
        }
        return pd.Series(of_fuel | of_rows)


def _labelled(cells: pd.DataFrame, figures: str, assumed: str) -> pd.DataFrame:
    labels = {"nfr_code": CODES, "name": [row.name for row in ROWS], "figures": figures, "assumed": assumed}
    return cells.reset_index(drop=True).assign(**labels)


def _spans(years: list[int]) -> str:
    firsts = [year for year in years if year - 1 not in years]
    lasts = [year for year in years if year + 1 not in years]
    return ", ".join(
        str(first) if first == last else f"{first} to {last}"
        for first, last in zip(firsts, lasts, strict=True)
    )


def _shares_of_biomass(
    energy_tj: pd.Series, biomass_tj: float, gasoline_tj: float, share_as_sold: float
) -> dict[str, float]:
    """Where the fuels are not told apart. The gasoline has its share as sold, and jet fuel has the rest."""
    gasoline_tj = min(gasoline_tj, energy_tj[CIVIL[terms.DOMESTIC]])
    jet_tj = energy_tj[list(CIVIL.values())].sum() - gasoline_tj
    in_jet_tj = min(max(biomass_tj - gasoline_tj * share_as_sold, 0), jet_tj)
    return {
        JET: in_jet_tj / jet_tj if jet_tj else 0,
        GASOLINE: (biomass_tj - in_jet_tj) / gasoline_tj if gasoline_tj else 0,
    }
