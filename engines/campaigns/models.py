from typing import Any

import pandas as pd
from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from engines import sheets
from engines.measurement import exhaust
from engines.measurement.files import GASES, RANGES, READING_NUMBERS, reading_faults
from engines.measurement.ground_test import SETTINGS, Setup
from engines.models import DataSheet, Fuel, between
from tabular.errors import Refusal

MOST_READINGS = 60  # more would not fit one form
UNITS = {"l_h": "l/h", "gal_h": "US gal/h"}
ELEVATION_FT = between(-1500, 15_000)
# A reading's field for each column of a file, where the two names differ.
FIELD_OF = {"fuel_flow_l_h": "fuel_flow", "lambda": "air_fuel_lambda"}


def _number(label: str, limits: Any = (), help_text: str = "") -> Any:
    return models.FloatField(label, null=True, blank=True, validators=limits, help_text=help_text)


def _sentence(reason: str) -> str:
    return f"{reason[0].upper()}{reason[1:]}."


class Measured(models.Model):
    """One aircraft's engine, on one day."""

    sheet = models.ForeignKey(
        DataSheet,
        models.PROTECT,
        verbose_name="engine",
        limit_choices_to={"kind": sheets.PISTON},
        help_text="An aeroplane's piston engine. For a new one, add a data sheet with no modes.",
    )
    fuel = models.ForeignKey(Fuel, models.PROTECT)
    density_kg_l = _number(
        "fuel density, kg/l", between(0.5, 1), "If empty: 0.72 for gasoline, and 0.80 for jet fuel."
    )
    date = models.DateField()
    registration = models.CharField(max_length=20, blank=True)
    aircraft = models.CharField("aircraft model", max_length=100, blank=True)

    class Meta:
        abstract = True

    def clean(self) -> None:
        if self.sheet_id and self.fuel_id and not sheets.can_burn(self.sheet.fuel_id, self.fuel_id):
            raise ValidationError({"fuel": f"The {self.sheet.name} cannot burn {self.fuel}."})

    @property
    def fuel_kind(self) -> exhaust.FuelKind:
        return exhaust.kind_of(self.fuel_id)


class Campaign(Measured):
    """A ground test. Once a version of a data sheet rests on it, neither it nor its readings can change."""

    engine_hours = _number("engine hours", between(0, 100_000))
    engine_status = models.CharField(
        max_length=10,
        blank=True,
        choices={"new": "Newly manufactured", "used": "Used", "dedicated": "Dedicated test engine"},
    )
    production = models.CharField(
        "engine type is",
        max_length=10,
        blank=True,
        choices={"current": "In production", "ended": "Out of production", "retired": "Out of service"},
    )
    fuel_system = models.CharField("carburettor or injector", max_length=100, blank=True)
    propeller = models.CharField(max_length=100, blank=True)
    pitch = models.CharField(
        max_length=10, blank=True, choices={"fixed": "Fixed pitch", "variable": "Variable pitch"}
    )
    manual_mixture = models.BooleanField(
        "the pilot can lean the mixture",
        default=True,
        help_text="Cruise is then measured both rich and lean. A diesel has one cruise in any case.",
    )
    fuel_flow_unit = models.CharField("unit of fuel flow", max_length=5, choices=UNITS, default="l_h")
    max_fuel_flow = _number(
        "maximum fuel flow",
        between(*RANGES["fuel_flow_l_h"]),
        "At full throttle and full rich, from the flight manual or a test. It gives the plan's targets.",
    )
    air_temp_c = _number("air temperature, °C", between(*RANGES["air_temp_c"]), "A reading may have its own.")
    dew_point_c = _number("dew point, °C", between(-70, 40))
    qnh_hpa = _number("QNH, hPa", between(900, 1090))
    elevation_ft = _number("elevation, ft", ELEVATION_FT)
    correct_to_15_c = models.BooleanField(
        "correct CO and HC to 15 °C", default=False, help_text="For normally aspirated gasoline engines."
    )
    organisation = models.CharField(max_length=100, blank=True)
    location = models.CharField(max_length=100, blank=True)
    equipment = models.CharField("analysers", max_length=200, blank=True)
    reference = models.CharField(max_length=200, blank=True)
    remarks = models.CharField(max_length=1000, blank=True)

    class Meta:
        ordering = ["-id"]
        verbose_name = "measurement campaign"

    def __str__(self) -> str:
        return ", ".join(filter(None, [f"Campaign {self.pk}", self.registration, str(self.date)]))

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.refuse_if_approved()
        super().save(*args, **kwargs)

    @property
    def page_url(self) -> str:
        return reverse("staff:campaign", args=[self.pk])

    def delete(self, *args: Any, **kwargs: Any) -> Any:
        self.refuse_if_approved()
        return super().delete(*args, **kwargs)

    def clean(self) -> None:
        super().clean()
        if self.correct_to_15_c and self.sheet_id and self.sheet.combustion in ("turbocharged", "diesel"):
            reason = f"The {self.sheet.name} is not a normally aspirated gasoline engine."
            raise ValidationError({"correct_to_15_c": reason})
        if (
            self.dew_point_c is not None
            and self.air_temp_c is not None
            and self.dew_point_c > self.air_temp_c
        ):
            raise ValidationError({"dew_point_c": "The dew point cannot be above the air temperature."})

    @property
    def is_approved(self) -> bool:
        return bool(self.pk) and self.versions.exists()

    def refuse_if_approved(self) -> None:
        if self.pk and Campaign.objects.filter(pk=self.pk, versions__isnull=False).exists():
            raise Refusal(f"Campaign {self.pk} is approved, and can no longer change.")

    @property
    def unit_l_h(self) -> float:
        return exhaust.LITRES_PER_US_GALLON if self.fuel_flow_unit == "gal_h" else 1

    @property
    def setup(self) -> Setup:
        return Setup(
            self.fuel_kind,
            self.density_kg_l,
            self.max_fuel_flow and self.max_fuel_flow * self.unit_l_h,
            self.manual_mixture,
            self.correct_to_15_c,
            self.air_temp_c,
            self.sheet.rated_power_hp,
        )


