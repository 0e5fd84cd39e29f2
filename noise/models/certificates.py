"""Noise certificates, with the fields of ZLZV 2005's annex A (EASA Form 45)."""

import datetime as dt

from django.db import models

from engines.models import between
from flights import terms
from flights.models import RegisterEntry
from noise.models.bases import Faults, Study, optional
from noise.models.flight_tests import FlightTest, NamesAircraft

BASES = {"easa": "EASA", "icao": "ICAO Annex 16", "national": "National"}
LEVELS = ["lateral_db", "approach_db", "flyover_db", "overflight_db", "takeoff_db"]


def _wording(basis: str, language: str) -> models.TextField:
    return models.TextField(f"{BASES[basis]}, in {language}", max_length=1500, blank=True)


class NoiseSettings(models.Model):
    """The one row. An issued certificate and a published run keep what they took from it."""

    state = models.CharField("state of registry", max_length=100, blank=True)
    authority = models.CharField("issuing authority", max_length=200, blank=True)
    easa_de, easa_en = _wording("easa", "German"), _wording("easa", "English")
    icao_de, icao_en = _wording("icao", "German"), _wording("icao", "English")
    national_de, national_en = _wording("national", "German"), _wording("national", "English")
    night_from_hour = models.IntegerField(default=22, validators=between(18, 24), help_text="Assumed: 22.")
    night_until_hour = models.IntegerField(default=6, validators=between(1, 9), help_text="Assumed: 6.")

    class Meta:
        verbose_name = verbose_name_plural = "noise settings"

    def __str__(self) -> str:
        return "Noise settings"

    @classmethod
    def current(cls) -> "NoiseSettings":
        return cls.objects.first() or cls()

    def for_certificates(self, basis: str) -> dict[str, str]:
        wording = {f"wording_{language}": getattr(self, f"{basis}_{language}") for language in ("de", "en")}
        return {"state": self.state, "authority": self.authority} | wording


def entry_on(marks: str, day: dt.date) -> RegisterEntry | None:
    entries = RegisterEntry.objects.filter(registration=terms.registration_key(marks))
    return next((entry for entry in entries if entry.first_day <= day <= entry.last_day), None)


class Certificate(NamesAircraft, Study):
    """A draft until it is issued. It names its aircraft by mark and day, as imports replace entries."""

    route = "noise_certificate"

    number = models.CharField("document number", max_length=40, blank=True, help_text="Else its own number.")
    registration = models.CharField(max_length=20, db_index=True, editable=False)
    mlm_kg = optional("maximum landing mass, kg", 10, 700_000)
    standard = models.CharField("noise certification standard", max_length=200, blank=True)
    lateral_db = optional("lateral or full-power level", 20, 140)
    approach_db = optional("approach level", 20, 140)
    flyover_db = optional("flyover level", 20, 140)
    overflight_db = optional("overflight level", 20, 140)
    takeoff_db = optional("take-off level", 20, 140)
    unit = models.CharField(
        "unit of the levels",
        max_length=6,
        default="dB(A)",
        choices={u: u for u in ("dB(A)", "dB SEL", "EPNdB")},
    )
    noise_class = models.CharField(max_length=20, blank=True, help_text="For airports' reports. Not printed.")
    remarks = models.TextField(max_length=1000, blank=True)
    basis = models.CharField("legal basis", max_length=8, choices=BASES, default="national")
    issued_on = models.DateField("date of issue", default=dt.date.today)
    test = models.ForeignKey(
        FlightTest, models.PROTECT, null=True, editable=False, related_name="certificates"
    )
    is_issued = models.BooleanField(default=False, editable=False)
    issued_by = models.CharField(max_length=200, editable=False)
    supersedes = models.OneToOneField(
        "self", models.PROTECT, null=True, editable=False, related_name="superseded_by"
    )
    state = models.CharField(max_length=100, editable=False)
    authority = models.CharField(max_length=200, editable=False)
    wording_de = models.TextField(editable=False)
    wording_en = models.TextField(editable=False)

    class Meta:
        ordering = ["-id"]
        verbose_name = "noise certificate"

    def __str__(self) -> str:
        return f"Noise certificate {self.number or self.pk} of {self.marks}"

    def save(self, *args: object, **kwargs: object) -> None:
        self.registration = terms.registration_key(self.marks)
        super().save(*args, **kwargs)  # type: ignore[arg-type]

    @property
    def status(self) -> str:
        return "superseded" if hasattr(self, "superseded_by") else "in force" if self.is_issued else "draft"

    @property
    def fixed_because(self) -> str:
        return f"{self} is issued, so it can only be superseded." if self.is_issued else ""

    def faults(self) -> Faults:
        if self.marks and self.issued_on and not entry_on(self.marks, self.issued_on):
            yield (
                "marks",
                f"the register has no {self.marks} on {self.issued_on}; add the aircraft there first",
            )
        if self.mlm_kg and self.mtom_kg and self.mlm_kg > self.mtom_kg:
            yield "mlm_kg", "the landing mass cannot be above the take-off mass"
