"""From a register's row to what is stored of its aircraft."""

import math
import re
from functools import cached_property

from engines import sheets
from engines.names import engine_name, makers
from flights import terms
from flights.models import AircraftType
from flights.names.type_matching import TypeMatcher
from flights.names.type_names import load_type_matcher
from flights.register import layouts
from flights.register.cells import Row
from flights.register.timeline import Facts
from flights.register.vocabulary import plain

BUSINESS_JETS_UP_TO_KG = 20_000
_COMPANY = re.compile(
    r"\b(AG|CO|COMPANY|CORP|CORPORATION|GMBH|INC|LIMITED|LLC|LTD|S\.?A\.?S?|S\.?P\.?A|S\.?R\.?[LO]"
    r"|AIRCRAFT|AVIATION|AVIONS|BALLOONS|FLUGZEUGBAU|HELICOPTERS?|INDUSTRIES?)\b"
)


class Describer:
    """Describes the rows of one file."""

    def __init__(self, layout_name: str) -> None:
        self.is_foca = layout_name == layouts.FOCA
        self.is_planes = layout_name == layouts.PLANES

    @cached_property
    def _matcher(self) -> TypeMatcher:
        return load_type_matcher()

    @cached_property
    def _known_makers(self) -> set[str]:
        return {_first_word(name) for name in AircraftType.objects.values_list("name", flat=True)}

    def facts(self, row: Row) -> Facts:
        is_balloon = row.aircraft_type == "BALL" or row.category == "balloon"  # its "engine" is its burner
        engine = "" if is_balloon else self._engine(row)
        kind = "" if is_balloon else row.engine_kind
        count = int(row.engine_count) if row.engine_count > 0 and not is_balloon else None
        aircraft_class = terms.UNPOWERED if is_balloon else _class(row, bool(engine or kind or count))
        if aircraft_class == terms.MOTOR_GLIDER and "+" not in engine:
            count = count or 1
        facts = Facts(
            aircraft_type=self._designator(row),
            model=self._model(row),
            engine=engine,
            engine_count=count,
            aircraft_class=aircraft_class,
            engine_kind=kind,
            engine_rating=None,
            mtom_kg=None if math.isnan(row.mtom_kg) else row.mtom_kg,
            registered_on=row.first_day,
            fuel_id=row.fuel or None,
            freighter=row.freighter == terms.YES if row.freighter else None,
        )
        return self._with_names_from_model(facts, row) if self.is_planes else facts

    def _designator(self, row: Row) -> str:
        says_nothing = row.aircraft_type == terms.UNKNOWN_TYPE and (self.is_foca or row.model)
        return "" if says_nothing else row.aircraft_type

    def _model(self, row: Row) -> str:
        """The maker of a homebuilt aircraft is often its owner. Only FOCA always says which those are."""
        maker = makers(row.maker)[0].upper().removeprefix("THE ")
        is_company = self.is_foca or _COMPANY.search(plain(row.maker).upper()) or self._is_known(maker)
        if row.is_homebuilt or not is_company:
            maker = ""
        return engine_name(maker, row.model)[:200]

    def _is_known(self, maker: str) -> bool:
        return bool(maker) and _first_word(maker) in self._known_makers

    def _engine(self, row: Row) -> str:
        is_whole_name = not self.is_foca and ("+" in row.engines or not row.engine_makers)
        return row.engines if is_whole_name else _engines(row.engine_makers, row.engines)

    def _with_names_from_model(self, facts: Facts, row: Row) -> Facts:
        match = self._matcher.match(f"{row.maker} {row.model}") or self._matcher.match(row.model)
        designator = match.designator if match and not match.is_guess else ""
        return facts._replace(
            model=row.model,
            aircraft_type=facts.aircraft_type or designator,
            engine=facts.engine or (match.engine if match else ""),
        )


def _first_word(name: str) -> str:
    return re.split(r"[\s-]+", name.strip().upper())[0]


def _engines(maker_cell: str, engine_cell: str) -> str:
    """Commas join mixed engines and their makers, but also stand within a maker's name."""
    models = [model for model in re.split(r",(?!\d\b)", engine_cell) if model.strip()]
    named = makers(maker_cell)
    if len(named) != len(models):
        common_maker = named[0] if len(named) == 1 or len(models) == 1 else ""
        named = [common_maker] * len(models)
    text = " + ".join(map(engine_name, named, models))
    return text if len(text) <= 200 else " + ".join(engine_name("", model) for model in models)[:200]


def _class(row: Row, has_engine: bool) -> str:
    """A count of 0 is evidence only if nothing else in the row speaks of an engine."""
    if row.engine_kind == sheets.ELECTRIC:
        return terms.UNPOWERED
    if row.category in terms.CATEGORIES:
        return row.category
    if row.aircraft_type == "GLID" or row.category == "glider":
        return terms.MOTOR_GLIDER if has_engine else terms.UNPOWERED
    if row.engine_count == 0 and not (has_engine or row.category or row.fuel):
        return terms.UNPOWERED
    if row.engine_kind == sheets.JET:
        return terms.BUSINESS_JET if row.mtom_kg <= BUSINESS_JETS_UP_TO_KG else terms.JET
    if row.engine_kind == sheets.PISTON:
        return terms.PISTON
    return terms.TURBOPROP if row.engine_kind else ""
