"""Aircraft types and airports."""

from django.db.models import QuerySet
from rest_framework import serializers

from access.api import caller
from engines.api import ImportingViewSet, SourcedFilter, SourcedSerializer
from flights import jobs
from flights.models import (
    AircraftType,
    Airport,
    AirportTimes,
)
from web.filtering import YesOrNoFilter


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
