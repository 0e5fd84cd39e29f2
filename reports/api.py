import json
from dataclasses import replace
from typing import Any

import django_filters
import pandas as pd
from django.db.models import QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import parsers, serializers, views, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from access.api import caller
from access.roles import EVERY_ROLE, STAFF
from flights.api.logs import own_airport
from flights.logs.layouts import FLIGHT_COLUMNS, MOVEMENT_COLUMNS
from flights.logs.reading import LogOptions
from flights.models import Log
from inventory import jobs
from inventory.models import Proposal, Run
from inventory.runs.estimating import estimate
from inventory.runs.staleness import changes_since
from reports import jobs as report_jobs
from reports import tables
from reports.checks.listing import findings_of, frozen_in
from reports.choosing import numbered
from reports.downloads import REPORTS_OF, report_response
from reports.feeds import RunFindingSerializer
from reports.formats import MEDIA_TYPES, NETCDF, formats_of
from reports.proposing import propose
from reports.publishing import publish
from tabular.errors import BadRows
from tabular.files import File
from tabular.table import Conventions
from tabular.writing import to_json
from tasks.api import JobSerializer, accepted, validated
from tasks.models import Job
from web.api import AnyAccept, rows_of
from web.filtering import WholeNumberFilter
from web.paging import NewestFirst

ESTIMATED_FLIGHTS = 1000
COLUMNS = list(dict.fromkeys([*MOVEMENT_COLUMNS, *FLIGHT_COLUMNS]))
ROWS = {"type": "array", "items": {"type": "object"}}


class RunSerializer(serializers.ModelSerializer):
    """`logs` and `warnings` are given to staff alone."""

    logs = serializers.PrimaryKeyRelatedField(many=True, required=False, queryset=Log.objects.all())
    warnings = serializers.ListField(child=serializers.CharField(), required=False)
    versions = serializers.DictField(child=serializers.CharField())
    published_at = serializers.DateTimeField(source="publication.published_at", allow_null=True, default=None)
    is_stale = serializers.SerializerMethodField()
    reports = serializers.SerializerMethodField()

    class Meta:
        model = Run
        fields = [
            "id",
            "year",
            "airport",
            "created_at",
            "published_at",
            "is_stale",
            "versions",
            "reports",
            "logs",
            "warnings",
        ]

    def to_representation(self, run: Run) -> dict[str, Any]:
        shown = super().to_representation(run)
        if caller(self.context["request"]).role != STAFF:
            del shown["logs"], shown["warnings"]
        return shown

    def get_is_stale(self, run: Run) -> bool:
        if "since" not in self.context:
            self.context["since"] = changes_since(rows_of(self))
        return bool(self.context["since"][run.pk])

    def get_reports(self, run: Run) -> dict[str, str]:
        request = self.context["request"]
        names = REPORTS_OF[caller(request).role]
        return {
            name: request.build_absolute_uri(reverse("api:run-report", args=[run.pk, name])) for name in names
        }


class RunFilter(django_filters.FilterSet):
    year = WholeNumberFilter()

    class Meta:
        model = Run
        fields = ["year"]


class OptionsSerializer(serializers.Serializer):
    separate_circuits = serializers.BooleanField(required=False)
    full_throttle_climb = serializers.BooleanField(required=False)
    calibrated = serializers.BooleanField(required=False)
    operational = serializers.BooleanField(required=False)


class NewRunSerializer(OptionsSerializer):
    year = serializers.IntegerField(min_value=1950, max_value=2100)
    fill_gaps = serializers.BooleanField(required=False)


class ProposedNoteSerializer(serializers.Serializer):
    note = serializers.CharField(max_length=5000)


class ProposalSerializer(serializers.ModelSerializer):
    class Meta:
        model = Proposal
        fields = ["run", "note", "proposed_by", "proposed_at"]


class NoteSerializer(ProposedNoteSerializer):
    strict = serializers.BooleanField(default=False, help_text="Refuse while a serious finding is open.")


