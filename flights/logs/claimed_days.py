"""Which days a log really covers, judged by the days on which it has rows.

One mistyped date must not make a log claim weeks that it knows nothing of. All thresholds are assumed.
"""

from dataclasses import dataclass

import numpy as np

from flights.moments import first_days, month_numbers
from tabular.lookup import Integers

Days = tuple[int, int]  # the first and the last

DAILY_SHARE = 0.8  # of the days with rows, those that follow another
LIGHT_SHARE = 0.2  # of a usual day's rows
STRAY_SHARE = 0.05  # of all rows; with more on lone days, the traffic is not daily
LONGEST_PAUSE_DAYS = 7
USUAL_MONTH_FROM_ROWS = 3  # beside such months, a month with one row is a slip
BUSY_MONTH_FROM_ROWS = 40  # and beside these, one with two rows


@dataclass(frozen=True)
class Traffic:
    """The days that have rows, in order, and how many rows each has."""

    days: Integers
    rows: Integers

    @classmethod
    def of(cls, day_of_each_row: Integers) -> "Traffic":
        return cls(*np.unique(day_of_each_row, return_counts=True))

    def claims(self) -> list[Days]:
        return self.daily_claims() or self._occasional_claims()

    def daily_claims(self) -> list[Days]:
        """Where there is traffic on most days, a lone row claims nothing. It is empty for other traffic."""
        usual_rows = float(np.median(self.rows))
        is_light = self._is_light(usual_rows)
        solid = self.days[~is_light]
        if not self._is_daily(solid, light_rows=int(self.rows[is_light].sum())):
            return []
        if usual_rows <= 2:  # a lone row beside the others is then no sign of a slip
            single_days = [day for day in self.days[is_light].tolist() if np.abs(solid - day).min() <= 2]
        else:  # a lone row claims its own day, but does not make a hole short enough to be a pause
            single_days = solid.tolist()
            solid = self.days[~is_light & (self.rows > 1)]
        return joined(_stretches(solid, LONGEST_PAUSE_DAYS) + [(day, day) for day in single_days])

    def monthly_claims(self) -> list[Days]:
        """Of a table whose rows count whole months."""
        months = np.array([month for month, _ in self._usual_months()], dtype=np.int64)
        return joined(
            list(zip(first_days(months).tolist(), (first_days(months + 1) - 1).tolist(), strict=True))
        )

    def _is_light(self, usual_rows: float) -> np.ndarray:
        """The days of a stretch with hardly a row, and a few rows that spill into another month."""
        few_rows = max(1, LIGHT_SHARE * usual_rows)
        stretch = np.cumsum(np.diff(self.days, prepend=self.days[0]) > 1)
        is_in_light_stretch = np.bincount(stretch, self.rows)[stretch] <= few_rows
        _, month = np.unique(month_numbers(self.days), return_inverse=True)
        is_in_light_month = np.bincount(month, self.rows)[month] <= few_rows
        return is_in_light_stretch | is_in_light_month

    def _is_daily(self, solid: Integers, light_rows: int) -> bool:
        solid_rows = int(self.rows.sum()) - light_rows
        if len(solid) < 3 and solid_rows < 10:
            return False
        if light_rows > max(2 if solid_rows >= 5 else 1, STRAY_SHARE * solid_rows):
            return False
        return len(solid) == 1 or bool((np.diff(solid) == 1).mean() >= DAILY_SHARE)

    def _occasional_claims(self) -> list[Days]:
        """Each month from its first row to its last, and the days between two months with several."""
        claims: list[Days] = []
        open_month = None
        for month, days in self._usual_months():
            has_several = len(days) >= 2
            first = claims[-1][0] if has_several and open_month == month - 1 else int(days[0])
            claims.append((first, int(days[-1])))
            open_month = month if has_several else None
        return joined(claims)

    def _usual_months(self) -> list[tuple[int, Integers]]:
        """Each month with its days, apart from a month whose one or two rows stand out from the others."""
        months, of_day = np.unique(month_numbers(self.days), return_inverse=True)
        rows = np.bincount(of_day, self.rows)

        def is_stray(index: int) -> bool:
            if rows[index] > 2 or len(rows) == 1:
                return False
            others = np.median(np.delete(rows, index))
            return bool(others >= (USUAL_MONTH_FROM_ROWS if rows[index] == 1 else BUSY_MONTH_FROM_ROWS))

        return [
            (month, self.days[of_day == index])
            for index, month in enumerate(months.tolist())
            if not is_stray(index)
        ]


def _stretches(days: Integers, longest_pause: int) -> list[Days]:
    breaks = np.flatnonzero(np.diff(days) > longest_pause + 1) + 1
    return [(int(part[0]), int(part[-1])) for part in np.split(days, breaks) if part.size]


def joined(claims: list[Days]) -> list[Days]:
    """Those that touch or overlap become one."""
    result: list[Days] = []
    for first, last in sorted(claims):
        if result and first <= result[-1][1] + 1:
            result[-1] = (result[-1][0], max(last, result[-1][1]))
        else:
            result.append((first, last))
    return result


def within_months_of(claims: list[Days], days: Integers) -> list[Days]:
    """The part of the claims in those months in which one of these days is claimed."""
    firsts, lasts = np.array(claims, dtype=np.int64).reshape(-1, 2).T
    is_claimed = ((firsts <= days[:, None]) & (days[:, None] <= lasts)).any(axis=1)
    months = np.unique(month_numbers(days[is_claimed]))
    whole_months = joined(
        list(zip(first_days(months).tolist(), (first_days(months + 1) - 1).tolist(), strict=True))
    )
    shared = ((max(first, start), min(last, end)) for first, last in claims for start, end in whole_months)
    return [(first, last) for first, last in shared if first <= last]
