"""Makes invitations, and accepts them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from access.guard import signed_in
from access.models import Authority, Profile
from access.roles import AIRPORT, READER
from accounts.models import Invitation
from accounts.roles import NO_ROLE, airports_of, give_role, role_of
from collecting.models import Contact, Duty
from flights.models import Airport
from outbox.models import LINK
from outbox.sending import has_mail_server, post
from tasks.bulk import take_turn
from web.languages import ENGLISH
from web.models import Event
from web.pages import absolute_url


@dataclass(frozen=True)
class Invitee:
    email: str
    role: str
    language: str = ENGLISH
    name: str = ""
    duties: dict[str, dict[str, Any]] = field(default_factory=dict)  # by airport: the fields of its `Duty`


@dataclass(frozen=True)
class Issued:
    invitation: Invitation
    link: str
    is_mailed: bool


@transaction.atomic
def invite(invitees: Iterable[Invitee], request: HttpRequest, by_mail: bool) -> list[Issued]:
    """An open invitation to the same address and role is renewed, so a person has one link that works."""
    take_turn("invitations")
    issued = []
    for invitee in invitees:
        email = invitee.email.lower()
        earlier = Invitation.still_open().filter(email=email, role=invitee.role).first()
        invitation = earlier or Invitation(email=email, role=invitee.role)
        invitation.airports = sorted({*invitation.airports, *invitee.duties})
        invitation.language = invitee.language if invitee.role == AIRPORT else ENGLISH
        for code, fields in invitee.duties.items():
            duty, _is_new = Duty.objects.update_or_create(airport_id=code, defaults=fields)
            details = {"language": invitee.language} | ({"name": invitee.name} if invitee.name else {})
            Contact.objects.update_or_create(duty=duty, email=email, defaults=details)
        issued.append(issue(invitation, request, by_mail))
    return issued


def issue(invitation: Invitation, request: HttpRequest, by_mail: bool) -> Issued:
    invitation.invited_by = signed_in(request).name
    link = absolute_url(reverse("public:invitation", args=[invitation.issue()]), request)
    Event.note(Event.ACCOUNTS, invitation.invited_by, f"Invited {invitation}.")
    is_mailed = by_mail and has_mail_server()
    if is_mailed:
        with translation.override(invitation.language):
            paragraphs = [
                offer_in_words(invitation),
                _("Open this link to accept. It works once, and until {day}.").format(
                    day=f"{invitation.expires_at:%Y-%m-%d}"
                ),
                LINK,
            ]
            post(invitation.email, _("Your invitation to Skyledger"), paragraphs, invitation.invited_by, link)
    return Issued(invitation, link, is_mailed)


def offer_in_words(invitation: Invitation) -> str:
    authority = Authority.current().name or _("The aviation authority")
    if invitation.role == AIRPORT:
        airports = ", ".join(map(str, Airport.objects.filter(code__in=invitation.airports)))
        return _("{authority} invites you to send the movement logs of {airports}.").format(
            authority=authority, airports=airports
        )
    if invitation.role == READER:
        return f"{authority} invites you to read its published emissions inventories."
    return f"{authority} invites you to work on its emissions inventory, as {invitation.role}."


def can_take(user: User, invitation: Invitation) -> bool:
    """An invitation gives a first role, or further airports. It never replaces a role."""
    return role_of(user) == NO_ROLE or role_of(user) == invitation.role == AIRPORT


@transaction.atomic
def accept(invitation: Invitation, user: User) -> bool:
    """`user` may be new and unsaved. False if the link has been used meanwhile."""
    if not Invitation.still_open().filter(sha256=invitation.sha256).update(accepted_at=timezone.now()):
        return False
    earlier = airports_of(user) if user.pk else []
    user.email = user.email or invitation.email
    give_role(user, invitation.role, {*earlier, *invitation.airports})
    if not earlier:
        language = translation.get_language() or invitation.language
        Profile.objects.update_or_create(user=user, defaults={"language": language})
    Event.note(Event.ACCOUNTS, user.get_username(), f"Accepted the invitation of {invitation}.")
    return True
