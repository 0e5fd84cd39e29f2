from importlib import import_module
from typing import Any

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount, SocialApp, SocialToken
from axes.models import AccessAttempt
from django import forms
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group, User
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html
from unfold.widgets import UnfoldAdminSelectWidget, UnfoldAdminTextInputWidget

from access.guard import has_second_factor
from accounts.fields import AirportsField, check_airports_fit_role
from accounts.pages.passwords import LINK_HOURS, reset_link
from accounts.roles import (
    ADMINISTRATOR,
    NO_ROLE,
    ROLE_NAMES,
    ROLES_EXPLAINED,
    airports_of,
    give_role,
    in_words,
    role_of,
)
from web.admin_bases import ListAdmin
from web.models import Event
from web.pages import page

for app in ("account", "mfa", "socialaccount"):
    import_module(f"allauth.{app}.admin")  # now, or it would register its lists after the next lines
for model in (User, Group, EmailAddress, Authenticator, SocialAccount, SocialApp, SocialToken):
    if admin.site.is_registered(model):
        admin.site.unregister(model)


class AccountForm(forms.ModelForm):
    role = forms.ChoiceField(
        choices=ROLE_NAMES | {NO_ROLE: "No role"}, help_text=ROLES_EXPLAINED, widget=UnfoldAdminSelectWidget
    )
    airports = AirportsField(widget=UnfoldAdminTextInputWidget)
    is_own = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial.update(
            {"role": role_of(self.instance), "airports": ", ".join(airports_of(self.instance))}
        )

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if self.is_own and not (given.get("is_active") and given.get("role") == ADMINISTRATOR):
            self.add_error(None, "You cannot take your own rights away. Another administrator can.")
        check_airports_fit_role(self)
        return given


class RoleFilter(admin.SimpleListFilter):
    title = parameter_name = "role"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [*ROLE_NAMES.items(), (NO_ROLE, "No role")]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        if not self.value():
            return queryset
        return queryset.filter(pk__in=[user.pk for user in queryset if role_of(user) == self.value()])


@admin.register(User)
class UserAdmin(ListAdmin, auth_admin.UserAdmin):
    form: Any = AccountForm
    list_display = ["username", "current_role", "email", "is_active", "last_login"]
    list_filter = [RoleFilter, "is_active"]
    readonly_fields = ["username", "new_password", "second_factor"]
    actions = ["remove_second_factor"]
    fieldsets = [
        (None, {"fields": ["username", "first_name", "last_name", "email", "role", "airports", "is_active"]}),
        ("Signing in", {"fields": ["new_password", "second_factor"]}),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return User.objects.select_related("profile").prefetch_related("memberships").order_by("username")

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change=change, **kwargs)
        form.is_own = obj == request.user
        return form

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """The history names people by their accounts. So one that has been used can only be made inactive."""
        return bool(obj and not obj.last_login) and super().has_delete_permission(request, obj)

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        return redirect(f"{reverse('staff:invite')}?role=compiler")

    @admin.display(description="role")
    def current_role(self, user: User) -> str:
        return in_words(role_of(user), airports_of(user))

    @admin.display(description="password")
    def new_password(self, user: User) -> str:
        link = reverse("admin:auth_user_password_change", args=[user.pk])
        return format_html(
            '<a class="text-primary-600" href="{}">Make a link to set a new password</a>', link
        )

    def second_factor(self, user: User) -> str:
        return (
            "Set up. If it is lost, remove it in the list of accounts." if has_second_factor(user) else "None"
        )

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        give_role(obj, form.cleaned_data["role"], form.cleaned_data["airports"])

    def construct_change_message(
        self, request: HttpRequest, form: Any, formsets: Any, add: bool = False
    ) -> Any:
        given = form.cleaned_data | {"airports": ", ".join(form.cleaned_data["airports"])}
        return "; ".join(f"{name}: {form.initial[name]} → {given[name]}" for name in form.changed_data)

    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> HttpResponse:
        if not self.has_change_permission(request):
            raise PermissionDenied
        if not (user := self.get_object(request, id)):
            raise Http404
        title = f"A new password for {user}"
        introduction = (
            f"Give the link only to {user}, who chooses the password there. It works once, and for "
            f"{LINK_HOURS} hours."
        )
        if request.method != "POST":
            context = {"form": forms.Form(), "introduction": [introduction], "submit": "Make the link"}
            return page(request, "web/form.html", title, **context)
        Event.note(Event.ACCOUNTS, request.user.get_username(), f"Made a link to set the password of {user}.")
        return page(
            request, "web/message.html", title, message=introduction, secret=reset_link(user, request)
        )

    @admin.action(description="Remove the second factor of the selected accounts", permissions=["change"])
    def remove_second_factor(self, request: HttpRequest, users: QuerySet[User]) -> None:
        having = [user for user in users if has_second_factor(user)]
        Authenticator.objects.filter(user__in=having).delete()
        for user in having:
            Event.note(Event.ACCOUNTS, request.user.get_username(), f"Removed the second factor of {user}.")
        self.message_user(request, f"Removed: {len(having)}.")


@admin.register(AccessAttempt)
class FailedSignInAdmin(ListAdmin):
    """Deleting a row lifts its lock."""

    list_display = fields = readonly_fields = [
        "username",
        "ip_address",
        "failures_since_start",
        "attempt_time",
    ]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False
