from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, parsers, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from access.api import caller
from access.roles import AIRPORT, STAFF
from engines.api import ImportingViewSet
from flights import jobs, terms
from flights.log_pages import file_response
from flights.log_reading import parse_period
from flights.models import AircraftType, Airport, AirportTimes, Log, Movement, RegisterEntry
from flights.models.airports import airport_codes
from flights.register_reading import NATIVE
from tasks.api import FileSerializer, JobSerializer, accepted, validated
from tasks.uploads import queue_file
from web.api import AnyAccept, WholeNumberFilter


def _by_registration(queryset: QuerySet, name: str, value: str) -> QuerySet:
    return queryset.filter(registration=terms.registration_key(value))


class AircraftSerializer(serializers.ModelSerializer):
    class Meta:
        model = RegisterEntry
        fields = ["id", "model", *NATIVE, "origin"]


class AircraftFilter(django_filters.FilterSet):
    registration = django_filters.CharFilter(method=_by_registration, help_text="With or without its hyphen.")

    class Meta:
        model = RegisterEntry
        fields = ["aircraft_type", "fuel"]


class Aircraft(ImportingViewSet):
    """The register: what carried a registration between two days."""

    queryset = RegisterEntry.objects.all()
    serializer_class = AircraftSerializer
    filterset_class = AircraftFilter
    search_fields = ["registration", "model", "engine"]
    import_kind = "import_register"


class TypeSerializer(serializers.ModelSerializer):
    class Meta:
        model = AircraftType
        fields = [*jobs.TYPES.columns, "origin"]


class Types(ImportingViewSet):
    """Aircraft types, with their default engines."""

    queryset = AircraftType.objects.all()
    serializer_class = TypeSerializer
    filterset_fields = ["aircraft_class"]
    search_fields = ["designator", "name"]
    import_kind = "import_types"


class TimesSerializer(serializers.ModelSerializer):
    class Meta:
        model = AirportTimes
        fields = jobs.TIMES.columns[1:]


class AirportSerializer(serializers.ModelSerializer):
    is_home = serializers.BooleanField()
    times = TimesSerializer(many=True)

    class Meta:
        model = Airport
        fields = [*jobs.AIRPORTS.columns, "is_home", "times"]


class AirportFilter(django_filters.FilterSet):
    is_home = django_filters.BooleanFilter()

    class Meta:
        model = Airport
        fields = ["country", "iata"]


class Airports(ImportingViewSet):
    """Airports, with their own times in mode. An airport's token sees that airport alone."""

    queryset = Airport.objects.with_home().prefetch_related("times")
    serializer_class = AirportSerializer
    filterset_class = AirportFilter
    search_fields = ["code", "iata", "name", "city"]
    import_kind = "import_airports"

    def get_queryset(self) -> QuerySet[Airport]:
        own = caller(self.request).airport
        return self.queryset.filter(code=own) if own else self.queryset.all()


class LogSerializer(serializers.ModelSerializer):
    warnings = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = Log
        exclude = ["after_movement", "last_movement"]


class LogUploadSerializer(FileSerializer):
    airport = serializers.CharField(
        max_length=8, allow_blank=True, default="", help_text="Whose own log this is."
    )
    period = serializers.CharField(allow_blank=True, default="", help_text="Such as 2024-01-01..2024-03-31.")
    on_overlap = serializers.ChoiceField(Log.Overlap.values, allow_blank=True, default="")
    preview = serializers.BooleanField(default=False, help_text="Only check the file, and store nothing.")


def own_airport(request: Request, named: str) -> str:
    own = caller(request).airport
    if own and named and airport_codes().get(named.upper()) != own:
        raise exceptions.PermissionDenied(f"This caller speaks for {own} alone.")
    return own or named


class Logs(viewsets.ReadOnlyModelViewSet):
    """Movement logs. An airport sees its own."""

    readers = writers = (STAFF, AIRPORT)
    queryset = Log.objects.all()
    serializer_class = LogSerializer
    parser_classes = [parsers.MultiPartParser]
    filterset_fields = {"airport": ["exact"], "sha256": ["exact"], "first_day": ["lte"], "last_day": ["gte"]}

    def get_queryset(self) -> QuerySet[Log]:
        return Log.objects.seen_by(caller(self.request))

    @extend_schema(request=LogUploadSerializer, responses={202: JobSerializer})
    def create(self, request: Request) -> Response:
        """Queues the import of a log. Follow the job to learn what came of it."""
        given = validated(LogUploadSerializer, request.data)
        given["airport"] = own_airport(request, given["airport"])
        if given["period"]:
            parse_period(given["period"])
        kind, verb = (jobs.PREVIEW, "Check") if given.pop("preview") else (jobs.IMPORT, "Import")
        return accepted(queue_file(kind, verb, caller(request), **given))

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True, content_negotiation_class=AnyAccept)
    def file(self, request: Request, pk: str) -> HttpResponse:
        """The file as it is kept: without the columns that were not read."""
        return file_response(self.get_object())


class MovementSerializer(serializers.ModelSerializer):
    time = serializers.CharField(allow_blank=True)
    aircraft_class = serializers.CharField(allow_blank=True)

    class Meta:
        model = Movement
        exclude = ["minute_of_day"]


class MovementFilter(django_filters.FilterSet):
    log = WholeNumberFilter(method="in_log")
    airport = django_filters.CharFilter(
        method="at_airport", help_text="An ICAO code; of a whole flight, its origin."
    )
    date_from = django_filters.DateFilter(method="within")
    date_to = django_filters.DateFilter(method="within")
    registration = django_filters.CharFilter(method=_by_registration)

    class Meta:
        model = Movement
        fields = ["movement", "aircraft_type"]

    def in_log(self, queryset: QuerySet, name: str, value: int) -> QuerySet:
        return queryset & Log.objects.filter(pk=value).movements()

    def at_airport(self, queryset: QuerySet, name: str, value: str) -> QuerySet:
        return queryset & Log.objects.filter(coverage__airport=value).movements().filter(airport=value)

    def within(self, queryset: QuerySet, name: str, day: Any) -> QuerySet:
        logs, rows = (
            ("last_day__gte", "date__gte") if name == "date_from" else ("first_day__lte", "date__lte")
        )
        return queryset & Log.objects.filter(**{logs: day}).movements().filter(**{rows: day})


class Movements(viewsets.ReadOnlyModelViewSet):
    """The logs' rows, the replaced and withdrawn ones too. A run's `flights` report has what counts."""

    readers = (STAFF, AIRPORT)
    queryset = Movement.objects.all()
    serializer_class = MovementSerializer
    filterset_class = MovementFilter

    def get_queryset(self) -> QuerySet[Movement]:
        who = caller(self.request)
        return self.queryset.all() if who.role == STAFF else Log.objects.seen_by(who).movements()
