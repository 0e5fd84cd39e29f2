import datetime as dt
from typing import Any

import django_filters
import msgspec
from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import exceptions, parsers, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from access.api import caller
from access.roles import AIRPORT, STAFF
from engines.api import ImportingViewSet, SourcedFilter, SourcedSerializer
from flights import jobs, terms
from flights.logs import covered
from flights.logs.reading import parse_period
from flights.logs.withdrawing import OnlyStaffMay, withdraw_log
from flights.models import (
    AircraftType,
    Airport,
    AirportTimes,
    BadCell,
    Log,
    Movement,
    RegisterEntry,
    RegisterImport,
)
from flights.models.airports import airport_codes
from flights.models.logs import states_of
from flights.models.withdrawals import LONGEST_REASON
from flights.pages.uploading import file_response
from flights.register.reading import NATIVE
from flights.register.withdrawing import withdraw_register
from tabular.errors import Refusal
from tasks.api import FileSerializer, JobSerializer, accepted, validated
from tasks.uploads import queue_file
from web.api import AnyAccept, rows_of
from web.filtering import WholeNumberFilter, YesOrNoFilter
from web.paging import NewestFirst

JSON_OR_FORM = [parsers.JSONParser, parsers.FormParser, parsers.MultiPartParser]


def _by_registration(queryset: QuerySet, name: str, value: str) -> QuerySet:
    return queryset.filter(registration=terms.registration_key(value))


class AircraftSerializer(SourcedSerializer):
    class Meta:
        model = RegisterEntry
        fields = list(dict.fromkeys(["id", "model", *NATIVE, "aircraft_class", "engine_kind", "provenance"]))


class AircraftFilter(SourcedFilter):
    registration = django_filters.CharFilter(method=_by_registration, help_text="With or without its hyphen.")

    class Meta:
        model = RegisterEntry
        fields = ["aircraft_type", "fuel"]


class RegisterFileSerializer(FileSerializer):
    as_of = serializers.DateField(
        required=False, help_text="The day on which FOCA's or the FAA's files were exported."
    )

    def validate_as_of(self, day: dt.date) -> str:
        return day.isoformat()


@extend_schema_view(import_file=extend_schema(request=RegisterFileSerializer))
class Aircraft(ImportingViewSet):
    """The register. An entry says which aircraft had a registration, and from when to when."""

    queryset = RegisterEntry.objects.all()
    serializer_class = AircraftSerializer
    filterset_class = AircraftFilter
    search_fields = ["registration", "model", "engine"]
    import_kind = "import_register"
    import_serializer = RegisterFileSerializer


class ReasonSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=LONGEST_REASON, help_text="What was wrong.")


class RegisterImportSerializer(serializers.ModelSerializer):
    withdrawal_warnings = serializers.ListField(
        child=serializers.CharField(), help_text="The registrations in which staff's later edits were kept."
    )

    class Meta:
        model = RegisterImport
        fields = [
            "id",
            "file_name",
            "source",
            "as_of",
            "summary",
            "imported_at",
            "imported_by",
            "withdrawn_at",
            "withdrawn_by",
            "withdrawal_reason",
            "withdrawal_warnings",
        ]


class RegisterImports(viewsets.ReadOnlyModelViewSet):
    """Imports of the register. Release 0.1.0 kept no record of its imports, so those are not listed."""

    readers = writers = (STAFF,)
    queryset = RegisterImport.objects.defer("journal")
    serializer_class = RegisterImportSerializer
    filterset_fields = ["source"]
    pagination_class = NewestFirst

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"], parser_classes=JSON_OR_FORM)
    def withdraw(self, request: Request, pk: str) -> Response:
        """Leaves the register as it was before this import. Staff's later edits are kept."""
        number = self.get_object().pk
        withdraw_register(number, validated(ReasonSerializer, request.data)["reason"], caller(request).name)
        return Response(self.get_serializer(self.get_object()).data)


class AircraftTypeSerializer(SourcedSerializer):
    class Meta:
        model = AircraftType
        fields = [*jobs.TYPES.columns, "provenance"]


class AircraftTypeFilter(SourcedFilter):
    class Meta:
        model = AircraftType
        fields = ["aircraft_class"]


class Types(ImportingViewSet):
    """Aircraft types, with their default engines."""

    queryset = AircraftType.objects.all()
    serializer_class = AircraftTypeSerializer
    filterset_class = AircraftTypeFilter
    search_fields = ["designator", "name"]
    import_kind = "import_types"


class TimesSerializer(serializers.ModelSerializer):
    class Meta:
        model = AirportTimes
        fields = jobs.TIMES.columns[1:]


