"""What staff enter for the official reports. A run copies its year's."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from engines.models import between
from engines.origins import Sourced
from inventory.method.national import uncertainty
from inventory.method.national.annex_layout import SUBSTANCES
from inventory.method.record.reporting import GAP_TO, SOLD_AS, Derivation

SALES_OF = {
    "jet": "Jet fuel",
    "gasoline": "Gasoline, all grades as one figure",
    "avgas": "AVGAS, leaded and unleaded as one figure",
    "avgas_100ll": "AVGAS 100LL",
    "avgas_ul": "AVGAS UL",
    "mogas": "MOGAS",
}
UNITS = ("t", "kg", "l", "m3", "TJ")
NOTATION_KEYS = {
    "NE": "NE, not estimated",
    "NA": "NA, not applicable",
    "NO": "NO, not occurring",
    "IE": "IE, included elsewhere",
    "NR": "NR, not relevant",
    "C": "C, confidential",
}


class FuelSale(Sourced):
    year = models.PositiveSmallIntegerField(validators=between(1950, 2100))
    fuel = models.CharField(max_length=12, choices=SALES_OF)
    amount = models.FloatField(validators=between(0, 10**12), help_text="Civil aviation alone.")
    unit = models.CharField(max_length=2, choices={unit: unit for unit in UNITS})
    biogenic_share = models.FloatField(
        default=0, validators=between(0, 1), help_text="Of the mass: 0.02 is 2%."
    )
    gap_to = models.CharField(
        "the gap goes to",
        max_length=20,
        choices=GAP_TO,
        blank=True,
        help_text="Empty is the international cruise for jet fuel, and pro rata for gasoline.",
    )

    class Meta:
        ordering = ["-year", "fuel"]
        constraints = [models.UniqueConstraint(fields=["year", "fuel"], name="one_sale_a_year")]

    def __str__(self) -> str:
        return f"{self.fuel} in {self.year}"

    def clean(self) -> None:
        for other in FuelSale.objects.filter(year=self.year or 0).exclude(fuel=self.fuel):
            if {*SOLD_AS[other.fuel]} & {*SOLD_AS.get(self.fuel, ())}:
                raise ValidationError({"fuel": f"The sales of {other} cover some of the same fuel."})


def _factor(label: str, name: str, highest: float, note: str = "") -> Any:
    default = getattr(Derivation(), name)
    return models.FloatField(label, default=default, validators=between(0, highest), help_text=note)


class ReportingFactors(Sourced):
    """What gives the derived substances, from one year until the next row's."""

    from_year = models.PositiveSmallIntegerField(unique=True, validators=between(1950, 2100))
    ch4_lto_percent = _factor(
        "CH₄ in the LTO, % of HC", "ch4_lto_percent", 100, "Assumed. The rest is NMVOC."
    )
    ch4_cruise_percent = _factor("CH₄ in cruise, % of HC", "ch4_cruise_percent", 100, "Assumed.")
    n2o_kg_tj = _factor("N₂O, kg/TJ", "n2o_kg_tj", 100, "IPCC 2006.")
    sulphate_mg_kg = models.FloatField(
        "sulphate of turbines, mg/kg",
        null=True,
        blank=True,
        validators=between(0, 10_000),
        help_text="Leave it empty, and it follows the same sulphur as the SO₂ does.",
    )
    organics_takeoff_mg_g = _factor("organics at take-off, mg per g of HC", "organics_takeoff_mg_g", 1000)
    organics_climbout_mg_g = _factor("organics in climb-out and cruise", "organics_climbout_mg_g", 1000)
    organics_approach_mg_g = _factor("organics in approach", "organics_approach_mg_g", 1000)
    organics_taxi_mg_g = _factor("organics in taxi", "organics_taxi_mg_g", 1000)
    piston_nox_factor = models.FloatField(
        "factor on piston NOx",
        default=1.42,
        validators=between(0, 10),
        help_text=(
            "FOCA 2007, appendix 5. It gives NOx as NO₂, where a data sheet has the mass of NO and NO₂."
        ),
    )
    nmvoc_per_hc = _factor(
        "NMVOC per HC",
        "nmvoc_per_hc",
        3,
        "HC is given as methane. The US EPA takes 1.16, with no CH₄. It applies to HC less CH₄.",
    )
    gwp_ch4 = _factor("GWP of CH₄", "gwp_ch4", 1000)
    gwp_n2o = _factor("GWP of N₂O", "gwp_n2o", 1000)
    corsia_jet_kg_kg = _factor("State pairs: CO₂ of jet fuel, kg/kg", "corsia_jet_kg_kg", 4)
    corsia_gasoline_kg_kg = _factor("State pairs: CO₂ of gasoline, kg/kg", "corsia_gasoline_kg_kg", 4)

    class Meta:
        ordering = ["from_year"]
        verbose_name = "set of reporting factors"
        verbose_name_plural = "reporting factors"

    def __str__(self) -> str:
        return f"from {self.from_year}"


