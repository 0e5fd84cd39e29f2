from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from unfold.admin import TabularInline

from collecting.models import Contact, Duty
from web.admin_bases import ListAdmin


class ContactInline(TabularInline):
    model = Contact
    extra = 1
    hide_title = True


@admin.register(Duty)
class DutyAdmin(ListAdmin):
    list_display = ["airport", "reports", "deadline_days", "first_year", "addresses"]
    list_filter = ["reports"]
    search_fields = ["airport__code", "airport__name", "contacts__email"]
    autocomplete_fields = ["airport"]
    inlines = [ContactInline]
    when_empty = "An airport that you invite is listed here, with its contacts and its deadline."

    def get_queryset(self, request: HttpRequest) -> QuerySet[Duty]:
        return Duty.objects.select_related("airport").prefetch_related("contacts")

    @admin.display(description="contacts")
    def addresses(self, duty: Duty) -> str:
        return ", ".join(contact.email for contact in duty.contacts.all())
