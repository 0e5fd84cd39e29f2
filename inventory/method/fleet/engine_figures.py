"""Gives resolved engines the figures that they fly on: their own, a stand-in's, or FOCA's formulas."""

from dataclasses import replace

from engines import helicopters, sheets
from engines.catalogue import Catalogue
from engines.sheets import Figures, Sheet
from engines.soot import foa4_particles_per_kg
from flights import terms
from inventory.method.fleet.engine_resolver import Resolution
from inventory.method.record.aircraft import Aircraft, DataIssue, Engine
from inventory.method.record.run_record import Settings
from inventory.method.record.vocabulary import (
    ACCEPTED_FOR_CLASS,
    ASSUMED_BASES,
    CLASS,
    ENGINE,
    HELICOPTER_PISTON,
    NO_FIGURES,
    SIMILAR,
)

FULL_THROTTLE_UP_TO_HP = 200  # FOCA 2007, 2.1.2, note 4
STAGED_COMBUSTORS = ("DAC", "TAPS", "TAPS II")


def with_figures(
    resolution: Resolution, aircraft_class: str, catalogue: Catalogue, settings: Settings
) -> Aircraft:
    """An aircraft that has all but its cruise model."""
    engines = [
        _engine(sheet, count, resolution, aircraft_class, catalogue, settings)
        for sheet, count in resolution.engines
    ]
    stand_in_notes = [
        f"The {engine.stands_in_for} has no figures, so the {engine.name} stands in, scaled by rating."
        for engine in engines
        if engine.stands_in_for
    ]
    basis = resolution.basis
    issues = resolution.issues
    if stand_in_notes:
        basis = basis if basis in (CLASS, ACCEPTED_FOR_CLASS) else SIMILAR
        issues += (DataIssue(ENGINE, resolution.engine_name, NO_FIGURES),)
    is_piston = resolution.first_sheet.kind in sheets.PISTON_KINDS
    return Aircraft(
        aircraft_type=resolution.aircraft_type,
        aircraft_class=aircraft_class,
        cycle=HELICOPTER_PISTON if aircraft_class == terms.HELICOPTER and is_piston else aircraft_class,
        fuel=resolution.fuel,
        engines=engines,
        basis=basis,
        reason=" ".join([resolution.reason, *stand_in_notes]),
        engines_assumed=resolution.basis in ASSUMED_BASES
        or resolution.is_count_assumed
        or resolution.is_type_accepted,
        doubts=issues,
    )


def _engine(
    sheet: Sheet,
    count: float,
    resolution: Resolution,
    aircraft_class: str,
    catalogue: Catalogue,
    settings: Settings,
) -> Engine:
    if aircraft_class == terms.HELICOPTER:
        used = sheet
        modes = _helicopter_modes(sheet, resolution)
    else:
        used, modes = catalogue.on_aeroplane(sheet)

    is_piston = sheet.kind in sheets.PISTON_KINDS
    if is_piston and resolution.fuel != used.fuel:  # its particles follow its fuel
        modes = sheets.without_particles(modes)
    lacks_soot = [] if is_piston else [mode for mode, figures in modes.items() if figures.soot_mg_kg is None]
    modes = modes | {
        mode: replace(modes[mode], soot_mg_kg=settings.turbine_soot_mg_kg) for mode in lacks_soot
    }
    lacks_particles = any(each.particles_per_kg is None for each in modes.values())
    if not is_piston:
        modes = {mode: _with_particles(each, mode) for mode, each in modes.items()}

    is_small_piston = aircraft_class == terms.PISTON and sheet.rating <= FULL_THROTTLE_UP_TO_HP
    return Engine(
        uid=used.uid,
        name=used.name,
        count=count,
        modes=modes,
        soot_assumed=bool(lacks_soot),
        climbs_at_full_throttle=is_small_piston and settings.full_throttle_climb,
        version=used.version,
        stands_in_for=sheet.name if used.uid != sheet.uid else "",
        nox_as_no2=used.nox_as_no2 or (aircraft_class == terms.HELICOPTER and modes is not sheet.modes),
        particles_assumed=lacks_particles,
        rated_thrust_kn=sheet.rated_thrust_kn or 0,
        is_staged=used.combustor in STAGED_COMBUSTORS,
        peak_soot_mg_kg=used.peak_soot_mg_kg,
        peak_particles_per_kg=used.peak_particles_per_kg,
    )


def _with_particles(figures: Figures, mode: str) -> Figures:
    if figures.particles_per_kg is not None:
        return figures
    return replace(figures, particles_per_kg=foa4_particles_per_kg(figures.soot_mg_kg or 0, mode))


def _helicopter_modes(sheet: Sheet, resolution: Resolution) -> dict[str, Figures]:
    """Measured figures, or else those of FOCA 2015's formulas."""
    if sheet.kind in sheets.HELICOPTER_KINDS and sheet.is_measured:
        return sheet.modes
    is_piston = sheet.kind in sheets.PISTON_KINDS
    engine_count = sum(count for _, count in resolution.engines)
    category = helicopters.category(is_piston, engine_count, resolution.mtom_kg, sheet.rating)
    return helicopters.modes_by_formula(sheet.rating, category)
