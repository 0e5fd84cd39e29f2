"""The form that publishes a run. One note acknowledges all the serious findings of a check."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict

from inventory.models import Proposal
from reports.checks.finding import CHECKS, Finding, by_check
from reports.pages.checks import findings_table
from tabular.errors import plural
from web.parts import Table

CHANGED = (
    "These findings are new, or have changed since the form was shown. Read them, check your note, and "
    "publish again."
)


def _fingerprint(findings: list[Finding]) -> str:
    """Of what the form shows of them."""
    shown = [(each.airport, each.month, each.flights, each.message) for each in findings]
    return hashlib.sha256(repr(shown).encode()).hexdigest()


class PublishForm(forms.Form):
    note = forms.CharField(
        max_length=5000,
        widget=forms.Textarea({"rows": 4}),
        help_text="Describe this publication, and why it differs from an earlier one. Feed readers see it.",
    )
    reviewed = forms.BooleanField(label="I have reviewed this run's warnings and official reports")

    def __init__(self, data: QueryDict | None, findings: list[Finding], proposal: Proposal | None) -> None:
        """An approver sees the proposer's notes, and writes one only for a finding that has none."""
        super().__init__(data)
        if proposal:
            self.fields["note"].initial = proposal.note
            self.fields["note"].widget.attrs["readonly"] = True
            self.fields["note"].help_text = "As it was proposed. To have it changed, send the proposal back."
        self._findings = findings
        self._open = by_check(finding for finding in findings if finding.is_open)
        for check, group in self._open.items():
            self.fields[f"note_{check}"] = forms.CharField(
                label=f"Why can the run be published despite {plural(len(group), 'such finding')}?",
                max_length=1000,
                widget=forms.Textarea({"rows": 2}),
                help_text="The note is stored with each of these findings. Feed readers see it.",
            )

    def groups(self) -> Iterator[tuple[Table, forms.BoundField, str]]:
        """Of each check: its serious findings, their note, and the fingerprint to post as `shown`."""
        for check, group in self._open.items():
            yield findings_table(CHECKS[check], group), self[f"note_{check}"], _fingerprint(group)

    def noted(self) -> Table | None:
        """The findings that the proposer has acknowledged."""
        noted = [finding for finding in self._findings if finding.note]
        return findings_table("Serious findings, with the proposer's notes", noted) if noted else None

    def clean(self) -> dict[str, Any] | None:
        """A note counts only for the findings that its writer saw."""
        shown = self.data.getlist("shown")  # type: ignore[attr-defined]
        for check, group in self._open.items():
            if _fingerprint(group) not in shown:
                self.add_error(f"note_{check}", CHANGED)
        if any(f"note_{check}" in self.errors for check in self._open):
            self.add_error(None, "Nothing was published. Acknowledge each serious finding below with a note.")
        return super().clean()

    def acknowledged(self) -> list[Finding]:
        """All the findings, the serious ones with their notes."""
        return [
            replace(finding, note=self.cleaned_data[f"note_{finding.check}"]) if finding.is_open else finding
            for finding in self._findings
        ]
