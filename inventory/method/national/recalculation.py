"""A run's record on another run's method, or on its factors: the steps by which two runs are compared."""

from dataclasses import asdict, dataclass, replace

from inventory.method.record.reporting import Derivation, Reporting, blend_percent_of
from inventory.method.record.run_record import Record, Settings


@dataclass(frozen=True)
class StaffEdits:
    """What people changed in the reference data between two runs. An upgrade's changes are not among them."""

    types: frozenset[str] = frozenset()  # designators
    sheets: frozenset[str] = frozenset()  # their UIDs and names
    has_names: bool = False  # whether an alias, or the default type of a class, was changed
    has_reported_fuel: bool = False


def with_rules_of(record: Record, other: Record, edits: StaffEdits) -> Record:
    """The same flights and aircraft, on the other's rules and defaults. Rules that choose aircraft stay."""
    own = record.rules
    rules = replace(
        other.rules,
        quantities=own.quantities,
        earth_radius_km=own.earth_radius_km,
        light_aircraft_kmh=own.light_aircraft_kmh,
    )
    record = replace(record, rules=rules, settings=_with_defaults_of(record, other))
    if other.rules.has_other_sources and not own.has_other_sources:
        record = replace(record, reporting=_with_blend_and_sulphur(record.reporting))
    if record.settings.calibrated and other.settings.calibrated and not edits.has_reported_fuel:
        return _with_calibration_of(record, other)  # the same reports give other factors on another model
    return record


def _with_blend_and_sulphur(reporting: Reporting) -> Reporting:
    """The edition with the other sources also brought blends, and let a default sulphate follow the SO2."""
    derivation = reporting.derivation
    if derivation.sulphate_mg_kg == Derivation().sulphate_mg_kg:
        derivation = replace(derivation, sulphate_mg_kg=None)
    return replace(reporting, blend_percent=blend_percent_of(reporting.sales), derivation=derivation)


def _with_defaults_of(record: Record, other: Record) -> Settings:
    """A setting that was left at its edition's default takes the other run's default, if that differs."""
    own, own_defaults, others = map(asdict, (record.settings, record.default_settings, other.settings))
    left = [name for name in own if own_defaults[name] == own[name] != others[name]]
    return replace(record.settings, **{name: getattr(other.default_settings, name) for name in left})


def _with_calibration_of(record: Record, other: Record) -> Record:
    """A type that did not fly in the other run keeps its factors, if that run is calibrated."""
    if not other.settings.calibrated:
        return replace(record, calibration={}, airline_calibration={})
    only_here = {name: of for name, of in record.airline_calibration.items() if name not in other.calibration}
    return replace(
        record,
        calibration=record.calibration | other.calibration,
        airline_calibration=only_here | other.airline_calibration,
    )


def with_factors_of(record: Record, other: Record, other_year: int) -> Record:
    """The same flights and aircraft, on the other's factors, times and settings."""
    own_airports = {place.code for place in record.places.values()}
    other_airports = {place.code for place in other.places.values()}
    times = {code: times for code, times in record.airport_times.items() if code not in other_airports}
    times |= {code: times for code, times in other.airport_times.items() if code in own_airports}
    return replace(
        _with_calibration_of(record, other),
        settings=replace(  # these two choose aircraft
            other.settings,
            jet_from_km=record.settings.jet_from_km,
            light_range_km=record.settings.light_range_km,
        ),
        fuels=[other.fuel_in(fuel, other_year) for fuel in sorted({row.fuel for row in other.fuels})],
        cycles=other.cycles,
        classes=other.classes,
        airport_times=times,
        reporting=other.reporting,
    )
