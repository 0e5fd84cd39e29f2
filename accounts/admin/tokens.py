from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone

from access.models import Token
from accounts.pages.own_account import rights_in_words, secret_page
from web.admin_bases import ListAdmin


@admin.register(Token)
class TokenAdmin(ListAdmin):
    """A token that is made here has no owner, so it outlasts any person's account."""

    list_display = ["name", "starts_with", "role", "rights", "owner", "state", "expires_at", "created_at"]
    list_select_related = ["owner"]
    list_filter = ["role"]
    search_fields = ["name", "starts_with", "owner__username"]
    autocomplete_fields = ["airport"]
    fields = ["name", "role", "rank", "airport", "expires_at"]
    actions = ["revoke"]

    def rights(self, token: Token) -> str:
        return rights_in_words(token)

    def get_readonly_fields(self, request: HttpRequest, obj: Token | None = None) -> list[str]:
        return ["role", "rank", "airport"] if obj else []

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
        return secret_page(request, obj, obj.secret, reverse("admin:access_token_changelist"))

    @admin.action(description="Revoke the selected tokens", permissions=["change"])
    def revoke(self, request: HttpRequest, tokens: QuerySet[Token]) -> None:
        valid = list(tokens.filter(revoked_at=None))
        tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
        for token in valid:
            self.log_change(request, token, "Revoked.")
        self.message_user(request, f"Revoked: {len(valid)}.")
