"""Site forecasts: fixed sources, and the receivers around them."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from django.db import models

from noise.acoustics import rating
from noise.acoustics.levels import SILENCE, energy_sum
from noise.acoustics.outlines import area_m2, corners_of
from noise.acoustics.propagation import ALTERNATIVE, INTERIM, INTERIM_ABOVE_M, NEAREST_M, OCTAVES_HZ, Emitter
from noise.models.bases import Faults, Row, Study, number, optional, plain

OCTAVES = [f"lwa_{hz}" for hz in OCTAVES_HZ]
SIGMAS = ["sigma_r_db", "sigma_p_db", "sigma_prog_db"]
AREAS = {name: name.replace("_", " ").capitalize() for name in rating.LIMITS_DB}
COORDINATES = (-(10**8), 10**8)
FARTHEST_M = 100_000


class Site(Study):
    route = "noise_site"

    name = models.CharField(max_length=200)
    c0_db = number("C0, dB", 0, 5, "Of the meteorological correction. 0 means always downwind.", default=0)
    map_height_m = number("height of the map above ground, m", 0.5, 50, "Assumed: 5.", default=5)
    remarks = models.TextField(max_length=2000, blank=True, help_text="Such as the coordinate system.")

    class Meta:
        ordering = ["-id"]
        verbose_name = "site forecast"

    def __str__(self) -> str:
        return self.name

    @cached_property
    def stored_sources(self) -> list["Source"]:
        """What new receivers are checked against. A site that is not stored is given its own."""
        return list(self.sources.all())

    def plain_rows(self) -> tuple[list[rating.Source], list[rating.Receiver]]:
        return [row.plain() for row in self.sources.all()], [row.plain() for row in self.receivers.all()]

    def result(self) -> rating.Forecast | None:
        sources, receivers = self.plain_rows()
        return rating.forecast(sources, receivers, self.c0_db) if sources and receivers else None


class Placed(Row):
    most = 200

    name = models.CharField(max_length=60)
    z_m = number("z, m", -500, 9000, "Its own height above sea level, not the ground's.")
    height_m = number("height above ground, m", 0.1, 500)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name


class Source(Placed):
    study = models.ForeignKey(Site, models.CASCADE, related_name="sources")
    group = models.CharField(
        max_length=8, choices={rating.PLANNED: "Planned", rating.EXISTING: "Existing"}, default=rating.PLANNED
    )
    method = models.CharField(
        max_length=11,
        choices={ALTERNATIVE: "Alternative", INTERIM: "Interim"},
        blank=True,
        help_text=f"If empty: interim above {INTERIM_ABOVE_M} m, else alternative.",
    )
    x_m = optional("x, m", *COORDINATES, "East, in a metric system such as UTM.")
    y_m = optional("y, m", *COORDINATES, "North.")
    lwa_db = optional("sound power LWA, dB(A)", 0, 200)
    lwa_night_db = optional("LWA at night, dB(A)", 0, 200, "If it differs.")
    outline = models.CharField(max_length=10_000, blank=True, help_text="The corners, as x y; x y; x y.")
    lwa_m2_db = optional("sound power, dB(A) per m²", 0, 150)
    lwa_m2_night_db = optional("at night, dB(A) per m²", 0, 150, "If it differs.")
    day_only = models.BooleanField("silent at night", default=False)
    lwa_63 = optional("63 Hz", 0, 200)
    lwa_125 = optional("125 Hz", 0, 200)
    lwa_250 = optional("250 Hz", 0, 200)
    lwa_500 = optional("500 Hz", 0, 200)
    lwa_1000 = optional("1 kHz", 0, 200)
    lwa_2000 = optional("2 kHz", 0, 200)
    lwa_4000 = optional("4 kHz", 0, 200)
    lwa_8000 = optional("8 kHz", 0, 200)
    surcharge_db = optional("uncertainty surcharge, dB", 0, 20, "Added as given. Empty is 0.")
    work_out_surcharge = models.BooleanField(
        "or work it out", default=False, help_text="As 1.28 times the root sum of squares of these three."
    )
    sigma_r_db = optional("sigma of the measurement, dB", 0, 10, "If empty, 0.5 is assumed.")
    sigma_p_db = optional("sigma of production, dB", 0, 10, "If empty, 1.2 is assumed.")
    sigma_prog_db = optional("sigma of the forecast, dB", 0, 10, "If empty, 1.0 is assumed.")
    tone_db = optional("tone surcharge, dB", 0, 6)
    impulse_db = optional("impulse surcharge, dB", 0, 20)

    class Meta:
        ordering = ["id"]

    @property
    def octaves_db(self) -> tuple[float, ...]:
        return tuple(db for name in OCTAVES if (db := getattr(self, name)) is not None)

    @property
    def sigmas_db(self) -> list[float]:
        given = (getattr(self, name) for name in SIGMAS)
        return [usual if db is None else db for db, usual in zip(given, rating.USUAL_SIGMAS_DB, strict=True)]

    @property
    def uncertainty_db(self) -> float:
        return rating.uncertainty_db(*self.sigmas_db) if self.work_out_surcharge else self.surcharge_db or 0

    @property
    def permit_db(self) -> float | None:
        """The power to write into the permit, which leaves out the forecast's own uncertainty."""
        allowance_db = rating.uncertainty_db(*self.sigmas_db[:2])
        return self.emitter.lwa_db + allowance_db if self.work_out_surcharge else None

    def _filled(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]

    def _faults_of_its_own(self) -> Faults:
        of_point, of_area = ["x_m", "y_m", "lwa_db"], ["lwa_m2_db"]
        kind, needed, unused = (
            ("an area source", of_area, [*of_point, "lwa_night_db", *OCTAVES])
            if self.outline
            else ("a source with no outline", of_point, [*of_area, "lwa_m2_night_db"])
        )
        yield from ((name, f"{kind} needs it") for name in needed if not self._filled(name))
        yield from ((name, f"must be empty for {kind}") for name in self._filled(*unused))
        if self.outline:
            try:
                corners_of(self.outline)
            except ValueError as error:
                yield "outline", str(error)
        elif 0 < len(self.octaves_db) < len(OCTAVES):
            yield next(name for name in OCTAVES if not self._filled(name)), "give all eight octaves, or none"
        elif self.octaves_db and self.lwa_db and abs((db := energy_sum(self.octaves_db)) - self.lwa_db) > 1:
            yield (
                "lwa_db",
                f"the octaves add up to {db:.1f} dB; they must be A-weighted, and agree within 1 dB",
            )
        if self.day_only:
            for name in self._filled("lwa_night_db", "lwa_m2_night_db"):
                yield name, "must be empty for a source that is silent at night"
        if self.work_out_surcharge and self._filled("surcharge_db"):
            yield "surcharge_db", "either enter the surcharge or have it worked out, but not both"
        if not self.work_out_surcharge and self._filled(*SIGMAS):
            yield "work_out_surcharge", "choose this option to use the sigmas, or leave the sigmas empty"

    def faults(self, study: Site) -> Faults:
        if own := list(self._faults_of_its_own()):
            yield from own
        elif study.pk:
            yield from misplaced([self], list(study.receivers.all()), "outline" if self.outline else "x_m")

    @cached_property
    def emitter(self) -> Emitter:
        return self.plain().emitter

    def plain(self) -> rating.Source:
        method = self.method or (INTERIM if self.height_m > INTERIM_ABOVE_M else ALTERNATIVE)
        if self.outline:
            corners, day_db, night_db = corners_of(self.outline), self.lwa_m2_db, self.lwa_m2_night_db
            lwa_db = day_db + 10 * math.log10(area_m2(corners))
        else:
            corners, day_db, night_db = np.array([(self.x_m, self.y_m)]), self.lwa_db, self.lwa_night_db
            lwa_db = float(energy_sum(self.octaves_db)) if method == INTERIM and self.octaves_db else day_db
        return rating.Source(
            self.name,
            self.group,
            Emitter(corners, self.z_m, self.height_m, method, lwa_db, self.octaves_db),
            self.uncertainty_db + (self.tone_db or 0) + (self.impulse_db or 0),
            SILENCE if self.day_only else 0 if night_db is None else night_db - day_db,
        )


