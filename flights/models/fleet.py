"""Aircraft: classes, types with their default engines, and the register."""

import datetime as dt

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models

from engines.catalogue import Installed
from engines.models import Fuel, between, load_catalogue
from engines.origins import Sourced
from engines.sheets import ELECTRIC, KINDS, can_burn
from flights import terms
from flights.models.withdrawals import Withdrawable

ENGINE_HELP = "A data sheet's UID, or an engine's name. Write mixed engines as 2 x A + 1 x B."
SMALLEST_MTOM_KG = 10
LARGEST_MTOM_KG = 700_000
MTOM_LIMITS = (SMALLEST_MTOM_KG, LARGEST_MTOM_KG)


def engine_faults(engines: list[Installed], engine_count: float | None, fuel: str) -> dict[str, str]:
    """Where an aircraft's known engines contradict its other fields."""
    faults = {}
    named = sum(engine.count or 1 for engine in engines)
    all_counted = bool(engines) and all(engine.count for engine in engines)
    if engine_count and (named > engine_count or (all_counted and named != engine_count)):
        faults["engine_count"] = f"does not agree with the engine column, which names {named}"
    if len({engine.sheet.kind for engine in engines}) > 1:
        faults["engine"] = "mixed engines must be of one kind, such as all jets or all pistons"
    if fuel and (other := [engine for engine in engines if not can_burn(engine.sheet.fuel, fuel)]):
        faults["fuel"] = f"the {other[0].sheet.name} cannot burn this fuel"
    return faults


def _raise(faults: dict[str, str]) -> None:
    if faults:
        raise ValidationError({name: f"{text[0].upper()}{text[1:]}." for name, text in faults.items()})


class AircraftType(Sourced):
    designator = models.CharField(
        primary_key=True,
        max_length=8,
        validators=[RegexValidator(r"\A[A-Z0-9]{2,8}\Z", "Use 2 to 8 capital letters or digits.")],
    )
    name = models.CharField(max_length=200)
    aircraft_class = models.CharField(max_length=20, choices=terms.CLASSES)
    engine = models.CharField("default engine", max_length=200, blank=True, help_text=ENGINE_HELP)
    engine_count = models.PositiveSmallIntegerField(default=1, validators=between(1, 8))
    mtom_kg = models.FloatField("MTOM, kg", null=True, blank=True, validators=between(*MTOM_LIMITS))
    stand_in = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="stand-in",
        help_text=(
            "A similar type. Its cruise model is used if this type has none, and its engine is used if "
            "no default engine is given above."
        ),
    )
    cruise_speed_kmh = models.FloatField(
        "cruising speed, km/h",
        null=True,
        blank=True,
        validators=between(50, 1000),
        help_text=(
            "Assumed. It gives the flight time where none is logged. If it is empty, the stand-in's speed "
            "is used, or else the class's. A jet airliner takes its speed from its cruise table."
        ),
    )
    winglet_saving_percent = models.FloatField(
        "saving by winglets, %",
        null=True,
        blank=True,
        validators=between(0, 20),
        help_text="Assumed. It is taken off the cruise fuel. Give it only if the cruise model has none.",
    )

    class Meta:
        ordering = ["designator"]

    def __str__(self) -> str:
        return f"{self.designator} {self.name}"

    def clean(self) -> None:
        if self.engine:
            engines = load_catalogue().installed(self.engine, self.aircraft_class == terms.HELICOPTER)
            if not engines:
                advice = "add a data sheet first, even if it has only the engine's rating"
                _raise({"engine": f"no data sheet has this UID or name; {advice}"})
            _raise(engine_faults(engines, self.engine_count, fuel=""))


class TypeAlias(Sourced):
    """Another code or name of a type. It beats every other way of matching."""

    code = models.CharField(max_length=60, unique=True, help_text="Case and punctuation do not matter.")
    aircraft_type = models.ForeignKey(AircraftType, models.CASCADE, related_name="aliases")

    class Meta:
        ordering = ["code"]
        verbose_name_plural = "type aliases"

    def __str__(self) -> str:
        return self.code

    def clean(self) -> None:
        self.code = terms.type_key(self.code)
        if not self.code:
            _raise({"code": "a code needs a letter or a digit"})


class AircraftClass(Sourced):
    """What is assumed of an aircraft where only its class is known."""

    code = models.CharField(primary_key=True, max_length=20, choices=terms.CLASSES)
    default_type = models.ForeignKey(AircraftType, models.PROTECT, related_name="+")
    speed_kmh = models.FloatField(
        "assumed speed, km/h",
        validators=between(50, 1000),
        help_text="Used to work out the flight time where none is logged, and the type has no speed.",
    )
    distance_km = models.FloatField(
        "assumed stage, km",
        null=True,
        blank=True,
        validators=between(1, 20_000),
        help_text=(
            "The length of a flight to or from an unknown place. Piston aircraft and helicopters use "
            "an assumed cruise time instead."
        ),
    )

    class Meta:
        ordering = ["code"]
        verbose_name_plural = "aircraft classes"

    def __str__(self) -> str:
        return self.get_code_display()

    def clean(self) -> None:
        if self.distance_km is None and self.code not in (terms.PISTON, terms.HELICOPTER):
            _raise({"distance_km": "this class needs an assumed stage length"})
        if not self.default_type_id:
            return
        if self.default_type.aircraft_class != self.code or not self.default_type.engine:
            _raise({"default_type": "choose a type of this class that has a default engine"})


