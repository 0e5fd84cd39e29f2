"""Flights or fuel that differ much from the year before, nationally or at an airport."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.http import urlencode

from reports.checks.checked_run import CheckedRun
from reports.checks.finding import Finding, serious_if
from reports.checks.traffic import Traffic
from tabular.errors import plural

NATIONAL_CHANGE = 0.15
AIRPORT_CHANGE = 0.3


def findings(checked: CheckedRun) -> Iterator[Finding]:
    run, run_before = checked.run, checked.run_before
    stages, stages_before = checked.stages, checked.stages_before
    if not (run_before and stages_before):
        return
    pairs = {"": (stages_before.total, stages.total)}
    for airport in sorted(stages.airports | stages_before.airports):
        pairs[airport] = stages_before.of_year(airport), stages.of_year(airport)

    for airport, (before, now) in pairs.items():
        change = Traffic(abs(now.flights - before.flights), abs(_fuel_kg(now) - _fuel_kg(before)))
        limit = AIRPORT_CHANGE if airport else NATIONAL_CHANGE
        is_jump = not before.flights or change.share_of(before) > limit
        # The fuel may jump while the number of flights stays, so the flights behind it are all of them.
        behind = Traffic(max(now.flights, before.flights), change.fuel_kg)
        is_material = change.is_material_in(stages.total) or behind.is_material_by_fuel_in(stages.total)
        if is_jump and (is_material or change.is_noticeable_in(stages.total)):
            yield Finding(
                "jump",
                serious_if(is_material),
                f"{airport or 'The country'} has {_in_words(now)} in {run.year}, against "
                f"{_in_words(before)} in {run_before.year} (run {run_before.pk}). "
                "Check that no log is missing or doubled in either year.",
                airport=airport,
                flights=round(change.flights),
                fuel_kg=change.fuel_kg,
                link=f"{reverse('staff:completeness')}?year={run.year}"
                if airport
                else f"{reverse('staff:compare')}?{urlencode({'previous': run_before.pk, 'latest': run.pk})}",
                link_text="Logs received" if airport else "Compare the runs",
            )


def _fuel_kg(traffic: Traffic) -> float:
    return traffic.fuel_kg or 0


def _in_words(traffic: Traffic) -> str:
    return f"{plural(round(traffic.flights), 'flight')} and {_fuel_kg(traffic):,.0f} kg of fuel"