class PublishedRunSerializer(RunSerializer):
    checks = serializers.SerializerMethodField()

    class Meta(RunSerializer.Meta):
        fields = [*RunSerializer.Meta.fields, "checks"]

    @extend_schema_field(RunFindingSerializer(many=True))
    def get_checks(self, run: Run) -> list[dict[str, Any]]:
        return [finding.for_programs() for finding in frozen_in(run.publication)]


class PreviousSerializer(serializers.Serializer):
    previous = serializers.IntegerField(min_value=1, max_value=2**31)


class Runs(viewsets.ReadOnlyModelViewSet):
    """Complete runs; for a feed reader, the published ones. An airport also sees its provisional ones."""

    readers, writers = EVERY_ROLE, (STAFF,)
    only_reading = ("verify", "compare")
    queryset = Run.objects.all()
    serializer_class = RunSerializer
    filterset_class = RunFilter
    pagination_class = NewestFirst

    def get_queryset(self) -> QuerySet[Run]:
        return (
            Run.of_every_kind.seen_by(caller(self.request))
            .select_related("publication")
            .prefetch_related("logs")
        )

    @extend_schema(request=NewRunSerializer, responses={202: JobSerializer})
    def create(self, request: Request) -> Response:
        """Queues a run. For staff. Once the job is done, its result names the run."""
        return accepted(jobs.start_run(by=caller(request), **validated(NewRunSerializer, request.data)))

    @extend_schema(
        parameters=[
            OpenApiParameter("name", str, OpenApiParameter.PATH, enum=list(REPORTS_OF[STAFF])),
            OpenApiParameter("format", str, enum=list(MEDIA_TYPES), default="json"),
        ],
        responses={
            (200, "application/json"): ROWS,
            (200, "text/csv"): OpenApiTypes.STR,
            (200, MEDIA_TYPES["geojson"]): OpenApiTypes.OBJECT,
            (200, MEDIA_TYPES["xlsx"]): OpenApiTypes.BINARY,
            (200, MEDIA_TYPES["parquet"]): OpenApiTypes.BINARY,
            (200, MEDIA_TYPES[NETCDF]): OpenApiTypes.BINARY,
            202: JobSerializer,
        },
    )
    @action(detail=True, url_path="reports/(?P<name>[a-z_]+)", content_negotiation_class=AnyAccept)
    def report(self, request: Request, pk: str, name: str) -> HttpResponseBase:
        """A report, unrounded. `flights` is for staff. An airport gets its own `airports` and `ledger`.

        A large run's `gridded`, `territory` and `altitude_grid` are made by a job. Ask again when it is done.
        """
        run, default = self.get_object(), "csv" if "text/csv" in request.headers.get("Accept", "") else "json"
        if not (formats := formats_of(name)):
            raise Http404("There is no such report.")
        if (
            chosen := request.query_params.get("format", formats[0] if len(formats) == 1 else default)
        ) not in formats:
            raise serializers.ValidationError({"format": f"Must be one of {', '.join(formats)}."})
        answer = report_response(run, name, chosen, caller(request))
        return accepted(answer) if isinstance(answer, Job) else answer

    @extend_schema(request=NoteSerializer, responses=PublishedRunSerializer)
    @action(detail=True, methods=["post"])
    def publish(self, request: Request, pk: str) -> Response:
        """Publishes the run, which cannot be undone, and gives the findings of its checks. For approvers.

        Where a second person must approve, another person must have proposed the run with the same note.
        """
        publish(self.get_object(), by=caller(request), **validated(NoteSerializer, request.data))
        return Response(PublishedRunSerializer(self.get_object(), context={"request": request}).data)

    @extend_schema(request=ProposedNoteSerializer, responses=ProposalSerializer)
    @action(detail=True, methods=["post"])
    def propose(self, request: Request, pk: str) -> Response:
        """Asks the approvers to publish the run. For compilers and approvers."""
        run, note = self.get_object(), validated(ProposedNoteSerializer, request.data)["note"]
        proposal = propose(run, note, findings_of(run), caller(request), request._request)
        return Response(ProposalSerializer(proposal).data)

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(detail=True, methods=["post"])
    def verify(self, request: Request, pk: str) -> Response:
        """Queues a recomputation from the run's record. The job fails if anything differs. For staff."""
        return accepted(report_jobs.start_verification(self.get_object(), caller(request).name))

    @extend_schema(request=PreviousSerializer, responses={202: JobSerializer})
    @action(detail=True, methods=["post"])
    def compare(self, request: Request, pk: str) -> Response:
        """Queues a comparison with a previous run. The job's result has its rows. For staff."""
        latest, previous = self.get_object(), validated(PreviousSerializer, request.data)["previous"]
        return accepted(report_jobs.start_comparison(numbered(previous), latest, caller(request).name))


