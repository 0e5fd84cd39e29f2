"""Turns campaigns that pass their checks into the next version of their engine's data sheet."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

from django.db import transaction

from engines import sheets
from engines.campaigns.models import Campaign
from engines.campaigns.readings import evaluation_of, pooled_statistics
from engines.importing import UNCHECKED
from engines.measurement import ground_test
from engines.models import FIGURES, LIMITS, DataSheet
from engines.origins import Origin, differing
from engines.sheets import MODES, OF_PARTICLES, Sheet
from engines.versions import SheetVersion, add_version, present_sheet
from tabular.errors import Refusal, some_of
from tasks.bulk import take_turn
from web.models import Edit


def campaigns_in_force(sheet: DataSheet) -> list[Campaign]:
    return list(Campaign.objects.filter(versions__sheet=sheet, versions__number=sheet.version))


def proposed_sheet(campaigns: Sequence[Campaign]) -> Sheet:
    """What approval would store. The analysers measure no soot, so the sheet keeps what it had."""
    earlier = present_sheet(campaigns[0].sheet.uid)
    _refuse_unfit(campaigns, earlier)
    _refuse_copies(campaigns)
    measured = ground_test.sheet_modes(pooled_statistics(campaigns))

    def kept(mode: str) -> dict[str, Any]:
        return {name: getattr(earlier.modes.get(mode), name, None) for name in OF_PARTICLES}

    modes = {mode: replace(measured[mode], **kept(mode)) for mode in MODES if mode in measured}
    for name, value in _figures(replace(earlier, modes=modes)).items():
        lowest, highest = LIMITS[name.split()[-1]]
        if not lowest <= value <= highest:
            raise Refusal(
                f"{name} is {value:.4g}, but a data sheet allows only {lowest:g} to {highest:g}. Check the "
                "readings."
            )
    numbers = some_of(map(str, sorted(each.pk for each in campaigns)), 5)
    source = f"Measured in campaign{'s' * (len(campaigns) > 1)} {numbers}"
    return replace(
        earlier,
        modes=modes,
        nox_as_no2=False,
        source=source + f". {UNCHECKED}" * (UNCHECKED in earlier.source),
    )


def _refuse_unfit(campaigns: Sequence[Campaign], sheet: Sheet) -> None:
    first = campaigns[0]
    for campaign in campaigns:
        both = f"Campaigns {first.pk} and {campaign.pk} cannot be pooled"
        if campaign.sheet_id != first.sheet_id:
            raise Refusal(f"{both}: they measured different engines.")
        if campaign.correct_to_15_c != first.correct_to_15_c:
            raise Refusal(f"{both}: only one is corrected to 15 °C.")
        if campaign.setup.is_leaned != first.setup.is_leaned:
            raise Refusal(f"{both}: the pilot leans the mixture in only one of them.")
        if sheet.kind != sheets.PISTON or not sheets.can_burn(sheet.fuel, campaign.fuel_id):
            raise Refusal(
                f"The data sheet of the {sheet.name} no longer describes an aeroplane's piston engine that "
                f"can burn {campaign.fuel}."
            )
        if faults := [finding.message for finding in evaluation_of(campaign).findings if finding.fails]:
            raise Refusal(f"Campaign {campaign.pk} fails its checks. {' '.join(faults)}")


def _refuse_copies(campaigns: Sequence[Campaign]) -> None:
    """An approved campaign is corrected by entering it again, and must then give way to its copy."""
    valid = {each.pk: {r.values for r in each.readings.filter(excluded_because="")} for each in campaigns}
    for one, other in combinations(sorted(valid), 2):
        if (shared := len(valid[one] & valid[other])) >= ground_test.LEAST_READINGS:
            raise Refusal(
                f"Campaigns {one} and {other} cannot be pooled: {shared} readings are in both, "
                "and would count twice."
            )


def _figures(sheet: Sheet) -> dict[str, float]:
    return {
        f"{MODES[mode]}, {name}": getattr(figures, name)
        for mode, figures in sheet.modes.items()
        for name in FIGURES
        if name not in OF_PARTICLES
    }


@transaction.atomic
def approve(numbers: Sequence[int], by: str) -> SheetVersion:
    """The sheet becomes the staff's own, so that no import and no upgrade overwrites it."""
    take_turn("data sheets")
    campaigns = list(Campaign.objects.filter(pk__in=numbers).order_by("pk"))
    if missing := set(numbers) - {campaign.pk for campaign in campaigns}:
        raise Refusal(f"There is no campaign {min(missing)}.")
    stored, later = campaigns[0].sheet, proposed_sheet(campaigns)
    if set(campaigns) == set(campaigns_in_force(stored)):
        raise Refusal(
            f"Version {stored.version} of {stored.uid} was already made from exactly these readings."
        )
    earlier = present_sheet(stored.uid)
    DataSheet.objects.filter(pk=stored.pk).update(source=later.source, nox_as_no2=False, origin=Origin.STAFF)
    stored.modes.all().delete()
    for mode, figures in later.modes.items():
        stored.modes.create(mode=mode, **{name: getattr(figures, name) for name in FIGURES})
    version = add_version(earlier, later, f"{by}, by approval", campaigns)

    before = {"version": earlier.version, "source": earlier.source} | _figures(earlier)
    after = dict.fromkeys(before) | {"version": version.number, "source": later.source}
    after |= {name: float(f"{value:.5g}") for name, value in _figures(later).items()}
    Edit.of(stored, Edit.CHANGED, version.made_by, differing(before, after)).save()
    return version
