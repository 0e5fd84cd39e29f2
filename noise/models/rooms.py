"""Rooms under a roof, and the parts of their outer shell."""

from dataclasses import dataclass

from django.db import models

from noise.acoustics import roofs
from noise.acoustics.levels import settled
from noise.models.bases import Faults, Row, Study, number, optional

OTHER, TRAFFIC = "other", "rw_ctr"
CONSTRUCTIONS = {
    roofs.MEMBRANE: "Rafters, membrane",
    roofs.PANELS: "Rafters, rigid panels",
    "brick": "Solid brick, 325 kg/m²",
    "aerated_concrete": "Aerated concrete, 100 kg/m²",
    OTHER: "Other, with its own Rw",
}
RATINGS = {TRAFFIC: "Rw + Ctr", "rw": "Rw"}


@dataclass(frozen=True)
class RoomResult:
    rw_db: float
    rw_ctr_db: float
    margin_db: float
    is_met: bool
    shares_pct: list[float]


class Room(Study):
    route = "noise_room"

    name = models.CharField(max_length=200)
    requirement_db = number(
        "requirement, dB",
        20,
        80,
        "Enter today's. Maack cites 50 dB in protection zone 1, and 45 dB in zone 2 and for homes with more "
        "than 70 dB(A) outside (DIN 4109:1989).",
    )
    judged_by = models.CharField(
        max_length=6, choices=RATINGS, default=TRAFFIC, help_text="Rw + Ctr suits aircraft noise best."
    )
    remarks = models.TextField(max_length=2000, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def result(self) -> RoomResult | None:
        if not (parts := list(self.parts.all())):
            return None
        areas_m2, each = [part.area_m2 for part in parts], [part.insulation() for part in parts]
        plain_db, traffic_db = [i.rw_db for i in each], [i.rw_db + i.ctr_db for i in each]
        judged_db = traffic_db if self.judged_by == TRAFFIC else plain_db
        margin_db = settled(roofs.combined_db(areas_m2, judged_db) - self.requirement_db)
        return RoomResult(
            roofs.combined_db(areas_m2, plain_db),
            roofs.combined_db(areas_m2, traffic_db),
            margin_db,
            margin_db >= 0,
            roofs.shares_pct(areas_m2, judged_db),
        )


class RoomPart(Row):
    study = models.ForeignKey(Room, models.CASCADE, related_name="parts")
    name = models.CharField(max_length=60)
    area_m2 = number("area, m²", 0.001, 10_000)
    construction = models.CharField(max_length=16, choices=CONSTRUCTIONS)
    boards = models.IntegerField(
        "inner boards", choices={n: str(n) for n in (1, 2, 3)}, null=True, blank=True
    )
    lining_kg_m2 = optional("or lining, kg/m²", 4, 60)
    resilient_bars = models.BooleanField(default=False)
    clay_tiles = models.BooleanField(default=False)
    rw_db = optional("own Rw, dB", 0, 90)
    ctr_db = optional("own Ctr, dB", -25, 0)

    class Meta:
        ordering = ["id"]
        verbose_name = "part"

    def __str__(self) -> str:
        return self.name

    def faults(self, study: Room) -> Faults:
        for name in ("rw_db", "ctr_db"):
            if self.construction == OTHER and getattr(self, name) is None:
                yield name, "is required for a construction that is not in the tables"
            if self.construction != OTHER and getattr(self, name) is not None:
                yield name, "the tables give this value for this construction, so leave it empty"
        if self.construction not in roofs.RAFTER_ROOFS:
            options = ("boards", "lining_kg_m2", "resilient_bars", "clay_tiles")
            yield from ((name, "is for rafter roofs only") for name in options if getattr(self, name))
        elif bool(self.boards) == bool(self.lining_kg_m2):
            yield "boards", "give either the number of boards or the lining's mass"

    def insulation(self) -> roofs.Insulation:
        if self.construction in roofs.RAFTER_ROOFS:
            options = self.boards, self.lining_kg_m2, self.resilient_bars, self.clay_tiles
            return roofs.rafter_roof(self.construction, *options)
        return roofs.SOLID_ROOFS.get(self.construction) or roofs.Insulation(self.rw_db, None, self.ctr_db)
