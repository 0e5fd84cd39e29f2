"""The one role field that people see, and how it is stored."""

from collections.abc import Collection

from django.contrib.auth.models import User

from access.callers import caller_for
from access.models import Membership, Profile
from access.roles import AIRPORT, APPROVER, COMPILER, RANKS, READER, STAFF, VIEWER

ADMINISTRATOR = "administrator"
NO_ROLE = "none"
ROLE_NAMES = {
    AIRPORT: "Airport",
    READER: "Feed reader",
    VIEWER: "Staff: viewer",
    COMPILER: "Staff: compiler",
    APPROVER: "Staff: approver",
    ADMINISTRATOR: "Staff: administrator",
}
ROLES_EXPLAINED = (
    "A viewer reads everything. A compiler also changes data and starts runs. An approver also publishes. "
    "An administrator also manages accounts."
)


def role_of(user: User) -> str:
    if not (caller := caller_for(user)):
        return NO_ROLE
    if caller.role != STAFF:
        return caller.role
    return ADMINISTRATOR if user.is_superuser else caller.rank


def airports_of(user: User) -> list[str]:
    caller = caller_for(user)
    return list(caller.airports) if caller else []


def in_words(role: str, airports: Collection[str]) -> str:
    return f"{ROLE_NAMES.get(role, 'No role')} {', '.join(sorted(airports))}".strip()


def give_role(user: User, role: str, airports: Collection[str] = ()) -> None:
    """It takes the place of the role that the user had."""
    user.is_superuser = role == ADMINISTRATOR
    user.is_staff = user.is_superuser or role in RANKS
    user.save()
    if user.is_staff:
        rank = APPROVER if user.is_superuser else role
        user.profile, _ = Profile.objects.update_or_create(user=user, defaults={"rank": rank})
    Membership.objects.filter(user=user).delete()
    if role == READER:
        Membership.objects.create(user=user, role=READER)
    elif role == AIRPORT:
        Membership.objects.bulk_create(
            Membership(user=user, role=AIRPORT, airport_id=code) for code in airports
        )
