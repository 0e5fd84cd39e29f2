"""The lines behind a figure of the ledger. They are found a month at a time, so a log may have any size."""

from collections import Counter
from dataclasses import dataclass

import pandas as pd

from flights.models import Log, Movement
from inventory.method.record.rows import BAD, CANCELLED, OTHER_YEAR, WITHDRAWN
from inventory.runs.ledger import Ledger


@dataclass(frozen=True)
class LedgerLines:
    """Of one log and one fate. Bad and cancelled rows gave no movement, so they are not found here."""

    ledger: Ledger
    log: Log
    fate: str

    def rows_by_month(self) -> dict[str, int]:
        """Only the months that have such rows."""
        counts = self.ledger.counts_of(self.log)
        if not counts[self.fate]:
            return {}
        stored = dict(sorted((self.log.rows_by_month or {}).items()))
        if self.fate == WITHDRAWN:
            return stored
        of_year = {month: rows for month, rows in stored.items() if int(month[:4]) == self.ledger.run.year}
        if self.fate == OTHER_YEAR:
            return {month: rows for month, rows in stored.items() if month not in of_year}
        if counts.keys() - {BAD, CANCELLED, OTHER_YEAR} == {self.fate}:
            return of_year
        by_month = self.ledger.cached(
            f"log:{self.log.pk}", lambda: {month: self._count_fates(month) for month in of_year}
        )
        return {month: fates[self.fate] for month, fates in by_month.items() if fates[self.fate]}

    def first_movements(self, month: str) -> list[int]:
        """The id of each line's first movement, in the order of the file."""
        lines = self._lines(month)
        return lines["id"][lines["fate"] == self.fate].tolist()

    def _count_fates(self, month: str) -> Counter[str]:
        return Counter(self._lines(month)["fate"].value_counts().to_dict())

    def _lines(self, month: str) -> pd.DataFrame:
        days = pd.Period(month)
        movements = Movement.objects.filter(date__range=(days.start_time.date(), days.end_time.date()))
        return self.ledger.fates_of(self.log, movements)
