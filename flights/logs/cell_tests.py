"""Whether the cells of a column look like those of a field."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from flights import terms
from flights.logs.ambiguous_headers import looks_like_mark
from flights.logs.layouts import DetectedLayout
from flights.logs.words import Vocabulary
from flights.models import AircraftType
from flights.names.places import Places
from flights.names.type_matching import TypeMatcher
from flights.names.type_names import load_type_matcher
from tabular.moments import looks_like_date
from tabular.table import header_key

_TIME_OF_DAY = re.compile(r"[0-2]?\d[:h][0-5]\d(:\d\d)?( ?(Z|UTC))?")
_LONGEST_CODE = 4


@dataclass
class CellTests:
    detected: DetectedLayout
    places: Places

    def share(self, field: str, cells: list[str], is_hinted: bool) -> float:
        """From 0 to 1. A short code may mean anything, so it counts only if the header hints at the field."""
        test = self._test_of(field, is_hinted)
        return sum(float(test(cell)) for cell in cells) / max(len(cells), 1)

    def _test_of(self, field: str, is_hinted: bool) -> Callable[[str], float]:
        match field:
            case "date" | "scheduled_date":
                return looks_like_date
            case "time" | "scheduled_time" | "landing_time" | "flight_time":
                return lambda cell: bool(_TIME_OF_DAY.fullmatch(cell))
            case "tow_time":
                return lambda cell: cell.isdigit() or bool(_TIME_OF_DAY.fullmatch(cell))
            case "count" | "arrivals" | "departures" | "landings":
                return lambda cell: cell[:1].isdigit()
            case "movement":
                directions = self.detected.words_by_key("movement")
                return lambda cell: header_key(cell) in directions
            case "launch" | "status":
                known = Vocabulary(self.detected.words(field))
                return lambda cell: bool(known.meaning_of(cell)) and (is_hinted or len(cell) > 2)
            case "registration" | "tug":
                return looks_like_mark
            case "aircraft_type":
                return lambda cell: self._is_type(cell, is_hinted)
            case "airport" | "other_airport" | "origin" | "destination":
                return lambda cell: cell in self.places.codes
        return lambda cell: True

    @cached_property
    def _designators(self) -> set[str]:
        return set(AircraftType.objects.values_list("designator", flat=True))

    @cached_property
    def _types(self) -> TypeMatcher:
        return load_type_matcher()

    def _is_type(self, cell: str, is_hinted: bool) -> float:
        """A name that leaves the variant open counts for less than an exact one."""
        if terms.type_key(cell) in self._designators:
            return is_hinted or cell not in self.places.codes
        if not is_hinted and (len(cell) <= _LONGEST_CODE or looks_like_mark(cell)):
            return 0
        match = self._types.match(cell)
        return 0 if not match else 0.8 if match.is_guess else 1
