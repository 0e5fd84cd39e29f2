"""The movement's admin is registered in `reports`, which adds its sum."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from unfold.decorators import action

from flights import terms
from flights.logs import covered
from flights.models import ColumnMapping, Coverage, Log, Movement
from flights.models.logs import StoredCoverage, logged_years, states_of
from flights.pages.withdrawing import withdraw_log
from tabular.errors import without_flags
from web.admin_bases import Deletable, LongListAdmin, ReadOnlyAdmin, ReadOnlyInline

LISTED_STRAY_ROWS = 50


class LogsFilter(admin.SimpleListFilter):
    """Filters logs, or movements through their logs, so that the choices never come from the movements."""

    def of_logs(self, value: str) -> dict[str, Any]:
        raise NotImplementedError

    def of_movements(self, value: str) -> dict[str, Any]:
        return {}

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        if not (value := self.value()):
            return queryset
        if value not in dict(self.lookup_choices):
            return queryset.none()
        if queryset.model is Log:
            return queryset.filter(**self.of_logs(value))
        return queryset & Log.objects.filter(**self.of_logs(value)).movements().filter(
            **self.of_movements(value)
        )


class YearFilter(LogsFilter):
    title = parameter_name = "year"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(str(year), str(year)) for year in logged_years()]

    def of_logs(self, value: str) -> dict[str, Any]:
        return {"first_day__year__lte": value, "last_day__year__gte": value}

    def of_movements(self, value: str) -> dict[str, Any]:
        return {"date__year": value}


class AirportFilter(LogsFilter):
    title = "airport"
    parameter_name = "at"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[Any]:
        return list(Coverage.objects.exclude(airport="").values_list("airport", "airport").distinct())

    def of_logs(self, value: str) -> dict[str, Any]:
        return {"coverage__airport": value}

    def of_movements(self, value: str) -> dict[str, Any]:
        return {"airport": value}


class LogFilter(LogsFilter):
    title = "log"
    parameter_name = "of_log"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        """The newest logs, and the one that a link has chosen."""
        logs = Log.objects.only("file_name")
        named = logs.filter(pk=value) if (value := self.value() or "").isdecimal() else []
        return [(str(log.pk), str(log)) for log in dict.fromkeys([*named, *logs[:10]])]

    def of_logs(self, value: str) -> dict[str, Any]:
        return {"pk": value}


class CoverageInline(ReadOnlyInline):
    model = Coverage
    per_page = 20
    fields = readonly_fields = ["airport", "has_departures", "has_arrivals", "covers"]

    @admin.display(description="days and directions, in local time")
    def covers(self, row: Coverage) -> str:
        periods = StoredCoverage.of(Coverage.objects.filter(pk=row.pk)).periods
        claims = [covered.in_words(period) for period in periods if period.is_claim]
        return format_html_join("", "<p>{}</p>", zip(claims)) or "None. It has only stray rows here."


@admin.register(Log)
class LogAdmin(ReadOnlyAdmin):
    list_display = [
        "id",
        "file_name",
        "airport",
        "first_day",
        "last_day",
        "movements",
        "state",
        "imported_by",
        "imported_at",
    ]
    list_display_links = ["id", "file_name"]
    list_filter = [YearFilter, AirportFilter, "whole_flights"]
    search_fields = ["file_name", "airport", "imported_by"]
    fields = [
        "file_name",
        "stored_file",
        "sha256",
        "layout",
        "airport",
        "whole_flights",
        "first_day",
        "last_day",
        "movements",
        "cancelled",
        "bad_rows",
        "stray",
        "keeps_duplicates",
        "on_overlap",
        "notes",
        "imported_by",
        "imported_at",
        "withdrawn_by",
        "withdrawn_at",
        "withdrawal_reason",
    ]
    inlines = [CoverageInline]
    when_empty = "Upload a log with the button above, or let the airports do so in their portal."
    actions_list = ["upload"]
    actions_detail = ["comments", "withdraw"]

    def prepare(self, rows: Sequence[Any]) -> None:
        states = states_of(rows)
        for log in rows:
            log.state = states[log.pk]

    def state(self, log: Any) -> str:
        return log.state

    @admin.display(description="rows")
    def movements(self, log: Log) -> str:
        link = f"{reverse('admin:flights_movement_changelist')}?of_log={log.pk}"
        return format_html('<a class="text-primary-600" href="{}">{}</a>', link, f"{log.rows:,}")

    @admin.display(description="stored file")
    def stored_file(self, log: Log) -> str:
        return format_html(
            '<a class="text-primary-600" href="{}">Download</a>', reverse("staff:log_file", args=[log.pk])
        )

    @admin.display(description="bad rows left out")
    def bad_rows(self, log: Log) -> str:
        link = reverse("staff:log_bad_rows", args=[log.pk])
        html = '{}. <a class="text-primary-600" href="{}">Download their lines and reasons</a>'
        return format_html(html, f"{log.skipped_rows:,}", link) if log.skipped_rows else "None"

    @admin.display(description="stray rows")
    def stray(self, log: Log) -> str:
        if not log.stray_rows:
            return "None"
        by_line = {movement.line: movement for movement in reversed(covered.stray_movements(log))}
        listed = [
            (
                reverse("admin:flights_movement_change", args=[movement.pk]),
                log.line_name(line),
                str(movement.date),
            )
            for line, movement in sorted(by_line.items())[:LISTED_STRAY_ROWS]
        ]
        links = format_html_join(", ", '<a class="text-primary-600" href="{}">{} ({})</a>', listed)
        more = f" and {len(by_line) - len(listed):,} more" if len(by_line) > len(listed) else ""
        html = "{}{}. The log does not cover these days, but the rows count. Check their dates."
        return format_html(html, links, more)

    @admin.display(description="warnings")
    def notes(self, log: Log) -> str:
        return format_html_join("", "<p>{}</p>", zip(map(without_flags, log.warnings))) or "None"

    @action(description="Upload a log", icon="upload")
    def upload(self, request: HttpRequest) -> HttpResponse:
        return redirect("staff:send_log")

    @action(description="Comments", icon="forum")
    def comments(self, request: HttpRequest, object_id: str) -> HttpResponse:
        return redirect("staff:log_comments", int(object_id) if object_id.isdecimal() else 0)

    @action(description="Withdraw", icon="undo")
    def withdraw(self, request: HttpRequest, object_id: str) -> HttpResponse:
        number = int(object_id) if object_id.isdecimal() else 0
        return withdraw_log(request, number, reverse("admin:flights_log_changelist"))


@admin.register(ColumnMapping)
class ColumnMappingAdmin(Deletable, ReadOnlyAdmin):
    """A mapping is changed where it is made, beside an upload's preview. Deleting it changes no log."""

    list_display = fields = ["airport", "columns", "words", "values", "saved_by", "saved_at"]
    list_display_links = ["airport", "columns"]
    search_fields = ["airport"]
    when_empty = "When an uploader says what a file's columns hold, the answer is remembered here."

    def columns(self, row: ColumnMapping) -> str:
        return "; ".join(f"{header} → {name}" for name, header in row.mapping["columns"].items() if header)

    def words(self, row: ColumnMapping) -> str:
        return "; ".join(f"{word} → {meaning}" for word, meaning in row.mapping["words"].items())

    @admin.display(description="in every row")
    def values(self, row: ColumnMapping) -> str:
        return "; ".join(f"{name}={value}" for name, value in row.mapping.get("values", {}).items())


class MovementAdmin(LongListAdmin):
    list_display = [
        "date",
        "time",
        "airport",
        "movement",
        "other_airport",
        "registration",
        "aircraft_type",
        "count",
        "log_id",
        "line_in_file",
    ]
    list_filter = [YearFilter, AirportFilter, LogFilter]
    search_fields = ["registration"]
    search_help_text = "Enter a complete registration, such as HB-KOF."
    when_empty = "The rows of uploaded logs are listed here."

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet, search_term: str
    ) -> tuple[QuerySet, bool]:
        mark = terms.registration_key(search_term)
        return queryset.filter(registration=mark) if mark else queryset, False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Movement]:
        return super().get_queryset(request).prefetch_related("log")

    @admin.display(description="line", ordering="line")
    def line_in_file(self, movement: Movement) -> int | str:
        return movement.log.line_cell(movement.line)

    def time(self, movement: Movement) -> str:
        return movement.time
