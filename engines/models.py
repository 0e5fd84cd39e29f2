from dataclasses import fields
from functools import lru_cache
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models

from engines import sheets
from engines.catalogue import Catalogue
from engines.names import name_key
from engines.origins import Sourced
from engines.sheets import Figures, Sheet

UID_PATTERN = r"[A-Za-z0-9][A-Za-z0-9._/-]*"
FACTS = [field.name for field in fields(Sheet) if field.name != "modes"]
FIGURES = [field.name for field in fields(Figures) if field.name != "estimated"]

# The lowest and highest value that forms and imports accept.
LIMITS: dict[str, tuple[float, float]] = {
    "rated_thrust_kn": (0.1, 1000),
    "rated_power_hp": (1, 20_000),
    "design_year": (1900, 2100),
    "fuel_flow_kg_s": (0.00001, 10),
    "hc_g_kg": (0, 1000),
    "co_g_kg": (0, 2100),
    "nox_g_kg": (0.0, 200),
    "soot_mg_kg": (0, 10_000),
    "particles_per_kg": (10**8, 10**19),  # the lower one catches a number without its power of ten
}
PEAK = "Of a jet whose highest index lies between approach and climb-out. Only the cruise uses it."


def between(lowest: float, highest: float) -> list[MinValueValidator | MaxValueValidator]:
    return [MinValueValidator(lowest), MaxValueValidator(highest)]


class Fuel(Sourced):
    code = models.CharField(primary_key=True, max_length=12)
    name = models.CharField(max_length=60)

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.name


class FuelFactors(Sourced):
    """What a kilogram of the fuel gives, from one year until the next row's."""

    fuel = models.ForeignKey(Fuel, models.PROTECT, related_name="factors")
    from_year = models.PositiveSmallIntegerField(validators=between(1950, 2100))
    co2_kg_kg = models.FloatField("CO₂, kg/kg", validators=between(0, 4))
    h2o_kg_kg = models.FloatField("H₂O, kg/kg", validators=between(0, 3))
    so2_g_kg = models.FloatField("SO₂, g/kg", validators=between(0, 20))
    so2_assumed = models.BooleanField("SO₂ is assumed", default=False)
    lead_g_kg = models.FloatField("lead, g/kg", validators=between(0, 5))
    density_kg_l = models.FloatField("density, kg/l", validators=between(0.5, 1))
    energy_mj_kg = models.FloatField("net calorific value, MJ/kg", validators=between(20, 50))
    soot_takeoff_mg_kg = models.FloatField("take-off", validators=between(0, 10_000))
    soot_climbout_mg_kg = models.FloatField("climb-out", validators=between(0, 10_000))
    soot_approach_mg_kg = models.FloatField("approach", validators=between(0, 10_000))
    soot_taxi_mg_kg = models.FloatField("taxi", validators=between(0, 10_000))
    soot_cruise_mg_kg = models.FloatField("cruise", validators=between(0, 10_000))
    source = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["fuel_id", "from_year"]
        verbose_name = "set of fuel factors"
        verbose_name_plural = "fuel factors"
        constraints = [
            models.UniqueConstraint(fields=["fuel", "from_year"], name="one_set_of_factors_a_year")
        ]

    def __str__(self) -> str:
        return f"{self.fuel} from {self.from_year}"


class DataSheet(Sourced):
    uid = models.CharField(
        "UID",
        max_length=40,
        unique=True,
        validators=[
            RegexValidator(rf"\A{UID_PATTERN}\Z", "Use letters, digits and hyphens, with no spaces.")
        ],
    )
    name = models.CharField(max_length=200)
    other_names = models.CharField(
        max_length=200,
        blank=True,
        help_text="Separated by commas. An engine whose name starts with one of them takes this sheet.",
    )
    manufacturer = models.CharField(max_length=200, blank=True)
    kind = models.CharField(max_length=20, choices=sheets.KINDS)
    fuel = models.ForeignKey(Fuel, models.PROTECT, help_text="The register may give an aircraft another.")
    rated_thrust_kn = models.FloatField(
        "rated thrust, kN", null=True, blank=True, validators=between(*LIMITS["rated_thrust_kn"])
    )
    rated_power_hp = models.FloatField(
        "rated power, hp", null=True, blank=True, validators=between(*LIMITS["rated_power_hp"])
    )
    combustion = models.CharField(max_length=20, choices=sheets.COMBUSTIONS, blank=True)
    cooling = models.CharField(max_length=10, choices=sheets.COOLINGS, blank=True)
    design_year = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=between(*LIMITS["design_year"])
    )
    combustor = models.CharField(max_length=200, blank=True)
    superseded_by = models.CharField(
        max_length=40,
        blank=True,
        help_text="A UID. Names then lead to that sheet; this UID still leads here.",
    )
    nox_as_no2 = models.BooleanField(
        "NOx is given as NO₂",
        default=True,
        help_text="FOCA's method gives the mass of NO and NO₂ instead. The official tables then convert it.",
    )
    peak_soot_mg_kg = models.FloatField(
        "peak of soot, mg/kg",
        null=True,
        blank=True,
        validators=between(*LIMITS["soot_mg_kg"]),
        help_text=PEAK,
    )
    peak_particles_per_kg = models.FloatField(
        "peak of particles, per kg",
        null=True,
        blank=True,
        validators=between(*LIMITS["particles_per_kg"]),
        help_text=PEAK,
    )
    soot_source = models.CharField(max_length=200, blank=True)
    source = models.CharField(max_length=200, blank=True)
    version = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        ordering = ["name", "uid"]

    def __str__(self) -> str:
        return f"{self.name} ({self.uid})"

    def clean(self) -> None:
        if self.kind and self.fuel_id:
            facts = {name: self.serializable_value(name) for name in FACTS}
            if faults := sheets.fact_faults(Sheet(**facts)):
                raise ValidationError({name: f"{text.capitalize()}." for name, text in faults.items()})
        if self.superseded_by and not DataSheet.objects.filter(uid=self.superseded_by).exists():
            raise ValidationError({"superseded_by": "No data sheet has this UID."})


