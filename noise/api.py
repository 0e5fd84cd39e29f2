from typing import Any

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import mixins, parsers, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from access.api import caller
from access.roles import STAFF
from engines.campaigns.uploads import uploaded
from flights import terms
from noise import certifying
from noise import serializers as shapes
from noise.models import Certificate, FlightTest, Overflight, Receiver, RegisterNoise, Room, Site, Source
from noise.models.bases import Row
from noise.rows import import_rows
from tasks.api import FileSerializer, validated
from web.paging import NewestFirst

IMPORT: dict[str, Any] = {"detail": True, "methods": ["post"], "parser_classes": [parsers.MultiPartParser]}


class RowsFileSerializer(FileSerializer):
    date_order = None  # type: ignore[assignment]


imports = extend_schema(
    request=RowsFileSerializer,
    responses=inline_serializer(
        "RowsImported",
        {
            "message": serializers.CharField(),
            "warnings": serializers.ListField(child=serializers.CharField()),
        },
    ),
)


class ByRegistration(django_filters.FilterSet):
    registration = django_filters.CharFilter(method="by_key", help_text="With or without its hyphen.")

    def by_key(self, queryset: QuerySet, name: str, value: str) -> QuerySet:
        return queryset.filter(registration=terms.registration_key(value))


class Studies(mixins.CreateModelMixin, viewsets.ReadOnlyModelViewSet):
    readers = writers = (STAFF,)
    pagination_class = NewestFirst
    filterset_class: Any = django_filters.FilterSet

    def replace(self, kind: type[Row]) -> Response:
        study, fields = self.get_object(), validated(RowsFileSerializer, self.request.data)
        message, warnings = import_rows(kind, study, *uploaded(fields))
        return Response({"message": message, "warnings": warnings})


class Certificates(Studies):
    """Noise certificates, for staff. A new one is a draft."""

    queryset = Certificate.objects.select_related("superseded_by")
    serializer_class = shapes.NoiseCertificateSerializer
    filterset_class = ByRegistration

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def issue(self, request: Request, pk: str) -> Response:
        """Issues a draft, which supersedes the certificate in force for its marks."""
        return Response(
            self.get_serializer(certifying.issue(self.get_object().pk, caller(request).name)).data
        )


class FlightTests(Studies):
    """Noise flight tests with their overflights and results, for staff."""

    queryset = FlightTest.objects.prefetch_related("overflights")
    serializer_class = shapes.FlightTestSerializer

    @imports
    @action(url_path="import", **IMPORT)
    def overflights(self, request: Request, pk: str) -> Response:
        """Replaces the overflights by those of a file."""
        return self.replace(Overflight)

    @extend_schema(request=None, responses=shapes.NoiseCertificateSerializer)
    @action(detail=True, methods=["post"])
    def certificate(self, request: Request, pk: str) -> Response:
        """Fills a draft certificate from a passed test."""
        return Response(shapes.NoiseCertificateSerializer(certifying.draft_from(self.get_object())).data)


class Sites(Studies):
    """Site forecasts, for staff. The list leaves out their rows and results."""

    queryset = Site.objects.all()

    def get_serializer_class(self) -> Any:
        return shapes.ListedSiteSerializer if self.action == "list" else shapes.SiteSerializer

    @imports
    @action(**IMPORT)
    def sources(self, request: Request, pk: str) -> Response:
        """Replaces the sources by those of a file."""
        return self.replace(Source)

    @imports
    @action(**IMPORT)
    def receivers(self, request: Request, pk: str) -> Response:
        """Replaces the receivers by those of a file."""
        return self.replace(Receiver)


class Rooms(Studies):
    """Rooms with their parts and combined insulation, for staff."""

    queryset = Room.objects.prefetch_related("parts")
    serializer_class = shapes.RoomSerializer


class RegisteredLevels(mixins.ListModelMixin, viewsets.GenericViewSet):
    """Noise standard, level and class, from each snapshot of FOCA's register; for staff."""

    readers = (STAFF,)
    queryset = RegisterNoise.objects.all()
    serializer_class = shapes.RegisterNoiseSerializer
    filterset_class = ByRegistration


ROUTES: list[tuple[str, Any, str]] = [
    ("noise-certificates", Certificates, "noise-certificate"),
    ("noise-levels", RegisteredLevels, "noise-level"),
    ("noise-tests", FlightTests, "noise-test"),
    ("noise-sites", Sites, "noise-site"),
    ("noise-rooms", Rooms, "noise-room"),
]
