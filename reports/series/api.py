"""The series and the submissions, for programs."""

import hashlib
import json
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils.cache import get_conditional_response
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, views, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from access.api import caller
from access.roles import READER, STAFF
from engines.api import ImportingViewSet
from inventory.models import EnteredRow, Outline, Submission
from reports.formats import MEDIA_TYPES, formats_of
from reports.publishing import NotAllowed
from reports.series import building, submitting
from reports.series.files import as_file
from reports.series.jobs import start_submission
from reports.units import unit_of
from tasks.api import JobSerializer, accepted, validated
from web.api import AnyAccept

FILES = {(200, "application/json"): OpenApiTypes.OBJECT, (200, "text/csv"): OpenApiTypes.STR}


class EnteredRowSerializer(serializers.ModelSerializer):
    class Meta:
        model = EnteredRow
        fields = ["id", "year", "nfr_code", "cells", "source"]


class EnteredRows(ImportingViewSet):
    """Rows of Annex I for the years that have no run. The import takes an Annex I workbook too. For staff."""

    readers = (STAFF,)
    queryset = EnteredRow.objects.all()
    serializer_class = EnteredRowSerializer
    filterset_fields = ["year"]
    import_kind = "import_series"


class OutlineSerializer(serializers.ModelSerializer):
    class Meta:
        model = Outline
        fields = ["id", "name", "uploaded_by", "uploaded_at"]


class Outlines(ImportingViewSet):
    """GeoJSON outlines for the total by territory. The newest counts. For staff."""

    readers = (STAFF,)
    queryset = Outline.objects.defer("wkb")
    serializer_class = OutlineSerializer
    filterset_fields = ["name"]
    import_kind = "import_outline"


class SeriesFile(views.APIView):
    readers = (STAFF,)
    content_negotiation_class = AnyAccept

    @extend_schema(
        operation_id="series_retrieve",
        parameters=[
            OpenApiParameter("name", str, OpenApiParameter.PATH, enum=list(building.TITLES)),
            OpenApiParameter("ending", str, OpenApiParameter.PATH, enum=["json", "csv", "xlsx"]),
        ],
        responses=FILES | {(200, "application/json"): {"type": "array", "items": {"type": "object"}}},
    )
    def get(self, request: Request, year: int, name: str, ending: str) -> HttpResponse:
        """The series up to a year, as it is now. For staff."""
        if name not in building.TITLES or ending not in formats_of(name) or year > 2100:
            raise Http404("There is no such series in this format.")
        return HttpResponse(as_file(name, building.Series(year).table(name), ending), MEDIA_TYPES[ending])


class SubmissionSerializer(serializers.ModelSerializer):
    runs = serializers.DictField(
        child=serializers.IntegerField(), help_text="The published runs in it, by year."
    )
    tables = serializers.SerializerMethodField()

    class Meta:
        model = Submission
        fields = ["id", "year", "note", "proposed_at", "published_at", "runs", "tables"]

    def get_tables(self, submission: Submission) -> dict[str, str]:
        absolute = self.context["request"].build_absolute_uri
        return {
            name: absolute(reverse("api:submission_file", args=[submission.pk, name, "json"]))
            for name in submission.tables
        }


class NewSubmissionSerializer(serializers.Serializer):
    year = serializers.IntegerField(min_value=1950, max_value=2100)
    note = serializers.CharField(max_length=5000)
    publish = serializers.BooleanField(default=False, help_text="Or else it waits for an approver.")


def _seen_by(request: Request) -> QuerySet[Submission]:
    return Submission.objects.all() if caller(request).role == STAFF else Submission.published()


class Submissions(viewsets.ReadOnlyModelViewSet):
    """Whole submissions. A feed reader sees the published ones."""

    readers, writers = (STAFF, READER), (STAFF,)
    queryset = Submission.objects.all()
    serializer_class = SubmissionSerializer
    filterset_fields = ["year"]

    def get_queryset(self) -> QuerySet[Submission]:
        return _seen_by(self.request)

    @extend_schema(request=NewSubmissionSerializer, responses={202: JobSerializer})
    def create(self, request: Request) -> Response:
        """Queues the freezing of a submission. For compilers and approvers."""
        given, by = validated(NewSubmissionSerializer, request.data), caller(request)
        if given["publish"] and (reason := submitting.why_not_by(by, by.person)):
            raise NotAllowed(reason)
        return accepted(start_submission(given["year"], given["note"], by, given["publish"]))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def publish(self, request: Request, pk: str) -> Response:
        """Publishes a frozen submission, which cannot be undone. For approvers."""
        submitting.publish(submission := self.get_object(), caller(request))
        return Response(self.get_serializer(submission).data)


class SubmissionFile(views.APIView):
    readers = (STAFF, READER)
    content_negotiation_class = AnyAccept

    @extend_schema(
        operation_id="submission_files_retrieve",
        parameters=[
            OpenApiParameter("name", str, OpenApiParameter.PATH, enum=list(submitting.TITLES)),
            OpenApiParameter("ending", str, OpenApiParameter.PATH, enum=["json", "csv", "xlsx", "geojson"]),
        ],
        responses=FILES | {304: None},
    )
    def get(self, request: Request, number: int, name: str, ending: str) -> HttpResponseBase:
        """A frozen table of a submission."""
        return feed_of(_seen_by(request).filter(pk=min(number, 2**31)).first(), name, ending, request)


def feed_of(submission: Submission | None, name: str, ending: str, request: Request) -> HttpResponseBase:
    if not submission or name not in submission.tables or ending not in formats_of(name):
        raise Http404("No published submission has this table in this format.")
    table = submitting.table_of(submission, name)
    if ending == "json":
        provenance: dict[str, Any] = dict(SubmissionSerializer(submission, context={"request": request}).data)
        del provenance["tables"]
        body = {
            "year": submission.year,
            "report": name,
            "title": submitting.TITLES[name],
            "note": " ".join(submission.tables[name]["notes"]),
            "units": {column: unit for column in table if (unit := unit_of(column))},
            "provenance": provenance,
            "rows": [{column: row[column] for column in table} for row in submission.tables[name]["rows"]],
        }
        content = json.dumps(body, ensure_ascii=False).encode()
    else:
        content = as_file(name, table, ending, submission)
    tag = f'"s{submission.pk}-{hashlib.sha256(content).hexdigest()[:32]}"'
    response = HttpResponse(
        content, MEDIA_TYPES[ending], headers={"ETag": tag, "Cache-Control": "private, no-cache"}
    )
    return get_conditional_response(request._request, tag, response=response) or response
