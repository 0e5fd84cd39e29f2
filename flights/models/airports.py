"""Places, and the times that aircraft spend in each mode there."""

import math

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.db.models.functions import Coalesce

from engines.models import between
from engines.origins import Sourced
from flights import terms

AIRPORT_CODE = r"[A-Z0-9]{3,8}"
_airport_code = RegexValidator(rf"\A{AIRPORT_CODE}\Z", "Use 3 to 8 capital letters or digits.")
_country_code = RegexValidator(r"\A[A-Z]{2}\Z", "Use the two capital letters of ISO 3166, such as CH.")
SHARE_HELP = "Runways with no share take the rest in equal parts."
RUNWAY_WITHIN_DEGREES = 0.18
EMEP_LATITUDES, EMEP_LONGITUDES = (30, 82), (-30, 90)


def _in_annex_i(otherwise: str) -> "models.BooleanField[bool | None, bool | None]":
    return models.BooleanField(
        "counts in Annex I",
        null=True,
        blank=True,
        choices=[(None, otherwise), (True, "Always"), (False, "Never")],
        help_text="Only for a place at home. The UNFCCC's tables count it in any case.",
    )


class HomeCountry(models.Model):
    """The installation's country, and any territory that is reported with it."""

    code = models.CharField(
        max_length=2, unique=True, validators=[_country_code], help_text="Such as GL for Greenland."
    )
    is_main = models.BooleanField("the installation's country", default=False, editable=False)
    in_annex_i = _in_annex_i("Where it lies in the EMEP domain")

    class Meta:
        ordering = ["-is_main", "code"]
        verbose_name = "home country or territory"
        verbose_name_plural = "home country and territories"

    def __str__(self) -> str:
        return self.code


class AirportQuerySet(models.QuerySet["Airport"]):
    def with_home(self) -> "AirportQuerySet":
        at_home = models.Exists(HomeCountry.objects.filter(code=models.OuterRef("country")))
        return self.annotate(is_home=Coalesce("home_override", at_home))


class Airport(Sourced):
    code = models.CharField("ICAO code", primary_key=True, max_length=8, validators=[_airport_code])
    iata = models.CharField("IATA code", max_length=3, blank=True, validators=[_airport_code])
    local_code = models.CharField(
        max_length=8,
        blank=True,
        help_text="A national code, such as the FAA's. Logs may use it if this is a home airport.",
    )
    name = models.CharField(max_length=200)
    city = models.CharField(max_length=200, blank=True)
    country = models.CharField(max_length=2, validators=[_country_code])
    latitude = models.FloatField(validators=between(-90, 90))
    longitude = models.FloatField(validators=between(-180, 180))
    time_zone = models.CharField(max_length=60, blank=True)
    home_override = models.BooleanField(
        "counts as home",
        null=True,
        blank=True,
        choices=[(None, "As its country"), (True, "Always"), (False, "Never")],
    )
    in_annex_i = _in_annex_i("As its country")

    objects = AirportQuerySet.as_manager()

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return f"{self.code} {self.name}"


def airports_outside_annex() -> set[str]:
    """Of those at home. The EMEP domain does not limit a country that lies mostly outside it."""
    at_home = list(Airport.objects.with_home().filter(models.Q(is_home=True)).order_by())
    in_domain = Airport.objects.filter(latitude__range=EMEP_LATITUDES, longitude__range=EMEP_LONGITUDES)
    inside = set(in_domain.with_home().filter(models.Q(is_home=True)).values_list("code", flat=True))
    is_limited = 2 * sum(airport.code in inside for airport in at_home) > len(at_home)
    of_country = dict(HomeCountry.objects.values_list("code", "in_annex_i"))

    def counts(airport: Airport) -> bool:
        choices = (
            airport.in_annex_i,
            of_country.get(airport.country),
            airport.code in inside or not is_limited,
        )
        return next(choice for choice in choices if choice is not None)

    return {airport.code for airport in at_home if not counts(airport)}


