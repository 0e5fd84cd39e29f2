"""The pages on which staff invite people. Only an administrator may invite others than airports."""

from typing import Any

from django import forms
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import path, reverse
from django.views.decorators.http import require_http_methods, require_safe

from access.roles import AIRPORT
from accounts.fields import AirportsField, check_airports_fit_role
from accounts.invitation_table import COLUMNS, read_invitees
from accounts.inviting import Invitee, Issued, invite
from accounts.models import LIFETIME
from accounts.roles import ROLE_NAMES, ROLES_EXPLAINED, in_words
from collecting.models import Duty
from outbox.sending import has_mail_server
from tabular.errors import Refusal, plural
from tabular.files import File
from tabular.writing import MEDIA_TYPES
from tasks.commands import conventions_from
from tasks.pages import refusal_context
from tasks.uploads import FileForm
from web.pages import download, page, posted
from web.parts import Cell, Table

OF_DUTY = ("reports", "deadline_days", "first_year")
AS_IT_IS = "If it is empty, the airport keeps what it has. A new airport "


class ByMailForm(forms.Form):
    by_mail = forms.BooleanField(
        label="Send it by e-mail", required=False, initial=True, help_text="You also get the link, to copy."
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        by_mail = self.fields.pop("by_mail")
        if has_mail_server():
            self.fields["by_mail"] = by_mail  # last


class InvitationForm(ByMailForm):
    email = forms.EmailField(
        label="E-mail address", max_length=150, help_text="It becomes the account's name."
    )
    role = forms.ChoiceField(choices=ROLE_NAMES, help_text=ROLES_EXPLAINED)
    airports = AirportsField()
    language = forms.ChoiceField(
        choices=settings.LANGUAGES, help_text="For an airport's mail and portal. Other pages are in English."
    )
    reports = forms.ChoiceField(
        label="The airport reports",
        choices=[("", ""), *Duty.Rhythm.choices],
        required=False,
        help_text=f"{AS_IT_IS}reports yearly.",
    )
    deadline_days = forms.IntegerField(
        label="Deadline, in days after the period",
        min_value=0,
        max_value=366,
        required=False,
        help_text=f"{AS_IT_IS}has 30 days.",
    )
    first_year = forms.IntegerField(
        label="First year to report",
        min_value=1990,
        max_value=2100,
        required=False,
        help_text=f"{AS_IT_IS}starts with last year.",
    )

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(posted(request), initial={"role": request.GET.get("role", AIRPORT)})
        if not request.user.is_superuser:
            help_text = "Only an administrator can invite staff and feed readers."
            self.fields["role"] = forms.ChoiceField(
                choices={AIRPORT: ROLE_NAMES[AIRPORT]}, help_text=help_text
            )

    def clean(self) -> dict[str, Any]:
        check_airports_fit_role(self)
        return self.cleaned_data

    def invitee(self) -> Invitee:
        given = self.cleaned_data
        duty = {name: given[name] for name in OF_DUTY if given[name] not in ("", None)}
        duties = dict.fromkeys(given["airports"], duty)
        return Invitee(given["email"], given["role"], given["language"], duties=duties)


class TableForm(ByMailForm, FileForm):
    pass


@require_http_methods(["GET", "POST"])
def one(request: HttpRequest) -> HttpResponse:
    form = InvitationForm(request)
    if form.is_valid():
        return links_page(request, invite([form.invitee()], request, form.cleaned_data.get("by_mail", False)))
    return page(
        request,
        "web/form.html",
        "Invite a person",
        form=form,
        introduction=["The person gets a link, and chooses a password there. Nobody else ever knows it."],
        submit="Invite",
        links={"Invite many airports from a table": reverse("staff:invite_many")},
    )


@require_http_methods(["GET", "POST"])
def many(request: HttpRequest) -> HttpResponse:
    form = TableForm(request.POST, request.FILES) if request.method == "POST" else TableForm()
    context: dict[str, Any] = {}
    if form.is_valid():
        given = form.cleaned_data
        try:
            file = File(given["file"].name, given["file"].read())
            invitees, warnings = read_invitees(file, conventions_from(given))
            return links_page(request, invite(invitees, request, given.get("by_mail", False)), warnings)
        except Refusal as refusal:
            context = refusal_context(refusal.for_the_web())
    introduction = [
        "Give one row for each airport and contact. The columns airport and email are required. A person in "
        "several rows gets one invitation for all those airports. If a row is bad, nobody is invited.",
        "Optional columns are name, language (en, de, fr or it), reports (monthly, quarterly, yearly or "
        "never), deadline_days and first_year.",
    ]
    links = {"Download a template": reverse("staff:invitation_template")}
    context |= {"form": form, "introduction": introduction, "submit": "Invite", "links": links}
    return page(request, "web/form.html", "Invite airports from a table", **context)


def links_page(request: HttpRequest, issued: list[Issued], warnings: list[str] | None = None) -> HttpResponse:
    """A page of its own, because a message would keep the links in a cookie."""
    rows = [
        [
            each.invitation.email,
            in_words(each.invitation.role, each.invitation.airports),
            "On its way" if each.is_mailed else "Send the link yourself",
            Cell(each.link, style="secret"),
        ]
        for each in issued
    ]
    note = (
        f"A link works once, and for {LIFETIME.days} days. Whoever has it can take the role, so give it only "
        "to that person. It is not shown again, but you can make a new one under Invitations."
    )
    header = ["Person", "Role", "E-mail", "Link"]
    table = Table(plural(len(rows), "invitation"), header, rows, labels=4, notes=[note])
    return page(request, "accounts/invited.html", "Invited", table=table, warnings=warnings)


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    return download(HttpResponse(",".join(COLUMNS) + "\n", MEDIA_TYPES["csv"]), "airports-to-invite.csv")


urlpatterns = [
    path("invite/", one, name="invite"),
    path("invite/table/", many, name="invite_many"),
    path("invite/template.csv", template, name="invitation_template"),
]
