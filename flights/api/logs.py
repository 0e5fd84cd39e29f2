"""Movement logs: their upload, what they cover, and their withdrawal."""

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
from flights import jobs
from flights.api.fields import JSON_OR_FORM, PairsField, ReasonSerializer
from flights.api.movements import MovementSerializer
from flights.logs import covered
from flights.logs.reading import parse_period
from flights.logs.withdrawing import withdraw_log
from flights.models import (
    BadCell,
    Log,
)
from flights.models.airports import airport_codes
from flights.models.logs import states_of
from flights.pages.uploading import file_response
from tabular.errors import Refusal
from tasks.api import FileSerializer, JobSerializer, accepted, validated
from tasks.uploads import queue_file
from web.api import AnyAccept, rows_of
from web.paging import NewestFirst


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
        help_text=(
            'The direction, launch method or status that each word means, such as {"Weg": "departure"}.'
        ),
    )
    set = PairsField(
        required=False,
        help_text='The value of each field that has no column, such as {"movement": "lto"}.',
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
        withdraw_log(number, validated(ReasonSerializer, request.data)["reason"], caller(request))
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
