from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from unfold.decorators import action

from access.guard import signed_in
from access.roles import AIRPORT
from accounts.inviting import issue
from accounts.models import Invitation
from accounts.pages.inviting import links_page
from web.admin_bases import ReadOnlyAdmin


@admin.register(Invitation)
class InvitationAdmin(ReadOnlyAdmin):
    """Staff other than administrators see and renew only the invitations of airports."""

    list_display = fields = [
        "email",
        "role",
        "for_airports",
        "state",
        "invited_by",
        "invited_at",
        "expires_at",
    ]
    list_filter = ["role"]
    search_fields = ["email"]
    actions = ["renew", "revoke"]
    actions_list = ["invite"]
    when_empty = "Invite airports, colleagues and feed readers with the button above."

    def get_queryset(self, request: HttpRequest) -> QuerySet[Invitation]:
        return (
            Invitation.objects.all() if request.user.is_superuser else Invitation.objects.filter(role=AIRPORT)
        )

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_staff

    def has_invite_permission(self, request: HttpRequest) -> bool:
        return not signed_in(request).is_viewer

    @admin.display(description="airports")
    def for_airports(self, invitation: Invitation) -> str:
        return ", ".join(invitation.airports)

    @action(description="Invite", icon="person_add")
    def invite(self, request: HttpRequest) -> HttpResponse:
        return redirect("staff:invite")

    @admin.action(description="Send new links for the selected invitations", permissions=["invite"])
    def renew(self, request: HttpRequest, invitations: QuerySet[Invitation]) -> HttpResponse:
        unused = invitations.filter(accepted_at=None)
        return links_page(request, [issue(invitation, request, by_mail=True) for invitation in unused])

    @admin.action(description="Revoke the selected invitations", permissions=["invite"])
    def revoke(self, request: HttpRequest, invitations: QuerySet[Invitation]) -> None:
        unused = invitations.filter(accepted_at=None, revoked_at=None)
        for invitation in unused:
            self.log_change(request, invitation, "Revoked.")
        self.message_user(request, f"Revoked: {unused.update(revoked_at=timezone.now())}.")
