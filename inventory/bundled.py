"""Loads what the official reports start with."""

from engines.origins import Changes, csv_rows, load_bundled, own_file
from flights import terms
from inventory.models import (
    ApuFigures,
    ApuGroup,
    ApuRate,
    GroundEquipment,
    NotationKey,
    ReportingFactors,
    Uncertainty,
)


def load_bundled_reporting() -> list[Changes]:
    def own(name: str) -> list[dict[str, str]]:
        return csv_rows(own_file("inventory", name))

    return [
        load_bundled(ReportingFactors, ["from_year"], [{"from_year": terms.EARLIEST_DAY.year}]),
        load_bundled(NotationKey, ["substance"], own("notation_keys.csv")),
        load_bundled(ApuFigures, ["name"], own("apu.csv")),
        load_bundled(ApuGroup, ["name"], own("apu_groups.csv")),
        load_bundled(ApuRate, ["group_id", "load"], own("apu_rates.csv")),
        load_bundled(GroundEquipment, ["name"], own("ground_equipment.csv")),
        load_bundled(Uncertainty, ["source", "substance"], own("uncertainties.csv")),
    ]