class Runway(Sourced):
    """One direction of a runway, from the start of its roll to its far end."""

    airport = models.ForeignKey(Airport, models.CASCADE, related_name="runways")
    name = models.CharField(max_length=10, help_text="Such as 14.")
    start_latitude = models.FloatField(validators=between(-90, 90))
    start_longitude = models.FloatField(validators=between(-180, 180))
    end_latitude = models.FloatField(validators=between(-90, 90))
    end_longitude = models.FloatField(validators=between(-180, 180))
    takeoffs_percent = models.FloatField(
        "share of take-offs, %", null=True, blank=True, validators=between(0, 100), help_text=SHARE_HELP
    )
    landings_percent = models.FloatField(
        "share of landings, %", null=True, blank=True, validators=between(0, 100), help_text=SHARE_HELP
    )

    class Meta:
        ordering = ["airport_id", "name"]
        constraints = [models.UniqueConstraint(fields=["airport", "name"], name="each_runway_once")]

    def __str__(self) -> str:
        return f"{self.name} at {self.airport_id}"

    def clean(self) -> None:
        ends = (self.start_latitude, self.start_longitude, self.end_latitude, self.end_longitude)
        if None in ends or not (airport := Airport.objects.filter(pk=self.airport_id).first()):
            return
        if fault := runway_fault(ends, airport.latitude, airport.longitude):
            raise ValidationError({"end_latitude": fault})
        others = airport.runways.exclude(name=self.name)
        for name in ("takeoffs_percent", "landings_percent"):
            if sum(getattr(each, name) or 0 for each in [self, *others]) > 100 + 1e-6:
                raise ValidationError(
                    {name: "The shares of the airport's runways would add up to over 100%."}
                )


def runway_fault(ends: tuple[float, ...], latitude: float, longitude: float) -> str:
    if ends[:2] == ends[2:]:
        return "The two ends must differ."
    for north, east in (ends[:2], ends[2:]):
        eastward = ((east - longitude + 180) % 360 - 180) * math.cos(math.radians(latitude))
        if math.hypot(north - latitude, eastward) > RUNWAY_WITHIN_DEGREES:
            return "An end lies over 20 km from the airport. Are latitude and longitude swapped?"
    return ""


class AirportAlias(Sourced):
    """A retired code, or a name that logs use. It beats the airport data's own codes."""

    code = models.CharField("code or name", max_length=terms.PLACE_LENGTH, unique=True)
    airport = models.ForeignKey(Airport, models.CASCADE, related_name="aliases")

    class Meta:
        ordering = ["code"]
        verbose_name_plural = "airport aliases"

    def __str__(self) -> str:
        return self.code

    def clean(self) -> None:
        self.code = " ".join(self.code.upper().split())


def airport_codes() -> dict[str, str]:
    """Every code that names an airport, with that airport's ICAO code."""
    airports = list(Airport.objects.values_list("code", "iata"))
    at_home = Airport.objects.with_home().filter(models.Q(is_home=True))
    local_codes = dict(at_home.exclude(local_code="").values_list("local_code", "code"))
    iata_codes = {iata: code for code, iata in airports if iata}
    icao_codes = {code: code for code, _ in airports}
    aliases = dict(AirportAlias.objects.values_list("code", "airport_id"))
    return local_codes | iata_codes | icao_codes | aliases  # the later one wins


class Cycle(Sourced):
    """The minutes in each mode of a standard LTO cycle."""

    code = models.CharField(primary_key=True, max_length=30)
    name = models.CharField(max_length=100)
    taxi_out_min = models.FloatField("taxi-out, min", validators=between(0, 120))
    takeoff_min = models.FloatField("take-off, min", validators=between(0, 30))
    climbout_min = models.FloatField("climb-out, min", validators=between(0, 30))
    approach_min = models.FloatField("approach, min", validators=between(0, 30))
    taxi_in_min = models.FloatField("taxi-in, min", validators=between(0, 120))
    assumed = models.BooleanField(default=False)
    source = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["name"]
        verbose_name = "standard cycle"

    def __str__(self) -> str:
        return self.name


class AirportTimes(Sourced):
    """An airport's own minutes for one class of aircraft. An empty one stays the standard cycle's."""

    airport = models.ForeignKey(Airport, models.CASCADE, related_name="times")
    aircraft_class = models.CharField(
        max_length=20, choices={code: name for code, name in terms.CLASSES.items() if code != terms.UNPOWERED}
    )
    taxi_out_min = models.FloatField("taxi-out, min", null=True, blank=True, validators=between(0, 120))
    takeoff_min = models.FloatField("take-off, min", null=True, blank=True, validators=between(0, 30))
    climbout_min = models.FloatField("climb-out, min", null=True, blank=True, validators=between(0, 30))
    approach_min = models.FloatField("approach, min", null=True, blank=True, validators=between(0, 30))
    taxi_in_min = models.FloatField("taxi-in, min", null=True, blank=True, validators=between(0, 120))

    class Meta:
        ordering = ["airport_id", "aircraft_class"]
        verbose_name = verbose_name_plural = "times in mode"
        constraints = [
            models.UniqueConstraint(fields=["airport", "aircraft_class"], name="times_once_a_class")
        ]

    def __str__(self) -> str:
        return f"{self.get_aircraft_class_display()} at {self.airport_id}"
