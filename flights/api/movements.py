"""The rows of the logs."""

import datetime as dt

import django_filters
from django.db.models import QuerySet
from rest_framework import serializers, viewsets

from access.api import caller
from access.roles import AIRPORT, STAFF
from flights.api.fields import by_registration
from flights.models import (
    Log,
    Movement,
)
from web.filtering import WholeNumberFilter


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
            "freighter",
        ]


class MovementFilter(django_filters.FilterSet):
    log = WholeNumberFilter(method="in_log")
    airport = django_filters.CharFilter(
        method="at_airport", help_text="An ICAO code. For a whole flight, this is its origin."
    )
    date_from = django_filters.DateFilter(method="from_day")
    date_to = django_filters.DateFilter(method="to_day")
    registration = django_filters.CharFilter(method=by_registration)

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