class NotationKey(Sourced):
    """What Annex I shows for a substance that Skyledger does not estimate."""

    substance = models.CharField(primary_key=True, max_length=30)
    name = models.CharField(max_length=60, editable=False)
    key = models.CharField(max_length=2, choices=NOTATION_KEYS, default="NE")

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class AnnexFactor(Sourced):
    """It holds from its year until a later one's. For a modelled substance, it takes the model's place."""

    column = models.CharField(max_length=30, choices={each.name: each.label for each in SUBSTANCES})
    fuel = models.CharField(max_length=10, choices={"jet": "Jet fuel", "gasoline": "Gasoline"})
    phase = models.CharField(max_length=10, choices={"lto": "LTO", "cruise": "Cruise"})
    from_year = models.PositiveSmallIntegerField(default=1990, validators=between(1950, 2100))
    g_tj = models.FloatField(
        "factor, g/TJ", validators=between(0, 10**9), help_text="For PCDD/PCDF, g I-TEQ/TJ."
    )
    reference = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["column", "fuel", "phase", "from_year"]
        verbose_name = "own factor for Annex I"
        verbose_name_plural = "own factors for Annex I"
        constraints = [
            models.UniqueConstraint(fields=["column", "fuel", "phase", "from_year"], name="each_factor_once")
        ]

    def __str__(self) -> str:
        return f"{self.column} of {self.fuel}, {self.phase}, from {self.from_year}"


class ApuFigures(Sourced):
    """For one LTO of a jet airliner, by the simple approach. The comparison with reported fuel uses it."""

    name = models.CharField(primary_key=True, max_length=30)
    from_mtom_kg = models.FloatField("from MTOM, kg", validators=between(0, 700_000), help_text="Assumed.")
    minutes = models.FloatField(validators=between(0, 600), help_text="For the reader. It scales nothing.")
    fuel_kg = models.FloatField("fuel, kg", validators=between(0, 5000))
    nox_g = models.FloatField("NOx, g", validators=between(0, 50_000))
    hc_g = models.FloatField("HC, g", validators=between(0, 50_000))
    co_g = models.FloatField("CO, g", validators=between(0, 50_000))
    pm_g = models.FloatField("PM, g", validators=between(0, 50_000))

    class Meta:
        ordering = ["from_mtom_kg"]
        verbose_name = verbose_name_plural = "APU figures"

    def __str__(self) -> str:
        return self.name


class Uncertainty(Sourced):
    source = models.CharField("source of error", max_length=20, choices=uncertainty.SOURCES)
    substance = models.CharField(
        max_length=10,
        choices={
            name: name
            for name in (each.removesuffix("_kg") for each in uncertainty.INDICES)
            if name != "nmvoc"
        },
        help_text="An error in the fuel applies to every substance. The others are errors of the index.",
    )
    percent = models.FloatField("± % at 95%", validators=between(0, 1000))
    assumed = models.BooleanField(default=True)
    reference = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "uncertainties"
        constraints = [models.UniqueConstraint(fields=["source", "substance"], name="each_uncertainty_once")]

    def __str__(self) -> str:
        return f"{self.source}, {self.substance}"