class Mode(models.Model):
    """One engine's fuel flow and emission indices in one operating mode."""

    sheet = models.ForeignKey(DataSheet, models.CASCADE, related_name="modes")
    mode = models.CharField(max_length=12, choices=sheets.MODES)
    fuel_flow_kg_s = models.FloatField("fuel flow, kg/s", validators=between(*LIMITS["fuel_flow_kg_s"]))
    hc_g_kg = models.FloatField("HC, g/kg", validators=between(*LIMITS["hc_g_kg"]))
    co_g_kg = models.FloatField("CO, g/kg", validators=between(*LIMITS["co_g_kg"]))
    nox_g_kg = models.FloatField("NOx, g/kg", validators=between(*LIMITS["nox_g_kg"]))
    soot_mg_kg = models.FloatField(
        "soot, mg/kg", null=True, blank=True, validators=between(*LIMITS["soot_mg_kg"])
    )
    particles_per_kg = models.FloatField(
        "particles per kg, such as 2.5e15",
        null=True,
        blank=True,
        validators=between(*LIMITS["particles_per_kg"]),
    )

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["sheet", "mode"], name="each_mode_once")]

    def __str__(self) -> str:
        return self.get_mode_display()


class EngineAlias(Sourced):
    """A name as some register or log spells it. It beats every other way of matching."""

    name = models.CharField(max_length=200, unique=True)
    sheet = models.ForeignKey(
        DataSheet,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="aliases",
        verbose_name="data sheet",
        help_text="Leave empty for an electric motor.",
    )

    class Meta:
        ordering = ["name"]
        verbose_name_plural = "engine aliases"

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        key = name_key(self.name)
        if self.name and not key:
            raise ValidationError({"name": "A name needs a letter or a digit."})
        others = EngineAlias.objects.exclude(pk=self.pk).values_list("name", flat=True)
        if self._state.adding and (same := [name for name in others if name_key(name) == key]):
            raise ValidationError({"name": f"The alias {same[0]} is the same but for case or punctuation."})


def _rows() -> tuple[tuple[Any, ...], tuple[Any, ...]]:
    return (
        tuple(DataSheet.objects.order_by("uid").values_list("id", *FACTS)),
        tuple(Mode.objects.values_list("sheet_id", "mode", *FIGURES)),
    )


def stored_sheets() -> list[Sheet]:
    return _sheets(*_rows())


def _sheets(sheet_rows: tuple[Any, ...], mode_rows: tuple[Any, ...]) -> list[Sheet]:
    modes: dict[int, dict[str, Figures]] = {}
    for sheet_id, mode, *figures in mode_rows:
        modes.setdefault(sheet_id, {})[mode] = Figures(*figures)
    return [
        Sheet(**dict(zip(FACTS, facts, strict=True)), modes=modes.get(sheet_id, {}))
        for sheet_id, *facts in sheet_rows
    ]


def load_catalogue() -> Catalogue:
    return _catalogue(*_rows(), tuple(EngineAlias.objects.values_list("name", "sheet__uid")))


@lru_cache(maxsize=1)
def _catalogue(
    sheet_rows: tuple[Any, ...], mode_rows: tuple[Any, ...], aliases: tuple[Any, ...]
) -> Catalogue:
    """Indexing the names takes far longer than reading the rows."""
    return Catalogue(_sheets(sheet_rows, mode_rows), aliases)