class Reading(models.Model):
    """It is never deleted alone. A reason, and nothing else, excludes it."""

    campaign = models.ForeignKey(Campaign, models.CASCADE, related_name="readings")
    number = models.PositiveSmallIntegerField(editable=False)
    mode = models.CharField(
        max_length=4, choices={code: sheets.MODES[each.sheet_mode] for code, each in SETTINGS.items()}
    )
    fuel_flow = models.FloatField()  # in the campaign's unit
    co_pct = models.FloatField("CO, %")
    co2_pct = models.FloatField("CO₂, %")
    hc_ndir_ppm = _number("HC NDIR, ppm")
    hc_fid_ppmc = _number("HC FID, ppmC")
    o2_pct = _number("O₂, %")
    no_ppm = models.FloatField("NO, ppm")
    air_fuel_lambda = _number("lambda")
    air_temp_c = _number("air, °C")
    excluded_because = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["campaign", "number"], name="each_reading_once")]

    def __str__(self) -> str:
        return f"Reading {self.number}" if self.number else "New reading"

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.campaign.refuse_if_approved()
        self.number = self.number or Reading.objects.filter(campaign=self.campaign).count() + 1
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> Any:
        raise Refusal("A reading is not deleted. Exclude it, with a reason.")

    def faults(self) -> dict[str, str]:
        """By the columns of a file."""
        return {column: _sentence(reason) for _, column, reason in reading_faults(frame_of([self]))}

    @property
    def values(self) -> tuple[object, ...]:
        """Two readings that agree in all of these are one reading entered twice."""
        return tuple(getattr(self, FIELD_OF.get(name, name)) for name in ("mode", *READING_NUMBERS))

    def as_row(self) -> dict[str, Any]:
        """By the columns of a file."""
        columns = ("number", "mode", *READING_NUMBERS, "excluded_because")
        row = {name: getattr(self, FIELD_OF.get(name, name)) for name in columns}
        return row | {"fuel_flow_l_h": self.fuel_flow * self.campaign.unit_l_h}


def frame_of(readings: Any) -> pd.DataFrame:
    kinds = {
        "number": object,
        "mode": object,
        **dict.fromkeys(READING_NUMBERS, float),
        "excluded_because": object,
    }
    return pd.DataFrame([reading.as_row() for reading in readings], columns=list(kinds)).astype(kinds)


class RecordedFlight(Measured):
    departure_elevation_ft = _number(
        "elevation of departure, ft", ELEVATION_FT, "If empty, the first sample's altitude is assumed."
    )
    arrival_elevation_ft = _number(
        "elevation of arrival, ft", ELEVATION_FT, "If empty, the last sample's altitude is assumed."
    )
    file_name = models.CharField(max_length=255, editable=False)
    file_remarks = models.JSONField(default=list, editable=False)
    samples = models.JSONField(editable=False)  # a list for each column

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return ", ".join(filter(None, [f"Flight {self.pk}", self.registration, str(self.date)]))

    def keep(self, samples: pd.DataFrame) -> None:
        self.samples = samples.astype(object).where(samples.notna(), None).to_dict("list")

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(
            self.samples, columns=["time_s", "altitude_ft", "fuel_flow_l_h", *GASES], dtype=float
        )
