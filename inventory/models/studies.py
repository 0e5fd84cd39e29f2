"""What is set beside the inventory: scenarios, and the fuel that operators report."""

from django.db import models

from engines.models import between
from inventory.models.runs import Run
from tasks.models import Job

BURN_LIMITS = {
    "year": (1950, 2100),
    "departures": (1, 10**8),
    "distance_km": (1, 20_000),
    "fuel_kg": (1, 10**12),
    "airborne_min": (1, 1440),
    "taxi_min": (0, 360),
}


class Scenario(models.Model):
    """It is not a run, so no report, feed or publication can take it for one."""

    name = models.CharField(max_length=200)
    run = models.ForeignKey(Run, models.PROTECT, related_name="scenarios")
    assumptions = models.JSONField()  # see `method.scenario.Assumptions`
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")
    rows = models.JSONField(null=True)  # see `scenarios.differences`
    made_by = models.CharField(max_length=200)
    made_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name


class FuelBurn(models.Model):
    """What one operator's fleet of one type really burnt."""

    year = models.PositiveSmallIntegerField(null=True, blank=True, validators=between(*BURN_LIMITS["year"]))
    aircraft_type = models.CharField(max_length=40)
    departures = models.PositiveIntegerField(validators=between(*BURN_LIMITS["departures"]))
    distance_km = models.FloatField("mean great circle, km", validators=between(*BURN_LIMITS["distance_km"]))
    fuel_kg = models.FloatField("block fuel of them all, kg", validators=between(*BURN_LIMITS["fuel_kg"]))
    airline = models.CharField(max_length=60, blank=True, help_text="The same code or name as in the logs.")
    freighter = models.BooleanField(default=False)
    airborne_min = models.FloatField(
        "mean airborne time, min", null=True, blank=True, validators=between(*BURN_LIMITS["airborne_min"])
    )
    taxi_min = models.FloatField(
        "mean time of taxi-out and taxi-in, min",
        null=True,
        blank=True,
        validators=between(*BURN_LIMITS["taxi_min"]),
    )

    class Meta:
        ordering = ["aircraft_type", "year", "id"]
        verbose_name = "report of fuel burnt"
        verbose_name_plural = "reported fuel"

    def __str__(self) -> str:
        by_airline = f" by {self.airline}" if self.airline else ""
        in_year = f" in {self.year}" if self.year else ""
        return f"{self.departures:,} flights of the {self.aircraft_type}{by_airline}{in_year}"

    def clean(self) -> None:
        self.airline = self.airline.upper()  # as the logs' airlines are stored
