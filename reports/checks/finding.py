"""What a check finds, and the table of the report `checks`."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

SERIOUS = "serious"
NOTE = "note"

# Publications store these names, and programs read them.
CHECKS = {
    "stale_run": "The run is stale",
    "missing_month": "Months that no log covers",
    "filled_month": "Months that were filled",
    "empty_month": "Months without movements",
    "partial_month": "Months that are partly covered",
    "thin_month": "Months with unusually few movements",
    "displacement": "Logs that displace far more flights than they hold",
    "bad_rows": "Bad rows that were left out",
    "imbalance": "Arrivals and departures out of balance",
    "jump": "Jumps against the year before",
    "assumed_domestic": "Stages that are only assumed to be domestic",
    "fuel_sold": "The gap to the fuel sold",
    "not_recorded": "The checks were not recorded",
}
DTYPES = {
    "check": "str",
    "severity": "str",
    "airport": "str",
    "month": "Int64",
    "flights": "Int64",
    "fuel_kg": "float64",
    "message": "str",
}


@dataclass(frozen=True)
class Finding:
    """A publication stores these fields. A figure that cannot be known is None, and never zero."""

    check: str
    severity: str
    message: str
    airport: str = ""
    month: int | None = None
    flights: int | None = None
    fuel_kg: float | None = None
    link: str = ""  # the page on which it is mended
    link_text: str = ""
    note: str = ""  # with which it was acknowledged

    @property
    def is_open(self) -> bool:
        return self.severity == SERIOUS and not self.note

    def for_programs(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in (*DTYPES, "note")}


def serious_if(is_serious: bool) -> str:
    return SERIOUS if is_serious else NOTE


def by_check(findings: Iterable[Finding]) -> dict[str, list[Finding]]:
    groups: dict[str, list[Finding]] = {}
    for finding in findings:
        groups.setdefault(finding.check, []).append(finding)
    return groups


def table_of(findings: Iterable[Finding], with_notes: bool = False) -> pd.DataFrame:
    dtypes = DTYPES | {"note": "str"} if with_notes else DTYPES
    rows = [finding.for_programs() for finding in findings]
    return pd.DataFrame(rows, columns=list(dtypes)).astype(dtypes)
