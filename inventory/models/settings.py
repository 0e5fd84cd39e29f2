"""The method's settings, and the tables that it keeps."""

from dataclasses import fields

from django.db import models

from engines.models import between
from inventory.method.record.run_record import Settings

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
    calibrated = models.BooleanField(
        default=False, help_text="Scale each type's block fuel to what operators report, in the cruise."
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
