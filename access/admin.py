from typing import Any

from axes.models import AccessAttempt
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group, User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from unfold import forms
from unfold.admin import ModelAdmin, StackedInline

from access.models import Membership, Token

admin.site.unregister([User, Group])


class MembershipInline(StackedInline):
    model = Membership
    autocomplete_fields = ["airport"]


@admin.register(User)
class UserAdmin(auth_admin.UserAdmin, ModelAdmin):
    form, add_form = forms.UserChangeForm, forms.UserCreationForm
    change_password_form = forms.AdminPasswordChangeForm
    inlines = [MembershipInline]
    list_display = ["username", "role", "email", "is_active", "last_login"]
    list_filter = ["is_staff", "membership__role", "is_active"]
    list_select_related = ["membership"]
    fieldsets = [
        (None, {"fields": ["username", "password", "first_name", "last_name", "email", "is_active"]}),
        ("Role in the authority", {"fields": ["is_staff", "is_superuser"]}),
    ]
    add_fieldsets = [(None, {"fields": ["username", "password1", "password2", "is_staff"]})]

    def role(self, user: User) -> str:
        if user.is_staff:
            return "Administrator" if user.is_superuser else "Authority staff"
        return str(getattr(user, "membership", "None"))


@admin.register(Token)
class TokenAdmin(ModelAdmin):
    list_display = ["name", "starts_with", "role", "airport_id", "state", "expires_at", "created_at"]
    list_filter = ["role"]
    search_fields = ["name", "starts_with"]
    autocomplete_fields = ["airport"]
    fields = ["name", "role", "airport", "expires_at"]
    actions = ["revoke"]

    def get_readonly_fields(self, request: HttpRequest, obj: Token | None = None) -> list[str]:
        return ["role", "airport"] if obj else []

    def has_delete_permission(self, request: HttpRequest, obj: Token | None = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if change:
            obj.save()
        else:
            obj.secret = obj.issue()

    def response_add(
        self, request: HttpRequest, obj: Any, post_url_continue: str | None = None
    ) -> HttpResponse:
        """A page of its own, because a message would keep the secret in a cookie."""
        context = self.admin_site.each_context(request) | {"title": f"Token {obj}", "secret": obj.secret}
        return render(request, "access/new_token.html", context)

    @admin.action(description="Revoke the selected tokens", permissions=["change"])
    def revoke(self, request: HttpRequest, tokens: QuerySet[Token]) -> None:
        count = tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
        self.message_user(request, f"Revoked: {count}.")


@admin.register(AccessAttempt)
class FailedSignInAdmin(ModelAdmin):
    """Deleting a row lifts its lock."""

    list_display = fields = readonly_fields = [
        "username",
        "ip_address",
        "failures_since_start",
        "attempt_time",
    ]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False
