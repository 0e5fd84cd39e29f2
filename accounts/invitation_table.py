"""Reads a table of the airports to invite, with a row for each airport and contact."""

import math
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from access.roles import AIRPORT
from accounts.inviting import Invitee
from collecting.models import Duty
from flights.names.places import Places
from tabular.errors import Refusal
from tabular.files import File
from tabular.reading import read_table
from tabular.table import Conventions, Table, by_word
from web.languages import ENGLISH

COLUMNS = ["airport", "email", "name", "language", "reports", "deadline_days", "first_year"]
MOST_ROWS = 1000
LANGUAGES = by_word(
    {
        ENGLISH: ["en", "en-gb", "English"],
        "de": ["de", "German", "Deutsch"],
        "fr": ["fr", "French", "Français"],
        "it": ["it", "Italian", "Italiano"],
    }
)
RHYTHMS = {rhythm.value: rhythm.value for rhythm in Duty.Rhythm} | {"not at all": Duty.Rhythm.NEVER.value}


def read_invitees(file: File, conventions: Conventions) -> tuple[list[Invitee], list[str]]:
    """With warnings. The rows of one address become one invitation."""
    table = read_table(file, COLUMNS, conventions)
    table.require("airport", "email")
    if len(table) > MOST_ROWS:
        raise Refusal(f"{file.name} has {len(table):,} rows. Invite at most {MOST_ROWS:,} at a time.")
    airports = table.text("airport", Places.for_log_of("").known, required=True)
    emails = table.text("email", _address, required=True, longest=150)
    names = table.text("name")
    languages = table.choice("language", LANGUAGES)
    duties = _duties(table)
    table.check()

    of_airport: dict[str, dict[str, Any]] = {}
    invitees: dict[str, Invitee] = {}
    for row, (airport, email, duty) in enumerate(zip(airports, emails, duties, strict=True)):
        agreed = of_airport.setdefault(airport, {})
        for name, value in duty.items():
            if agreed.setdefault(name, value) != value:
                table.reject_row(row, name, f"an earlier row gives {agreed[name]} for {airport}")
        invitee = invitees.setdefault(email, Invitee(email, AIRPORT, languages[row] or ENGLISH, names[row]))
        invitee.duties[airport] = agreed
    table.check()
    return list(invitees.values()), table.unread_warning(COLUMNS)


def _address(text: str) -> str:
    address = text.lower().removeprefix("mailto:")
    try:
        validate_email(address)
    except ValidationError:
        raise ValueError("not an e-mail address; write one address a row") from None
    return address


def _duties(table: Table) -> list[dict[str, Any]]:
    """An empty cell leaves what is stored, or else the default."""
    rhythms = table.choice("reports", RHYTHMS)
    numbers = {
        "deadline_days": table.number("deadline_days", 0, 366, whole=True),
        "first_year": table.number("first_year", 1990, 2100, whole=True),
    }
    return [
        ({"reports": rhythm} if rhythm else {})
        | {name: int(values[row]) for name, values in numbers.items() if not math.isnan(values[row])}
        for row, rhythm in enumerate(rhythms)
    ]
