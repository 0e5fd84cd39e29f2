"""The figures of an airport's other sources, and what each airport says of itself."""

from dataclasses import fields
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from engines.models import between
from engines.origins import Sourced
from flights.models import Airport
from inventory.method.record.apron import APU_LOADS, Practice

PRACTICE_FIGURES = [field.name for field in fields(Practice)]
PROPOSED_FIGURES = [name for name in PRACTICE_FIGURES if not name.endswith("_s")]


def _amount(label: str, highest: float) -> Any:
    return models.FloatField(label, validators=between(0, highest))


def _optional(label: str, lowest: float, highest: float, help_text: str = "") -> Any:
    return models.FloatField(
        label, null=True, blank=True, validators=between(lowest, highest), help_text=help_text
    )


class ApuGroup(Sourced):
    name = models.CharField(primary_key=True, max_length=30)
    from_mtom_kg = _optional(
        "from MTOM, kg", 0, 700_000, "Assumed. If it is empty, only the types below count."
    )
    types = models.CharField(
        max_length=300, blank=True, help_text="Assumed. ICAO designators with spaces. They beat the MTOM."
    )

    class Meta:
        ordering = ["name"]
        verbose_name = "APU group"

    def __str__(self) -> str:
        return self.name


class ApuRate(Sourced):
    """ICAO Doc 9889's advanced approach, as quoted by openAVEM."""

    group = models.ForeignKey(ApuGroup, models.PROTECT, related_name="rates")
    load = models.CharField(max_length=20, choices=APU_LOADS)
    fuel_kg = _amount("fuel, kg/h", 1000)
    nox_kg = _amount("NOx, kg/h", 50)
    hc_kg = _amount("HC, kg/h", 50)
    co_kg = _amount("CO, kg/h", 50)
    soot_kg = _amount("soot, kg/h", 5)
    particles_1e17 = _amount("particles, 1e17 per hour", 1000)

    class Meta:
        ordering = ["group_id", "id"]
        verbose_name = "APU rate"
        constraints = [models.UniqueConstraint(fields=["group", "load"], name="each_load_once")]

    def __str__(self) -> str:
        return f"{self.group_id}, {self.get_load_display().lower()}"


class GroundEquipment(Sourced):
    """For one turnaround, as quoted by AEIC."""

    name = models.CharField(primary_key=True, max_length=30)
    from_mtom_kg = models.FloatField("from MTOM, kg", validators=between(0, 700_000), help_text="Assumed.")
    nox_kg = _amount("NOx, kg", 20)
    hc_kg = _amount("HC, kg", 20)
    co_kg = _amount("CO, kg", 20)
    pm10_kg = _amount("PM10, kg", 5)
    co2_kg = _amount("CO₂, kg", 1000)

    class Meta:
        ordering = ["from_mtom_kg"]
        verbose_name = verbose_name_plural = "ground equipment"

    def __str__(self) -> str:
        return self.name


class OwnFigures(models.Model):
    """They hold from their year until the airport's next row."""

    airport = models.ForeignKey(Airport, models.CASCADE, related_name="+")
    from_year = models.PositiveSmallIntegerField("From the year", validators=between(1950, 2100))
    taxi_out_min = _optional("Taxi-out of jets and turboprops, min", 0, 120)
    taxi_in_min = _optional("Taxi-in of jets and turboprops, min", 0, 120)
    takeoff_thrust_percent = _optional("Take-off thrust of jet airliners, %", 60, 100)
    fewer_engines_percent = _optional("Jet airliners that taxi on half their engines, %", 0, 100)
    ground_power_percent = _optional("Turnarounds with fixed ground power, %", 0, 100)
    electric_percent = _optional("Electric ground equipment, %", 0, 100)
    reference = models.CharField("What the figures rest on", max_length=300, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.airport_id} from {self.from_year}"

    def clean(self) -> None:
        """0.8 is more likely to mean 80% than what it says."""
        faults = {
            name: "Give this share in per cent: 80, and not 0.8."
            for name in PROPOSED_FIGURES
            if name.endswith("_percent") and 0 < (getattr(self, name) or 0) < 1
        }
        if faults:
            raise ValidationError(faults)


class AirportFigures(OwnFigures, Sourced):
    takeoff_s = _optional("Take-off in the operational cycle, s", 10, 300)
    climbout_s = _optional("Climb-out in the operational cycle, s", 10, 600)

    class Meta:
        ordering = ["airport_id", "from_year"]
        verbose_name = "set of an airport's figures"
        verbose_name_plural = "airports' figures"
        constraints = [models.UniqueConstraint(fields=["airport", "from_year"], name="figures_once_a_year")]


class FiguresProposal(OwnFigures):
    """What an airport has sent. No run uses it until staff accept it."""

    class Outcome(models.TextChoices):
        OPEN = "open", "Waits for the authority"
        ACCEPTED = "accepted"
        DECLINED = "declined"
        REPLACED = "replaced", "Replaced by a later proposal"

    proposed_by = models.CharField(max_length=200)
    proposed_at = models.DateTimeField(auto_now_add=True)
    outcome = models.CharField(max_length=10, choices=Outcome, default=Outcome.OPEN)
    decided_by = models.CharField(max_length=200, blank=True)
    decided_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]
        verbose_name = "proposal of an airport's figures"
        verbose_name_plural = "airports' proposals"
