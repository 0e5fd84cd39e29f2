"""Flight tests and their overflights."""

import re

from django.db import models

from noise.acoustics import flight_test, overflight
from noise.acoustics.validity import (
    AIRSHIP,
    FRENCH,
    FRENCH_CLASS_6,
    HEADWIND,
    HOT_AIR,
    MOTOR_GLIDER,
    RULES,
    TAILWIND,
    ULTRALIGHT,
    Run,
    Setup,
)
from noise.models.bases import Faults, Row, Study, number, optional, plain

PHOTOGRAPH = ["focal_length_mm", "true_size_m"]
# What each rule needs of a test, and of each of its overflights.
SETUP = {
    ULTRALIGHT: ["limit_db", "d15_m", "climb_rate_m_s", "vy_m_s"],
    AIRSHIP: ["limit_db", "propeller_diameter_m", "reference_rpm"],
    **{rule: ["limit_db"] for rule in (MOTOR_GLIDER, HOT_AIR)},
    **{rule: ["calibration_drift_db"] for rule in (FRENCH, FRENCH_CLASS_6)},
}
_ALWAYS = ["lamax_db", "background_db", "temperature_c"]
_AUSTRIAN = [*_ALWAYS, "height_m", "humidity_pct", "wind_km_h", "crosswind_km_h", "off_vertical_deg"]
NEEDED = {
    ULTRALIGHT: [*_AUSTRIAN, "airspeed_km_h"],
    AIRSHIP: [*_AUSTRIAN, "direction", "rpm"],
    **{rule: [*_AUSTRIAN, "direction"] for rule in (MOTOR_GLIDER, HOT_AIR)},
    FRENCH: [*_ALWAYS, "wind_m_s"],
    FRENCH_CLASS_6: [*_ALWAYS, "wind_m_s", "direction"],
}
EXPOSURE = ["sel_db", "duration_s", "history_db"]


class NamesAircraft(models.Model):
    """What a test hands to a certificate."""

    marks = models.CharField("registration marks", max_length=20)
    aircraft = models.CharField("manufacturer and designation", max_length=200, blank=True)
    serial_number = models.CharField(max_length=60, blank=True)
    engine = models.CharField(max_length=200, blank=True)
    propeller = models.CharField(max_length=200, blank=True)
    mtom_kg = optional("maximum take-off mass, kg", 10, 700_000)
    modifications = models.TextField("modifications that affect noise", max_length=1000, blank=True)

    class Meta:
        abstract = True


class FlightTest(NamesAircraft, Study):
    route = "noise_test"

    rule = models.CharField(
        max_length=3, choices={k: f"{r.standard}: {r.aircraft}" for k, r in RULES.items()}
    )
    date = models.DateField()
    limit_db = optional("limit, dB", 30, 130, "The annexes do not state it. Enter the one that applies.")
    lower_height_approved = models.BooleanField(
        default=False, help_text="Annexes B, D and E let the authority allow lower overflights."
    )
    d15_m = optional("D15, m", 1, 2499, "The take-off distance to a height of 15 m.")
    climb_rate_m_s = optional("best climb rate, m/s", 0.1, 100)
    vy_m_s = optional("Vy, m/s", 1, 70, "The airspeed of the best climb. 100 km/h is 27.8 m/s.")
    propeller_diameter_m = optional("propeller diameter, m", 0.2, 10)
    reference_rpm = optional("reference propeller speed, rpm", 100, 10_000)
    history_step_s = optional("step of the level histories, s", 0.01, 5, "If SEL comes from histories.")
    calibration_drift_db = optional("calibration drift, dB", -10, 10, "From before the series to after it.")
    focal_length_mm = optional("focal length, mm", 1, 2000, "If heights come from photographs.")
    true_size_m = optional("true size, m", 0.1, 100, "Of what is measured on them, such as the span.")
    location = models.CharField(max_length=200, blank=True)
    terrain = models.CharField("terrain and ground cover", max_length=500, blank=True)
    equipment = models.CharField(max_length=500, blank=True)
    remarks = models.TextField(max_length=2000, blank=True, help_text="Such as power settings, or events.")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Flight test {self.pk} of {self.marks}"

    @property
    def fixed_because(self) -> str:
        issued = self.certificates.filter(is_issued=True).first()
        return f"{issued} is based on this test, so the test can no longer change." if issued else ""

    @property
    def unit(self) -> str:
        return "dB SEL" if self.rule == AIRSHIP else "dB(A)"

    def setup_fields(self) -> list[str]:
        rule = RULES[self.rule]
        return [
            *SETUP[self.rule],
            *["history_step_s"] * (self.rule == AIRSHIP),
            *PHOTOGRAPH * rule.is_french,
            *["lower_height_approved"] * rule.may_fly_lower,
        ]

    def faults(self) -> Faults:
        for name in SETUP.get(self.rule, ()):
            if getattr(self, name) is None:
                yield name, "this rule needs it"
        if self.climb_rate_m_s and self.vy_m_s and self.climb_rate_m_s >= self.vy_m_s:
            yield "climb_rate_m_s", f"the climb rate must be below the airspeed Vy of {self.vy_m_s:g} m/s"

    def result(self) -> flight_test.Result:
        return flight_test.evaluate([row.run(self) for row in self.overflights.all()], plain(Setup, self))


