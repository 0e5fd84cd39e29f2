"""Fills a certificate from what is known of its aircraft, and issues it."""

import datetime as dt
import math
from collections.abc import Iterator
from typing import Any

from django.db import transaction
from django.forms.models import model_to_dict

from noise.acoustics.flight_test import PASSED
from noise.acoustics.validity import FRENCH, RULES, ULTRALIGHT
from noise.models import Certificate, FlightTest, NoiseSettings, RegisterNoise
from noise.models.bases import sentence
from noise.models.certificates import LEVELS, entry_on
from noise.models.flight_tests import NamesAircraft
from noise.rows import TURN
from tabular.errors import Refusal
from tasks.bulk import take_turn

NEEDED = ("aircraft", "serial_number", "mtom_kg", "standard")


def fill_from_register(draft: Certificate) -> None:
    """Only the fields that are empty."""
    if not (entry := entry_on(draft.marks, draft.issued_on)):
        return
    known = {"aircraft": entry.model or entry.aircraft_type, "engine": entry.engine, "mtom_kg": entry.mtom_kg}
    listed = RegisterNoise.objects.filter(registration=entry.registration, registered_on=entry.registered_on)
    if newest := listed.first():
        known |= {"standard": newest.standard, "noise_class": newest.noise_class}
    vars(draft).update({name: value for name, value in known.items() if not getattr(draft, name)})


def _measured(test: FlightTest) -> dict[str, Any]:
    if (result := test.result()).verdict != PASSED:
        raise Refusal(f"{test} has not passed, so it cannot be used for a certificate.")
    level = "takeoff_db" if test.rule in (ULTRALIGHT, FRENCH) else "overflight_db"
    return {level: round(result.level_db or 0, 1), "unit": test.unit, "standard": RULES[test.rule].standard}


@transaction.atomic
def draft_from(test: FlightTest) -> Certificate:
    """A test has one draft at a time, which is brought up to date."""
    take_turn(TURN)
    draft = test.certificates.filter(is_issued=False).first() or Certificate(test=test)
    facts = {field.name: getattr(test, field.name) for field in NamesAircraft._meta.fields}
    vars(draft).update({name: value for name, value in facts.items() if value} | _measured(test))
    if lowest_m := test.result().lowest_cruise_m:
        draft.remarks = f"Mindestreiseflughöhe / Minimum cruise height: {math.ceil(lowest_m)} m"
    if faults := dict(draft.faults()):
        raise Refusal(" ".join(map(sentence, faults.values())))
    fill_from_register(draft)
    draft.save()
    return draft


def successor_of(certificate: Certificate) -> Certificate:
    """A draft with the same entries, for today."""
    return Certificate.objects.create(**model_to_dict(certificate, exclude=["id", "number", "issued_on"]))


def in_force(draft: Certificate) -> Certificate | None:
    issued = Certificate.objects.filter(registration=draft.registration, is_issued=True)
    return issued.filter(superseded_by=None).first()


def obstacles(draft: Certificate) -> Iterator[str]:
    """What keeps a draft from being issued."""
    yield from (sentence(text) for _, text in draft.faults())
    fields = Certificate._meta.fields
    if empty := [str(f.verbose_name) for f in fields if f.name in NEEDED and not getattr(draft, f.name)]:
        yield f"These fields are empty: {'; '.join(empty)}."
    if not any(getattr(draft, name) for name in LEVELS):
        yield "At least one of the noise levels, fields 13 to 17, is needed."
    if not all(NoiseSettings.current().for_certificates(draft.basis).values()):
        yield (
            "The noise settings need the state, the authority, and field 18's wording in German and "
            f"English for the basis “{draft.get_basis_display()}”."
        )
    if Certificate.objects.filter(is_issued=True, number=draft.number or str(draft.pk)).exists():
        yield f"Another certificate has the document number {draft.number or draft.pk}."
    if draft.issued_on > dt.date.today() + dt.timedelta(days=1):
        yield "The date of issue lies in the future."
    if (earlier := in_force(draft)) and earlier.issued_on > draft.issued_on:
        yield (
            f"{earlier} was issued on {earlier.issued_on}, so a certificate with an earlier date cannot "
            "supersede it."
        )
    if draft.test:
        try:
            measured = _measured(draft.test)
        except Refusal as refusal:
            yield str(refusal)
        else:
            if any(getattr(draft, name) != measured[name] for name in measured.keys() - {"standard"}):
                yield (
                    f"The noise level differs from the result of flight test {draft.test_id}. Fill the "
                    "certificate from the test again."
                )


@transaction.atomic
def issue(number: int, by: str) -> Certificate:
    """From now on it never changes. It supersedes the one in force for its marks."""
    take_turn(TURN)
    draft = Certificate.objects.get(pk=number)
    if reasons := draft.fixed_because or " ".join(obstacles(draft)):
        raise Refusal(reasons)
    vars(draft).update(NoiseSettings.current().for_certificates(draft.basis))
    draft.number, draft.supersedes = draft.number or str(draft.pk), in_force(draft)
    draft.is_issued, draft.issued_by = True, by[:200]
    draft.save()
    return draft
