"""The register's entries, and its imports."""

import datetime as dt
from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from access.api import caller
from access.roles import STAFF
from engines.api import ImportingViewSet, SourcedFilter, SourcedSerializer
from flights.api.fields import JSON_OR_FORM, PairsField, ReasonSerializer, by_registration
from flights.models import (
    RegisterEntry,
    RegisterImport,
)
from flights.register import jobs as register_jobs
from flights.register.vocabulary import NATIVE
from flights.register.withdrawing import withdraw_register
from tasks.api import FileSerializer, validated
from tasks.models import Job
from tasks.uploads import queue_file
from web.paging import NewestFirst


class AircraftSerializer(SourcedSerializer):
    class Meta:
        model = RegisterEntry
        fields = list(dict.fromkeys(["id", "model", *NATIVE, "aircraft_class", "engine_kind", "provenance"]))


class AircraftFilter(SourcedFilter):
    registration = django_filters.CharFilter(method=by_registration, help_text="With or without its hyphen.")

    class Meta:
        model = RegisterEntry
        fields = ["aircraft_type", "fuel"]


class RegisterFileSerializer(FileSerializer):
    as_of = serializers.DateField(
        required=False, help_text="The day on which a State's whole register was exported."
    )
    columns = PairsField(
        required=False, help_text='The header of the column for each field, such as {"registration": "Merk"}.'
    )
    set = PairsField(
        required=False, help_text='The value of each field that has no column, such as {"fuel": "mogas"}.'
    )
    prefix = serializers.CharField(
        max_length=5, allow_blank=True, default="", help_text="Such as VH, for marks written without it."
    )
    skip_bad_rows = serializers.BooleanField(
        default=False, help_text="Leave out the bad rows, and import the rest."
    )
    preview = serializers.BooleanField(default=False, help_text="Only check the file, and store nothing.")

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

    def queue_import(self, request: Request, given: dict[str, Any]) -> Job:
        kind = register_jobs.PREVIEW if given.pop("preview") else register_jobs.IMPORT
        return queue_file(kind, register_jobs.VERBS[kind], caller(request), **given)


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