class Overflight(Row):
    study = models.ForeignKey(FlightTest, models.CASCADE, related_name="overflights")
    lamax_db = number("LAmax, dB(A)", 20, 140)
    height_m = optional("height, m", 1, 3000)
    image_size_mm = optional("or size on the sensor, mm", 0.01, 200)
    background_db = number("background, dB(A)", 0, 140)
    temperature_c = number("air, °C", -50, 60)
    humidity_pct = optional("humidity, %", 1, 100)
    pressure_hpa = optional("pressure, hPa", 500, 1100)
    wind_km_h = optional("wind, km/h", 0, 150)
    crosswind_km_h = optional("crosswind, km/h", -150, 150)
    wind_m_s = optional("wind, m/s", 0, 100)
    direction = models.CharField(
        max_length=8, choices={HEADWIND: "Headwind", TAILWIND: "Tailwind"}, blank=True
    )
    off_vertical_deg = optional("off the vertical, °", -90, 90)
    airspeed_km_h = optional("airspeed, km/h", 1, 500)
    rpm = optional("propeller, rpm", 100, 10_000)
    series_rpm = optional("lower speed aimed at, rpm", 100, 10_000)
    sel_db = optional("SEL, dB", 20, 160)
    duration_s = optional("or time within 10 dB, s", 0.5, 1000)
    history_db = models.CharField("or level history, dB(A)", max_length=10_000, blank=True)
    precipitation = models.BooleanField(default=False)
    excluded_because = models.CharField("left out because", max_length=200, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Overflight at {self.lamax_db} dB(A)"

    @classmethod
    def needed(cls, study: FlightTest) -> list[str]:
        return NEEDED[study.rule]

    @classmethod
    def columns(cls, study: FlightTest) -> list[str]:
        used = [*NEEDED[study.rule], "height_m", "precipitation", "excluded_because"]
        used += ["image_size_mm"] if RULES[study.rule].is_french else ["pressure_hpa", "airspeed_km_h", "rpm"]
        used += ["series_rpm", *EXPOSURE] * (study.rule == AIRSHIP)
        return [name for name in super().columns(study) if name in used]

    def history(self) -> list[float]:
        return [float(text.replace(",", ".")) for text in re.split(r"[\s;]+|,\s", self.history_db) if text]

    def faults(self, study: FlightTest) -> Faults:
        if self.wind_m_s and self.wind_m_s >= overflight.FRENCH_WIND_M_S:
            yield (
                "wind_m_s",
                "the wind correction is not defined at 14 m/s or more, and a valid overflight has 3 m/s at "
                "most",
            )
        if self.crosswind_km_h and abs(self.crosswind_km_h) > (self.wind_km_h or 0):
            yield "crosswind_km_h", "the crosswind cannot be stronger than the wind"
        if (self.height_m is None) == (self.image_size_mm is None):
            yield "height_m", "give either the height or the size on the sensor"
        elif self.image_size_mm and not (study.focal_length_mm and study.true_size_m):
            yield "image_size_mm", "enter the focal length and the true size in the test first"
        if self.series_rpm and study.reference_rpm and self.series_rpm >= 0.99 * study.reference_rpm:
            yield (
                "series_rpm",
                "must be more than 1% below the reference speed; leave it empty for an overflight at the "
                "reference speed",
            )
        if study.rule == AIRSHIP:
            if sum(bool(getattr(self, name)) for name in EXPOSURE) != 1:
                yield "sel_db", "give just one of the SEL, the time within 10 dB and the level history"
            elif self.history_db and (fault := self._fault_of_history(study)):
                yield "history_db", fault

    def _fault_of_history(self, study: FlightTest) -> str:
        try:
            levels_db = self.history()
        except ValueError:
            levels_db = []
        if not levels_db or not all(0 <= each <= 140 for each in levels_db):
            return "write levels from 0 to 140 dB(A), with spaces between them"
        if not overflight.falls_by_10_db(levels_db):
            return "the level history must start and end at least 10 dB under its peak"
        if abs(max(levels_db) - self.lamax_db) > 1:
            return f"its peak of {max(levels_db):g} dB(A) is more than 1 dB from LAmax"
        return "" if study.history_step_s else "enter the step of the level histories in the test first"

    def run(self, study: FlightTest) -> Run:
        height_m, sel_db = self.height_m, self.sel_db
        if self.image_size_mm:
            camera = study.focal_length_mm, study.true_size_m
            height_m = overflight.photographed_height_m(*camera, self.image_size_mm)
        if self.duration_s:
            sel_db = overflight.sel_from_duration_db(self.lamax_db, self.duration_s)
        if self.history_db:
            sel_db = overflight.sel_from_history_db(self.history(), study.history_step_s)
        return plain(Run, self, height_m=height_m, sel_db=sel_db)
