from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from noise.admin.bases import RowInline, StudyAdmin
from noise.models import Room, RoomPart
from noise.pages.room import verdict_in_words


class PartInline(RowInline):
    model = RoomPart
    verbose_name_plural = "parts of the outer shell: roof, walls and windows"


@admin.register(Room)
class RoomAdmin(StudyAdmin):
    inlines = [PartInline]
    fields = ["name", ("requirement_db", "judged_by"), "remarks"]
    list_display = ["report", "verdict"]
    search_fields = ["name"]
    when_empty = (
        "Add a room with its roof, walls and windows, to see how well they insulate against aircraft noise."
    )

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).prefetch_related("parts")

    def verdict(self, row: Room) -> str:
        return verdict_in_words(row, result) if (result := row.result()) else "No parts yet"