class AirportSerializer(SourcedSerializer):
    is_home = serializers.BooleanField()
    times = TimesSerializer(many=True)

    class Meta:
        model = Airport
        fields = [*jobs.AIRPORTS.columns, "is_home", "provenance", "times"]


class AirportFilter(SourcedFilter):
    is_home = YesOrNoFilter()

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
    state = serializers.SerializerMethodField(help_text="counted, partly_replaced, replaced or withdrawn.")
    cancelled_flights = serializers.IntegerField(source="cancelled")
    warnings = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = Log
        fields = [
            "id",
            "file_name",
            "sha256",
            "airport",
            "layout",
            "whole_flights",
            "first_day",
            "last_day",
            "rows",
            "cancelled_flights",
            "skipped_rows",
            "stray_rows",
            "keeps_duplicates",
            "state",
            "on_overlap",
            "warnings",
            "imported_at",
            "imported_by",
            "withdrawn_at",
            "withdrawn_by",
            "withdrawal_reason",
        ]

    def get_state(self, log: Log) -> str:
        if "states" not in self.context:
            self.context["states"] = states_of(rows_of(self))
        return self.context["states"][log.pk].replace(" ", "_")


class BadCellSerializer(serializers.ModelSerializer):
    class Meta:
        model = BadCell
        fields = ["sheet", "line", "column", "value", "reason"]


class MovementSerializer(serializers.ModelSerializer):
    time = serializers.CharField(allow_blank=True)
    aircraft_class = serializers.CharField(allow_blank=True)

    class Meta:
        model = Movement
        fields = [
            "id",
            "log",
            "line",
            "date",
            "time",
            "airport",
            "movement",
            "other_airport",
            "airline",
            "registration",
            "aircraft_type",
            "aircraft_class",
            "engine",
            "engine_count",
            "count",
            "airborne_min",
            "taxi_out_min",
            "taxi_in_min",
            "taxi_cycle_min",
            "service",
            "scope",
        ]


class ClaimSerializer(serializers.Serializer):
    airport = serializers.CharField(allow_blank=True)
    first_day = serializers.DateField()
    last_day = serializers.DateField()
    start_minute = serializers.IntegerField(help_text="Of the first day, in local time.")
    end_minute = serializers.IntegerField(help_text="Of the last day, and not included. 1440 is midnight.")
    has_departures = serializers.BooleanField()
    has_arrivals = serializers.BooleanField()
    has_circuits = serializers.BooleanField()
    is_declared = serializers.BooleanField(help_text="The sender named the period.")


class LogFilter(django_filters.FilterSet):
    date_from = django_filters.DateFilter(
        "last_day", "gte", help_text="Only logs that cover this day or a later one."
    )
    date_to = django_filters.DateFilter(
        "first_day", "lte", help_text="Only logs that cover this day or an earlier one."
    )

    class Meta:
        model = Log
        fields = ["airport", "sha256"]


@extend_schema_field(OpenApiTypes.STR)
class PairsField(serializers.CharField):
    """A JSON object of texts, within a form."""

    def to_internal_value(self, data: Any) -> Any:
        try:
            pairs = msgspec.json.decode(super().to_internal_value(data), type=dict[str, str])
        except msgspec.DecodeError:
            raise serializers.ValidationError('Give a JSON object of texts, such as {"a": "b"}.') from None
        if not "".join([*pairs, *pairs.values()]).isprintable():
            raise serializers.ValidationError("Control characters are not allowed.")
        return pairs


class LogUploadSerializer(FileSerializer):
    airport = serializers.CharField(
        max_length=8, allow_blank=True, default="", help_text="The code of the airport whose own log this is."
    )
    period = serializers.CharField(allow_blank=True, default="", help_text="Such as 2024-01-01..2024-03-31.")
    on_overlap = serializers.ChoiceField(Log.Overlap.values, allow_blank=True, default="")
    preview = serializers.BooleanField(default=False, help_text="Only check the file, and store nothing.")
    columns = PairsField(
        required=False, help_text='The header of the column for each field, such as {"date": "Tag"}.'
    )
    words = PairsField(
        required=False,
        help_text='The movement that each word of the file means, such as {"Weg": "departure"}.',
    )
    utc = serializers.BooleanField(
        default=False, help_text="Read the times as UTC, although the file does not say so."
    )
    skip_bad_rows = serializers.BooleanField(
        default=False, help_text="Leave out the bad rows, and import the rest."
    )
    keep_duplicates = serializers.BooleanField(
        default=False, help_text="Count rows that repeat another, such as code-shares."
    )

    def validate_period(self, period: str) -> str:
        try:
            if period:
                parse_period(period)
        except Refusal as refusal:
            raise serializers.ValidationError(str(refusal)) from refusal
        return period


