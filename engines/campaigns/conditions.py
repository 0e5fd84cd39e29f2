"""What was tested, where and in what weather, in words."""

from collections.abc import Sequence

from engines.campaigns.models import Campaign
from engines.measurement.exhaust import density_altitude_ft
from web.parts import Facts


def _joined(*texts: str) -> str:
    return ", ".join(filter(None, texts))


def _with_unit(value: float | None, unit: str) -> str:
    return "" if value is None else f"{value:,g} {unit}"


def _engine(campaign: Campaign) -> dict[str, str]:
    density = campaign.density_kg_l or campaign.fuel_kind.density_kg_l
    how = "measured" if campaign.density_kg_l else "assumed"
    return {
        "Aircraft": _joined(campaign.registration, campaign.aircraft),
        "Test engine": _joined(
            campaign.get_engine_status_display(), _with_unit(campaign.engine_hours, "hours")
        ),
        "Engine type": campaign.get_production_display(),
        "Fuel system": campaign.fuel_system,
        "Mixture": "Leaned by the pilot" if campaign.setup.is_leaned else "Not leaned by the pilot",
        "Propeller": _joined(campaign.propeller, campaign.get_pitch_display().lower()),
        "Fuel": f"{campaign.fuel}, as {campaign.fuel_kind.formula}; {density:g} kg/l ({how})",
        "Analysers": campaign.equipment,
        "Remarks": campaign.remarks,
    }


def _air(campaign: Campaign) -> dict[str, str]:
    temperature, density_altitude = campaign.air_temp_c, None
    own = [
        r.air_temp_c for r in campaign.readings.all() if r.air_temp_c is not None and not r.excluded_because
    ]
    if temperature is None and own:
        temperature = round(sum(own) / len(own), 1)
    if temperature is not None and campaign.qnh_hpa and campaign.elevation_ft is not None:
        density_altitude = round(density_altitude_ft(campaign.elevation_ft, campaign.qnh_hpa, temperature))
    return {
        "Date": str(campaign.date),
        "Place": _joined(campaign.location, _with_unit(campaign.elevation_ft, "ft")),
        "Organisation": campaign.organisation,
        "QNH": _with_unit(campaign.qnh_hpa, "hPa"),
        "Air temperature": _with_unit(temperature, "°C"),
        "Dew point": _with_unit(campaign.dew_point_c, "°C"),
        "Density altitude": _with_unit(density_altitude, "ft"),
        "CO and HC": "Corrected to 15 °C" if campaign.correct_to_15_c else "Not corrected for temperature",
        "Reference": campaign.reference,
    }


def conditions(campaigns: Sequence[Campaign]) -> list[Facts]:
    """Where pooled campaigns differ, each one's value is given with its number."""
    parts = []
    for title, describe in (("Engine as tested", _engine), ("Test conditions", _air)):
        described, facts = {campaign.pk: describe(campaign) for campaign in campaigns}, {}
        for name in described[campaigns[0].pk]:
            values = {number: each[name] for number, each in described.items()}
            listed = "; ".join(f"{text} (campaign {number})" for number, text in values.items() if text)
            facts[name] = values[campaigns[0].pk] if len(set(values.values())) == 1 else listed
        parts.append(Facts(title, {name: text for name, text in facts.items() if text}))
    return parts
