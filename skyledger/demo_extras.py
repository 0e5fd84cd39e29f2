"""What the demo invents beside New York's year, so that every page has something to show."""

import secrets

from django.contrib.auth.models import User
from django.db import transaction

from access.models import Authority
from access.roles import AIRPORT, APPROVER, COMPILER, READER, VIEWER
from accounts.roles import ADMINISTRATOR, ROLE_NAMES, give_role
from collecting.models import Contact, Duty
from engines.origins import COMMAND_LINE
from flights.models import Airport
from inventory.jobs import start_scenario
from inventory.models import FuelSale, Run, Scenario
from reports.jobs import start_comparison
from skyledger import demo_airfield

LATE_AIRFIELD = "XLAT"
INVENTED_SALES_T = {"jet": 2_150_000, "gasoline": 32}
ACCOUNTS = {
    "admin": ADMINISTRATOR,
    "approver": APPROVER,
    "compiler": COMPILER,
    "viewer": VIEWER,
    "reader": READER,
    "airfield": AIRPORT,
}


def add_authority_and_sales(year: int) -> None:
    Authority.objects.filter(name="").update(name="Invented authority (demo only)")
    for fuel, tonnes in INVENTED_SALES_T.items():
        FuelSale.objects.get_or_create(year=year, fuel=fuel, defaults={"amount": tonnes, "unit": "t"})


def add_deadlines(year: int) -> None:
    """One airfield has sent its year, and the other is late."""
    facts = {"country": "US", "latitude": 42.1, "longitude": -74.9, "time_zone": "America/New_York"}
    Airport.objects.get_or_create(code=LATE_AIRFIELD, defaults={"name": "Invented late airfield", **facts})
    for code in (demo_airfield.CODE, LATE_AIRFIELD):
        terms = {"reports": Duty.Rhythm.QUARTERLY, "first_year": year, "final_year": year}
        duty, _ = Duty.objects.get_or_create(airport_id=code, defaults=terms)
        Contact.objects.get_or_create(duty=duty, email=f"{code.lower()}@example.org")


@transaction.atomic
def queue_studies(year_before: Run, run: Run) -> None:
    """The server computes them once it has started."""
    assumptions = {"taxi_out_min": 12, "biogenic_percent": {"jet": 5}}
    name = "Invented: shorter taxi-out, and 5% biogenic jet fuel"
    start_scenario(Scenario(name=name, run=run, assumptions=assumptions, made_by=COMMAND_LINE))
    start_comparison(year_before, run, COMMAND_LINE)


def new_sign_ins() -> list[str]:
    """An account for each role, with a new password."""
    lines = []
    for name, role in ACCOUNTS.items():
        password = secrets.token_urlsafe(12)
        user, _ = User.objects.get_or_create(username=name)
        user.set_password(password)
        give_role(user, role, [demo_airfield.CODE])
        lines.append(f"  {ROLE_NAMES[role]:<22}as {name} with the password {password}")
    return lines
