"""Published runs for other programs: one stable address for each year and report."""

import hashlib
import json
from typing import Any

import django_filters
from django.http import Http404, HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils.cache import get_conditional_response
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import mixins, serializers, views, viewsets
from rest_framework.request import Request

from access.roles import READER, STAFF
from inventory.models import Publication, Submission
from reports import tables
from reports.checks.finding import table_of
from reports.checks.listing import frozen_in
from reports.formats import MEDIA_TYPES, written
from reports.series import submitting
from reports.series.api import feed_of
from reports.units import unit_of
from tabular.writing import plain_rows
from web.api import AnyAccept
from web.filtering import WholeNumberFilter

FORMATS = ("json", "csv", "geojson")
NOTES = {name: report.note for name, report in tables.OF_SUMS.items()} | {
    "checks": "The findings as they were at publication, with the notes that acknowledge them."
}


class RunFindingSerializer(serializers.Serializer):
    check = serializers.CharField()
    severity = serializers.CharField(help_text="`serious` or `note`.")
    airport = serializers.CharField(allow_blank=True)
    month = serializers.IntegerField(allow_null=True)
    flights = serializers.IntegerField(allow_null=True)
    fuel_kg = serializers.FloatField(allow_null=True)
    message = serializers.CharField()
    note = serializers.CharField(allow_blank=True, help_text="With which staff acknowledged the finding.")


class PublicationSerializer(serializers.ModelSerializer):
    year = serializers.IntegerField(source="run.year")
    supersedes = serializers.IntegerField(source="supersedes.run_id", allow_null=True, default=None)
    superseded_by = serializers.IntegerField(source="superseded_by.run_id", allow_null=True, default=None)
    versions = serializers.DictField(source="run.versions", child=serializers.CharField())
    checks = serializers.SerializerMethodField(help_text="Null if they were not recorded.")
    reports = serializers.SerializerMethodField(
        help_text="The year's feeds; once superseded, the run's own reports."
    )

    class Meta:
        model = Publication
        fields = [
            "year",
            "run",
            "published_at",
            "note",
            "supersedes",
            "superseded_by",
            "versions",
            "record_sha256",
            "checks",
            "reports",
        ]

    @extend_schema_field(RunFindingSerializer(many=True, allow_null=True))
    def get_checks(self, publication: Publication) -> list[dict[str, Any]] | None:
        if publication.findings is None:
            return None
        return [finding.for_programs() for finding in frozen_in(publication)]

    def get_reports(self, publication: Publication) -> dict[str, str]:
        run, absolute = publication.run, self.context["request"].build_absolute_uri
        if hasattr(publication, "superseded_by"):
            return {
                name: absolute(reverse("api:run-report", args=[run.pk, name])) for name in tables.FOR_READERS
            }
        return {
            name: absolute(reverse("api:feed", args=[run.year, name, "json"])) for name in tables.FOR_READERS
        }


class PublicationFilter(django_filters.FilterSet):
    since = django_filters.IsoDateTimeFilter("published_at", "gt", help_text="Published after this time.")
    year = WholeNumberFilter("run__year")


class Publications(mixins.ListModelMixin, viewsets.GenericViewSet):
    """What has been published, oldest first."""

    readers = (STAFF, READER)
    queryset = Publication.objects.select_related("run", "supersedes", "superseded_by")
    serializer_class = PublicationSerializer
    filterset_class = PublicationFilter


class Feed(views.APIView):
    readers = (STAFF, READER)
    content_negotiation_class = AnyAccept

    @extend_schema(
        operation_id="feeds_retrieve",
        parameters=[
            OpenApiParameter(
                "name", str, OpenApiParameter.PATH, enum=[*tables.FOR_READERS, *submitting.TITLES]
            ),
            OpenApiParameter("ending", str, OpenApiParameter.PATH, enum=list(FORMATS)),
        ],
        responses={
            (200, "application/json"): OpenApiTypes.OBJECT,
            (200, "text/csv"): OpenApiTypes.STR,
            (200, MEDIA_TYPES["geojson"]): OpenApiTypes.OBJECT,
            304: None,
        },
    )
    def get(self, request: Request, year: int, name: str, ending: str) -> HttpResponseBase:
        """A report of the year's latest publication. `geojson` is for `grid`. It heeds If-None-Match.

        The series, `gridded` and `territory` are those of the latest submission that ends with that year.
        """
        if name in submitting.TITLES:
            return feed_of(Submission.published().filter(year=min(year, 9999)).first(), name, ending, request)
        if (
            name not in tables.FOR_READERS
            or ending not in FORMATS
            or (ending == "geojson" and name != "grid")
        ):
            raise Http404("There is no such report in this format.")
        in_force = Publication.in_force().select_related("supersedes", "superseded_by")
        if not (publication := in_force.filter(run__year=year).first()):
            raise Http404(f"Nothing is published for {year}.")
        run = publication.run
        if name == "checks":
            table = table_of(frozen_in(publication), with_notes=True)
        else:
            table = tables.of_run(name, run)
        provenance: dict[str, Any] = dict(
            PublicationSerializer(publication, context={"request": request}).data
        )
        del provenance["reports"], provenance["superseded_by"]
        if provenance["checks"] is None:  # the feeds of such a publication keep their bytes and their ETags
            del provenance["checks"]
        if ending == "json":
            about = {"year": year, "report": name, "title": tables.TITLES[name]}
            about["note"] = NOTES.get(name, "Modelled figures.")
            units = {column: unit for column in table if (unit := unit_of(column))}
            body = about | {"units": units, "provenance": provenance, "rows": plain_rows(table)}
            content = json.dumps(body, ensure_ascii=False).encode()
        else:
            content = written(name, table, ending, run)
        headers = {
            "ETag": f'"{run.pk}-{hashlib.sha256(content).hexdigest()[:32]}"',
            "Cache-Control": "private, no-cache",
            "Link": f'<{reverse("api:feed", args=[year, name, "json"])}>; rel="describedby"',
            "Skyledger-Run": str(run.pk),
            "Skyledger-Published-At": provenance["published_at"],
        }
        response = HttpResponse(content, content_type=MEDIA_TYPES[ending], headers=headers)
        return get_conditional_response(request._request, headers["ETag"], response=response) or response
