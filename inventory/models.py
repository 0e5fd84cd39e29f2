from dataclasses import fields

from django.db import models

from access.roles import Caller
from engines.models import between
from flights import terms
from flights.models import Log
from inventory.method.record import BASES, CRUISE_BASES, Settings

_DEFAULT = Settings()


class MethodSettings(models.Model):
    """The one row of options and assumptions that new runs copy."""

    separate_circuits = models.BooleanField(
        default=False,
        help_text="A piston circuit is a short cycle with no taxi; other piston flights take the full one.",
    )
    full_throttle_climb = models.BooleanField(
        "full-throttle climb",
        default=False,
        help_text="Piston engines up to 200 hp climb on their take-off figures.",
    )
    detour_km = models.FloatField(
        "jet detour, km", default=_DEFAULT.detour_km, validators=between(0, 1000), help_text="Assumed."
    )
    detour_limit_percent = models.FloatField(
        "largest jet detour, % of the great circle",
        default=_DEFAULT.detour_limit_percent,
        validators=between(0, 100),
        help_text="Assumed.",
    )
    time_detour_percent = models.FloatField(
        "detour where time comes from distance, %",
        default=_DEFAULT.time_detour_percent,
        validators=between(0, 100),
        help_text="Assumed.",
    )
    local_cruise_min = models.FloatField(
        "cruise of an untimed local flight, min",
        default=_DEFAULT.local_cruise_min,
        validators=between(0, 600),
        help_text="FOCA 2007, section 2.1.2, note 2.",
    )
    turbine_soot_mg_kg = models.FloatField(
        "soot of a turbine that has no figure, mg/kg",
        default=_DEFAULT.turbine_soot_mg_kg,
        validators=between(0, 10_000),
        help_text="Assumed.",
    )
    jet_from_km = models.FloatField(
        "an unknown aircraft is a jet from, km",
        default=_DEFAULT.jet_from_km,
        validators=between(0, 20_000),
        help_text="Assumed. On a shorter stage it is a piston aircraft, unless the log is one of airlines.",
    )

    light_range_km = models.FloatField(
        "a light aircraft is implausible from, km",
        default=_DEFAULT.light_range_km,
        validators=between(0, 20_000),
        help_text="Assumed. It applies unless the logged time shows a light aircraft's speed.",
    )

    class Meta:
        verbose_name = verbose_name_plural = "method settings"

    def __str__(self) -> str:
        return "Method settings"

    @classmethod
    def current(cls) -> Settings:
        return Settings(**cls.objects.values(*(field.name for field in fields(Settings))).get(pk=1))


class CruiseTable(models.Model):
    """What a published model gave, kept because asking again is slow. A deleted one is built anew."""

    name = models.CharField(max_length=20)
    version = models.CharField(max_length=100)
    content = models.TextField()
    built_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "version"]
        constraints = [models.UniqueConstraint(fields=["name", "version"], name="each_table_once")]

    def __str__(self) -> str:
        return self.name


class RunQuerySet(models.QuerySet["Run"]):
    def seen_by(self, caller: Caller) -> "RunQuerySet":
        return self.filter(is_complete=True, airport__in={"", caller.airport})


class NationalRuns(models.Manager["Run"]):
    def get_queryset(self) -> models.QuerySet["Run"]:
        return super().get_queryset().filter(is_complete=True, airport="")


class Run(models.Model):
    """A year's inventory, with the logs that it read. Once complete, it never changes.

    A run with an `airport` is that airport's provisional inventory, from its own logs alone.
    """

    year = models.PositiveSmallIntegerField(validators=between(1950, 2100))
    airport = models.CharField(max_length=8, blank=True)
    is_complete = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    started_by = models.CharField(max_length=200)
    edits_seen = models.BigIntegerField(help_text="How many edits the reference data had had by then.")
    logs = models.ManyToManyField(Log, related_name="runs")
    versions = models.JSONField(default=dict)
    warnings = models.JSONField(default=list)

    objects = NationalRuns()
    of_every_kind = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"run {self.pk} ({self.year})"


class RunRecord(models.Model):
    """A `method.record.Record` as JSON. It is large, so it has a table of its own."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="record")
    content = models.TextField()

    def __str__(self) -> str:
        return f"record of run {self.run_id}"


class Result(models.Model):
    """Sums of one run. The two views count the same flights in two ways, and must not be added."""

    run = models.ForeignKey(Run, models.CASCADE, db_index=False, related_name="results")
    month = models.SmallIntegerField()
    view = models.CharField(
        max_length=5, choices={"stage": "National, by stage", "place": "Airport, by place"}
    )
    airport = models.CharField(max_length=terms.PLACE_LENGTH)
    scope = models.CharField(max_length=15)
    movement = models.CharField(max_length=10)
    phase = models.CharField(max_length=6)
    mode = models.CharField(max_length=10)
    fuel = models.CharField(max_length=12)
    aircraft_class = models.CharField(max_length=20)
    aircraft_type = models.CharField(max_length=40)
    engine = models.TextField()
    basis = models.CharField(max_length=10, choices={name: name for name in BASES})
    cruise_basis = models.CharField(max_length=10, choices={name: name for name in CRUISE_BASES})
    assumed = models.IntegerField()
    count = models.BigIntegerField()
    fuel_kg = models.FloatField("fuel, kg")
    co2_kg = models.FloatField("CO₂, kg")
    h2o_kg = models.FloatField("H₂O, kg")
    so2_kg = models.FloatField("SO₂, kg")
    nox_kg = models.FloatField("NOx, kg")
    co_kg = models.FloatField("CO, kg")
    hc_kg = models.FloatField("HC, kg")
    soot_kg = models.FloatField("soot, kg")
    lead_kg = models.FloatField("lead, kg")

    class Meta:
        indexes = [models.Index(fields=["run", "view", "airport"], name="results_of_a_run")]

    def __str__(self) -> str:
        return f"{self.aircraft_type} at {self.airport}, {self.mode}, month {self.month}"


class Doubt(models.Model):
    """A name that a run could not resolve or only guessed at, with one month's fuel that rests on it."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="doubts")
    kind = models.CharField(max_length=12)
    name = models.CharField(max_length=200)
    cause = models.CharField(max_length=20)
    aircraft_type = models.CharField(max_length=40)
    engine = models.TextField()
    count = models.BigIntegerField()
    fuel_kg = models.FloatField()

    def __str__(self) -> str:
        return self.name
