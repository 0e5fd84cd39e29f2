"""An airport proposes its own figures, and staff decide on them."""

from django.db import transaction
from django.utils import timezone

from engines.origins import Origin
from inventory.models import AirportFigures, FiguresProposal
from inventory.models.apron import PRACTICE_FIGURES, PROPOSED_FIGURES
from tasks.bulk import take_turn
from web.models import Edit, Event, compared, values_of

Outcome = FiguresProposal.Outcome


def in_force(airport: str, year: int) -> AirportFigures | None:
    return AirportFigures.objects.filter(airport=airport, from_year__lte=year).last()


@transaction.atomic
def propose(proposal: FiguresProposal) -> None:
    take_turn("own figures")
    waiting = FiguresProposal.objects.filter(airport=proposal.airport, outcome=Outcome.OPEN)
    waiting.filter(from_year=proposal.from_year).update(outcome=Outcome.REPLACED)
    proposal.save()
    Event.note(Event.REFERENCE, proposal.proposed_by, f"Proposed the figures of {proposal}")


@transaction.atomic
def decide(number: int, outcome: str, by: str) -> bool:
    """False if the proposal no longer waits."""
    take_turn("own figures")
    waiting = FiguresProposal.objects.filter(pk=number, outcome=Outcome.OPEN)
    if not (proposal := waiting.first()):
        return False
    waiting.update(outcome=outcome, decided_by=by[:200], decided_at=timezone.now())
    if outcome == Outcome.ACCEPTED:
        _store(proposal, by)
    Event.note(Event.REFERENCE, by, f"{outcome.capitalize()} the proposed figures of {proposal}")
    return True


def _store(proposal: FiguresProposal, by: str) -> None:
    """A figure that the proposal leaves empty stays as it was in that year."""
    earlier = in_force(proposal.airport_id, proposal.from_year)
    is_new = earlier is None or earlier.from_year != proposal.from_year
    row = AirportFigures(airport=proposal.airport, from_year=proposal.from_year)
    if earlier:
        row.pk = None if is_new else earlier.pk
        vars(row).update({name: getattr(earlier, name) for name in PRACTICE_FIGURES})
    given = {name: getattr(proposal, name) for name in PROPOSED_FIGURES}
    vars(row).update({name: value for name, value in given.items() if value is not None})
    row.reference, row.origin = proposal.reference, Origin.STAFF
    row.save()
    differences = compared(values_of(earlier) if earlier and not is_new else {}, values_of(row))
    Edit.of(row, Edit.ADDED if is_new else Edit.CHANGED, by, differences).save()
