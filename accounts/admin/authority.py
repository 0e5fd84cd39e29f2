import io
import struct
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from xlsxwriter.exceptions import XlsxWriterException
from xlsxwriter.image import Image

from access.models import Authority
from outbox.sending import has_mail_server
from web.admin_bases import FixedRows, ListAdmin

LARGEST_LOGO_KB = 1000
LOGO_TYPES = {"PNG": "image/png", "JPEG": "image/jpeg"}


class AuthorityForm(forms.ModelForm):
    new_logo = forms.FileField(
        label="Logo",
        required=False,
        widget=forms.FileInput({"class": "sk-file", "accept": "image/png,image/jpeg"}),
        help_text="A PNG or JPEG file. It shows at sign-in, in the portal and on airports' reports.",
    )
    removes_logo = forms.BooleanField(label="Remove the logo", required=False)

    def clean_new_logo(self) -> None:
        if not (file := self.cleaned_data["new_logo"]):
            return
        if file.size > 1000 * LARGEST_LOGO_KB:
            raise forms.ValidationError(f"A logo may have {LARGEST_LOGO_KB:,} kB at most.")
        content = file.read()
        try:
            self.instance.logo_type = LOGO_TYPES[Image(io.BytesIO(content)).image_type]
        except (XlsxWriterException, KeyError, struct.error):
            raise forms.ValidationError("This is no PNG or JPEG file.") from None
        self.instance.logo = content

    def clean_reminds_after_days(self) -> int | None:
        days = self.cleaned_data["reminds_after_days"]
        if days is not None and not has_mail_server():
            raise forms.ValidationError("Reminders on schedule need a mail server, and none is set up.")
        return days

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("removes_logo") and "new_logo" not in self.changed_data:
            self.instance.logo, self.instance.logo_type = None, ""
        return self.cleaned_data


@admin.register(Authority)
class AuthorityAdmin(FixedRows, ListAdmin):
    form = AuthorityForm
    fieldsets = [
        (None, {"fields": ["name", "email", "new_logo", "removes_logo"]}),
        ("Rules", {"fields": ["needs_second_factor", "needs_second_person", "reminds_after_days"]}),
    ]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        return redirect("admin:access_authority_change", 1)

    def construct_change_message(
        self, request: HttpRequest, form: Any, formsets: Any, add: bool = False
    ) -> Any:
        return "; ".join(f"{form[name].label}: {form[name].value()}" for name in form.changed_data)