@extend_schema_field(
    {
        "type": "object",
        "required": ["date"],
        "properties": {
            column: {"oneOf": [{"type": "string", "nullable": True}, {"type": "number"}]}
            for column in COLUMNS
        },
        "additionalProperties": False,
    }
)
class FlightField(serializers.DictField):
    child = serializers.CharField(allow_null=True, allow_blank=True, max_length=200)

    def to_internal_value(self, data: Any) -> Any:
        flight = super().to_internal_value(data)
        if unknown := flight.keys() - COLUMNS:
            raise serializers.ValidationError(f"{min(unknown)!r} is not a column of a movement log.")
        if not flight.get("date"):  # a file's empty row would be passed over
            raise serializers.ValidationError({"date": "This field is required."})
        return {name: " ".join((value or "").split()) for name, value in flight.items()}


class EstimatedReportField(serializers.ChoiceField):
    def to_internal_value(self, data: Any) -> Any:
        if data == "checks":
            raise serializers.ValidationError(tables.NO_CHECKS_IN_ESTIMATES)
        return super().to_internal_value(data)


class EstimateSerializer(OptionsSerializer):
    flights = serializers.ListField(
        child=FlightField(allow_empty=False), min_length=1, max_length=ESTIMATED_FLIGHTS
    )
    report = EstimatedReportField(tables.FOR_ESTIMATES, default="flights")
    airport = serializers.CharField(max_length=8, allow_blank=True, default="")
    keep_duplicates = serializers.BooleanField(
        default=False, help_text="Count flights that repeat another, such as code-shares."
    )


class Estimate(views.APIView):
    writers = EVERY_ROLE
    only_reading = ("post",)
    parser_classes = [parsers.JSONParser]

    @extend_schema(
        request=EstimateSerializer,
        responses={
            200: {
                "type": "object",
                "properties": {"rows": ROWS, "warnings": {"type": "array", "items": {"type": "string"}}},
            }
        },
        examples=[
            OpenApiExample(
                "One flight",
                {
                    "flights": [
                        {
                            "date": "2024-06-01",
                            "origin": "LSZH",
                            "destination": "EGLL",
                            "aircraft_type": "A320",
                        }
                    ]
                },
                request_only=True,
            )
        ],
    )
    def post(self, request: Request) -> HttpResponse:
        """A report for a few flights, given with the columns of a movement log. Nothing is stored.

        `line` is a flight's place in the list, from 1.
        """
        given = validated(EstimateSerializer, request.data)
        name, airport = given.pop("report"), own_airport(request, given.pop("airport"))
        file = File("The list of flights", pd.DataFrame(given.pop("flights")).to_csv(index=False).encode())
        options = LogOptions(
            airport, conventions=Conventions(decimal_mark="."), keep_duplicates=given.pop("keep_duplicates")
        )
        try:
            estimated = estimate(file, options, **given)
        except BadRows as bad:
            raise BadRows(
                file.name, (replace(problem, line=problem.line - 1) for problem in bad.problems)
            ) from bad
        table = tables.of_estimate(name, estimated)
        if "line" in table:
            table["line"] -= 1
        rows, warnings = to_json(table).decode(), json.dumps(estimated.warnings)
        return HttpResponse(f'{{"rows": {rows}, "warnings": {warnings}}}', content_type="application/json")