def own_airport(request: Request, named: str) -> str:
    own = caller(request).airport
    if own and named and airport_codes().get(named.upper()) != own:
        raise exceptions.PermissionDenied(f"This account or token may act only for {own}.")
    return own or named


class Logs(viewsets.ReadOnlyModelViewSet):
    """Movement logs. An airport sees its own."""

    readers = writers = (STAFF, AIRPORT)
    queryset = Log.objects.all()
    serializer_class = LogSerializer
    parser_classes = [parsers.MultiPartParser]
    filterset_class = LogFilter
    pagination_class = NewestFirst

    def get_queryset(self) -> QuerySet[Log]:
        return Log.objects.seen_by(caller(self.request))

    @extend_schema(request=LogUploadSerializer, responses={202: JobSerializer})
    def create(self, request: Request) -> Response:
        """Queues the import of a log. Read the job to get the result."""
        given = validated(LogUploadSerializer, request.data)
        given["airport"] = own_airport(request, given["airport"])
        kind = jobs.PREVIEW if given.pop("preview") else jobs.IMPORT
        return accepted(queue_file(kind, jobs.VERBS[kind], caller(request), **given))

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"], parser_classes=JSON_OR_FORM)
    def withdraw(self, request: Request, pk: str) -> Response:
        """New runs no longer count the log. An airport may withdraw what it sent, until it is published."""
        number = self.get_object().pk
        try:
            withdraw_log(number, validated(ReasonSerializer, request.data)["reason"], caller(request))
        except OnlyStaffMay as refusal:
            raise exceptions.PermissionDenied(str(refusal)) from refusal
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True, content_negotiation_class=AnyAccept)
    def file(self, request: Request, pk: str) -> HttpResponse:
        """The log's file as it is stored, without the columns that were not read."""
        return file_response(self.get_object())

    @extend_schema(responses=BadCellSerializer(many=True))
    @action(detail=True, url_path="bad-rows", pagination_class=None, filter_backends=[])
    def bad_rows(self, request: Request, pk: str) -> Response:
        """The bad rows that were left out of this log, each with its reason."""
        return Response(BadCellSerializer(self.get_object().bad_cells, many=True).data)

    @extend_schema(responses=ClaimSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=[])
    def coverage(self, request: Request, pk: str) -> Response:
        """The days and directions that the log really covers, whether or not it was replaced later."""
        claims = [period for period in covered.periods_of(self.get_object()) if period.is_claim]
        return Response(ClaimSerializer(claims, many=True).data)

    @extend_schema(responses=MovementSerializer(many=True))
    @action(detail=True, url_path="stray-rows", pagination_class=None, filter_backends=[])
    def stray_rows(self, request: Request, pk: str) -> Response:
        """The movements on days that the log does not cover. They count all the same."""
        return Response(MovementSerializer(covered.stray_movements(self.get_object()), many=True).data)


class MovementFilter(django_filters.FilterSet):
    log = WholeNumberFilter(method="in_log")
    airport = django_filters.CharFilter(
        method="at_airport", help_text="An ICAO code. For a whole flight, this is its origin."
    )
    date_from = django_filters.DateFilter(method="from_day")
    date_to = django_filters.DateFilter(method="to_day")
    registration = django_filters.CharFilter(method=_by_registration)

    class Meta:
        model = Movement
        fields = ["movement", "aircraft_type"]

    def in_log(self, queryset: QuerySet, name: str, value: int) -> QuerySet:
        return queryset & Log.objects.filter(pk=value).movements()

    def at_airport(self, queryset: QuerySet, name: str, value: str) -> QuerySet:
        return queryset & Log.objects.filter(coverage__airport=value).movements().filter(airport=value)

    def from_day(self, queryset: QuerySet, name: str, day: dt.date) -> QuerySet:
        return queryset & Log.objects.filter(last_day__gte=day).movements().filter(date__gte=day)

    def to_day(self, queryset: QuerySet, name: str, day: dt.date) -> QuerySet:
        return queryset & Log.objects.filter(first_day__lte=day).movements().filter(date__lte=day)


class Movements(viewsets.ReadOnlyModelViewSet):
    """All rows of the logs, even replaced and withdrawn ones. A run's `flights` report lists what counts."""

    readers = (STAFF, AIRPORT)
    queryset = Movement.objects.all()
    serializer_class = MovementSerializer
    filterset_class = MovementFilter

    def get_queryset(self) -> QuerySet[Movement]:
        who = caller(self.request)
        return self.queryset.all() if who.role == STAFF else Log.objects.seen_by(who).movements()