class Receiver(Placed):
    study = models.ForeignKey(Site, models.CASCADE, related_name="receivers")
    x_m = number("x, m", *COORDINATES, "East, in the sources' coordinate system.")
    y_m = number("y, m", *COORDINATES, "North.")
    area = models.CharField("kind of area", max_length=16, choices=AREAS)

    class Meta:
        ordering = ["id"]

    def faults(self, study: Site) -> Faults:
        yield from misplaced(study.stored_sources, [self], "x_m")

    def plain(self) -> rating.Receiver:
        return plain(rating.Receiver, self)


def misplaced(sources: Sequence[Source], receivers: Sequence[Receiver], column: str) -> Faults:
    """The first pair that is too near for the method, or too far apart to be meant."""
    places = rating.places_of([row.plain() for row in receivers])
    for source in sources if receivers else ():
        for receiver, distance_m in zip(receivers, source.emitter.distance_m(places), strict=True):
            if distance_m < NEAREST_M:
                yield (
                    column,
                    f"receiver {receiver} is too close to source {source}; keep them {NEAREST_M} m apart",
                )
                return
            if distance_m > FARTHEST_M:
                apart = f"receiver {receiver} is {distance_m / 1000:,.0f} km from source {source}"
                yield column, f"{apart}; use one coordinate system, in metres"
                return
