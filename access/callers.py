"""Who is behind a request: a session's account, or a token."""

from dataclasses import replace
from typing import Any

from django.http import HttpRequest

from access.models import Token, digest_of
from access.roles import AIRPORT, APPROVER, READER, STAFF, Caller, ranks_up_to

ACTING_FOR = "acting_for"  # in the session, and in the addresses and forms of the portal


def rank_of(user: Any) -> str:
    profile = getattr(user, "profile", None)
    return profile.rank if profile and not user.is_superuser else APPROVER


def caller_for(user: Any) -> Caller | None:
    """None if the account has no role."""
    name = user.get_username()
    if user.is_staff:
        return Caller(name, STAFF, rank=rank_of(user), person=user.pk)
    memberships = list(user.memberships.all())
    if airports := tuple(sorted(each.airport_id for each in memberships if each.airport_id)):
        return Caller(name, AIRPORT, airports[0], airports=airports, person=user.pk)
    return Caller(name, READER, person=user.pk) if memberships else None


def caller_of(request: HttpRequest) -> Caller | None:
    """Who is signed in, if they have a role. An account of several airports acts for one at a time."""
    user: Any = request.user
    if not user.is_authenticated:
        return None
    if "caller" not in vars(user):
        user.caller = caller_for(user)
    chosen = request.session.get(ACTING_FOR)
    if user.caller and chosen in user.caller.airports:
        return replace(user.caller, airport=chosen)
    return user.caller


def caller_with(secret: str) -> Caller | None:
    token = Token.objects.select_related("owner").filter(sha256=digest_of(secret)).first()
    return caller_by(token) if token and token.state == "valid" else None


def caller_by(token: Token) -> Caller | None:
    """None if the token's owner has lost the right that it stands for."""
    caller = Caller(f"token {token.name}", token.role, token.airport_id or "", token.rank or APPROVER)
    if token.owner is None:
        return caller
    owner = caller_for(token.owner) if token.owner.is_active else None
    if owner is None or not _is_within(caller, owner):
        return None
    rank = caller.rank if caller.rank in ranks_up_to(owner.rank) else owner.rank
    return replace(caller, name=f"{caller.name} of {owner.name}"[:200], rank=rank, person=owner.person)


def _is_within(token: Caller, owner: Caller) -> bool:
    if token.role == AIRPORT:
        return token.airport in owner.airports
    return owner.role in (token.role, STAFF)