class RegisterSnapshot(models.Model):
    """A day for which a national register was imported. A mark that it lacks was not in use."""

    source = models.CharField(max_length=20)
    as_of = models.DateField()
    file_name = models.CharField(max_length=255)
    imported_by = models.CharField(max_length=200)

    class Meta:
        ordering = ["source", "as_of"]
        constraints = [models.UniqueConstraint(fields=["source", "as_of"], name="one_snapshot_a_day")]

    def __str__(self) -> str:
        return f"{self.source} register as of {self.as_of}"


class RegisterImport(Withdrawable):
    """One file that was read into the register. Release 0.1.0 kept no such record."""

    file_name = models.CharField(max_length=255)
    source = models.CharField("snapshot of", max_length=20, blank=True, help_text="Empty for a table.")
    as_of = models.DateField("snapshot date", null=True, blank=True)
    summary = models.CharField(max_length=200)
    imported_at = models.DateTimeField(auto_now_add=True)
    imported_by = models.CharField(max_length=200)
    withdrawal_warnings = models.JSONField(default=list)
    journal = models.BinaryField()  # a packed `flights.register.journal.Journal`; empty once withdrawn
    mapping = models.JSONField(default=dict)  # how the file was read, for later files with the same header

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"import {self.pk} ({self.file_name})"


class RegisterEntry(Sourced):
    """The aircraft that had a registration from one day to another, both included."""

    registration = models.CharField(max_length=20, db_index=True)
    aircraft_type = models.CharField(max_length=40, blank=True, help_text="An ICAO designator, such as C172.")
    model = models.CharField(max_length=200, blank=True)
    engine = models.CharField(max_length=200, blank=True, help_text=ENGINE_HELP)
    engine_count = models.PositiveSmallIntegerField(null=True, blank=True, validators=between(1, 8))
    aircraft_class = models.CharField(
        "category",
        max_length=20,
        choices=terms.CATEGORIES,
        blank=True,
        help_text="Used only if the aircraft type is not known.",
    )
    engine_kind = models.CharField(max_length=20, choices=KINDS | {ELECTRIC: "Electric"}, blank=True)
    engine_rating = models.FloatField(
        null=True,
        blank=True,
        validators=between(0.1, 20_000),
        help_text=(
            "Thrust in kN for a jet, or else power in hp. If the engine has no data sheet, its kind "
            "and rating are used to choose a similar engine."
        ),
    )
    fuel = models.ForeignKey(
        Fuel,
        models.PROTECT,
        null=True,
        blank=True,
        help_text="Leave it empty if the aircraft burns the fuel of its engine's data sheet.",
    )
    mtom_kg = models.FloatField("MTOM, kg", null=True, blank=True, validators=between(*MTOM_LIMITS))
    freighter = models.BooleanField(
        null=True, blank=True, help_text="Whether it carries only freight. What a log says comes first."
    )
    valid_from = models.DateField(null=True, blank=True)
    valid_to = models.DateField(null=True, blank=True)
    snapshot_source = models.CharField(max_length=20, blank=True, editable=False)
    first_seen = models.DateField("first seen in the snapshot of", null=True, editable=False)
    last_seen = models.DateField("last seen in the snapshot of", null=True, editable=False)
    registered_on = models.DateField(null=True, editable=False)
    deregistered_on = models.DateField(null=True, editable=False)

    class Meta:
        ordering = ["registration", "valid_from"]
        verbose_name_plural = "register entries"

    def __str__(self) -> str:
        return f"{self.registration} from {self.valid_from}" if self.valid_from else self.registration

    @property
    def first_day(self) -> dt.date:
        return self.valid_from or dt.date.min

    @property
    def last_day(self) -> dt.date:
        return self.valid_to or dt.date.max

    def overlaps(self, other: "RegisterEntry") -> bool:
        return self.first_day <= other.last_day and other.first_day <= self.last_day

    def clean(self) -> None:
        self.registration = terms.registration_key(self.registration)
        self.aircraft_type = self.aircraft_type.upper()
        faults = self._engine_faults()
        if not (self.aircraft_type or self.engine or self.model or self.aircraft_class):
            faults["aircraft_type"] = "give a type or an engine"
        _raise(faults | self._date_faults())

    def _engine_faults(self) -> dict[str, str]:
        catalogue = load_catalogue()
        if engines := catalogue.installed(self.engine, kind=self.engine_kind):
            return engine_faults(engines, self.engine_count, self.fuel_id or "")
        if of_any_kind := catalogue.installed(self.engine):
            name = of_any_kind[0].sheet.name
            return {"engine_kind": f"the {name} is of another kind; change or empty this field"}
        return {}

    def _date_faults(self) -> dict[str, str]:
        if self.first_day > self.last_day:
            return {"valid_to": "the entry ends before it starts"}
        others = RegisterEntry.objects.filter(registration=self.registration).exclude(pk=self.pk)
        if overlapped := next(filter(self.overlaps, others), None):
            return {"valid_from": f"these days overlap the entry {overlapped}"}
        return {}
