from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from access.api import caller
from access.roles import EVERY_ROLE, STAFF
from engines.models import FACTS, FIGURES, DataSheet, Mode
from engines.origins import Origin
from tasks.api import FileSerializer, JobSerializer, accepted, validated
from tasks.models import Job
from tasks.uploads import queue_file


class ImportingViewSet(viewsets.ReadOnlyModelViewSet):
    """Reference data that every role reads, and that staff change by sending a file."""

    readers, writers = EVERY_ROLE, (STAFF,)
    import_kind: str
    import_serializer: type[FileSerializer] = FileSerializer

    @extend_schema(request=FileSerializer, responses={202: JobSerializer})
    @action(detail=False, methods=["post"], url_path="import", parser_classes=[parsers.MultiPartParser])
    def import_file(self, request: Request) -> Response:
        """Queues the import of a file. For staff."""
        given = validated(self.import_serializer, request.data)
        return accepted(self.queue_import(request, given))

    def queue_import(self, request: Request, given: dict[str, Any]) -> Job:
        return queue_file(self.import_kind, "Import", caller(request), **given)


class SourcedSerializer(serializers.ModelSerializer):
    # Elsewhere in the API, an origin is where a flight starts.
    provenance = serializers.ChoiceField(Origin.choices, source="origin")


class SourcedFilter(django_filters.FilterSet):
    provenance = django_filters.ChoiceFilter("origin", choices=Origin.choices)


class ModeSerializer(serializers.ModelSerializer):
    class Meta:
        model = Mode
        fields = ["mode", *FIGURES]


class EngineSerializer(SourcedSerializer):
    modes = ModeSerializer(many=True)

    class Meta:
        model = DataSheet
        fields = [*FACTS, "provenance", "modes"]


class EngineFilter(SourcedFilter):
    class Meta:
        model = DataSheet
        fields = ["kind", "fuel"]


class Engines(ImportingViewSet):
    """Data sheets. One without modes takes a stand-in, or goes by formula if it is a helicopter's."""

    queryset = DataSheet.objects.prefetch_related("modes")
    serializer_class = EngineSerializer
    lookup_field, lookup_value_regex = "uid", ".+"
    filterset_class = EngineFilter
    search_fields = ["uid", "name", "other_names", "manufacturer"]
    import_kind = "import_engines"
