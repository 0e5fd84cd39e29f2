"""Withdraws an import of the register, and leaves the register as it was before."""

import datetime as dt
from dataclasses import dataclass

from django.db import transaction
from django.dispatch import Signal

from flights.models import RegisterImport, RegisterSnapshot
from flights.register.journal import Journal
from flights.register.undoing import Undoing, undoing_of
from tabular.errors import Refusal, plural, some_of
from tasks.bulk import take_turn
from web.models import Edit

# Within the transaction, with the `side_effects` that the receivers of `snapshot_stored` noted.
snapshot_withdrawn = Signal()

NOT_RECORDED = (
    "Release 0.1.0 kept no record of its imports, so those have no number and cannot be withdrawn. "
    "Correct their entries in the register instead."
)
NAMED_MARKS = 1000


class LaterImports(Refusal):
    code = "later_imports"


@dataclass(frozen=True)
class Effect:
    """What the withdrawal of an import changes in the register."""

    imported: RegisterImport
    journal: Journal
    undoing: Undoing

    def in_words(self) -> list[str]:
        undoing = self.undoing
        removed = plural(len(undoing.to_remove), "entry", "entries")
        reverted = plural(len(undoing.visibly_reverted()), "entry", "entries")
        returned = plural(len(undoing.to_bring_back), "deleted entry", "deleted entries")
        sentences = [
            f"The withdrawal removes {removed}, restores the earlier values of {reverted}, and brings back "
            f"{returned}."
        ]
        if self.imported.source and not self.journal.snapshot_before:
            sentences.append(f"The {self.imported.source} snapshot of {self.imported.as_of} is forgotten.")
        return [*sentences, "Existing runs keep their figures."]

    def warnings(self) -> list[str]:
        warnings = []
        if marks := sorted(self.undoing.edited_marks):
            warnings.append(
                "Staff have edited or deleted entries of these registrations since the import. Those edits "
                f"are kept, so check them: {some_of(marks, NAMED_MARKS)}."
            )
        if marks := sorted(self.undoing.blocked_marks):
            warnings.append(
                "These registrations stay as they are, because their earlier entries would share days with "
                f"what staff have entered since. Correct them in the register: {some_of(marks, NAMED_MARKS)}."
            )
        return warnings


@dataclass(frozen=True)
class Withdrawn:
    messages: list[str]
    warnings: list[str]


@transaction.atomic
def withdraw_register(number: int, reason: str, by: str) -> Withdrawn:
    take_turn("register")
    imported = RegisterImport.objects.filter(pk=number).first()
    if imported is None:
        raise Refusal(
            f"There is no register import {number}. The page Register imports in the admin lists their "
            f"numbers. {NOT_RECORDED}"
        )
    effect = foresee(imported)
    imported.mark_withdrawn(reason, by)
    effect.undoing.save(f"{by}, withdrawing {imported}")
    if imported.as_of:
        _forget_snapshot(imported.as_of, effect.journal)
    warnings = effect.warnings()
    RegisterImport.objects.filter(pk=number).update(withdrawal_warnings=warnings, journal=b"")
    Edit.of(imported, Edit.CHANGED, by, {"withdrawal_reason": (None, imported.withdrawal_reason)}).save()
    return Withdrawn([f"Withdrawn: {imported}.", *effect.in_words()], warnings)


def foresee(imported: RegisterImport) -> Effect:
    """Changes nothing. Refuses if the import cannot be withdrawn now."""
    imported.refuse_if_withdrawn()
    journal = Journal.unpacked(imported.journal)
    if later := _built_on(imported, journal):
        raise LaterImports(
            f"You cannot withdraw {imported} yet, because a later import has the same registrations, or is "
            f"a snapshot of the same register. First withdraw, in this order: {', '.join(map(str, later))}. "
            "Afterwards, import again those files that were right."
        )
    return Effect(imported, journal, undoing_of(journal))


def _built_on(imported: RegisterImport, journal: Journal) -> list[RegisterImport]:
    """The later imports that build on this one, or on one that does. Newest first."""
    found = []
    journals = [journal]
    for later in RegisterImport.objects.filter(pk__gt=imported.pk, withdrawn_at=None).order_by("pk"):
        its_journal = Journal.unpacked(later.journal)
        if any(map(its_journal.builds_on, journals)):
            found.append(later)
            journals.append(its_journal)
    return found[::-1]


def _forget_snapshot(as_of: dt.date, journal: Journal) -> None:
    day = RegisterSnapshot.objects.filter(source=journal.snapshot_of, as_of=as_of)
    if journal.snapshot_before:
        day.update(**journal.snapshot_before)
    else:
        day.delete()
    snapshot_withdrawn.send(None, side_effects=journal.side_effects)
