"""How one leg's cruise came about, in words."""

import math

from inventory.method.calculation import Calculation
from inventory.method.cruise.air_distance import AirDistances, detour_km
from inventory.method.cruise.calibration_factors import factor_of
from inventory.method.cruise.flight_time import speed_kmh
from inventory.method.record.vocabulary import CRUISE_MODELS, FEAT, HOURLY, TABLE

INCLUDES_TAXIING = "The logged time was not used, because it includes taxiing."


def cruise_facts(calculation: Calculation, number: int) -> dict[str, str]:
    """Of a leg that has a cruise."""
    return _LegCruise(calculation, number).facts()


class _LegCruise:
    def __init__(self, calculation: Calculation, number: int) -> None:
        self.record = calculation.record
        self.settings = calculation.record.settings
        self.leg = calculation.legs.iloc[number]
        self.aircraft = self.record.aircraft[self.leg["aircraft"]]
        self.model = self.aircraft.cruise.model
        self.times = calculation.cruise.times.of(number)
        self.basis = calculation.cruise.basis[number]
        self.is_at_floor = calculation.cruise.is_at_floor[number]
        jets = calculation.cruise.jets
        self.way = jets.way.of(jets.rows.tolist().index(number)) if jets and number in jets.rows else None

    def facts(self) -> dict[str, str]:
        way = self.way
        if way and self._flies_through_the_air:
            course = {
                "Detour": self._detour(),
                "Wind": self._wind(way),
                "Decided by": self._decided_for_jet(way),
            }
        else:
            course = {"Decided by": self._decided_for_other()}
        facts = {
            "Cruise": self._model(),
            "Distance": self._distance(),
            **course,
            "Adjusted": self._adjustments(),
            "Calibration": self._calibration(),
        }
        return {name: text for name, text in facts.items() if text}

    @property
    def _flies_through_the_air(self) -> bool:
        is_feat_jet = self.model == FEAT and self.record.rules.jets_fly_air_distance
        return (self.model == TABLE or is_feat_jet) and not self.times.is_distance_from_time

    def _model(self) -> str:
        of_type = f" of the {self.aircraft.cruise.of_type}" if self.aircraft.cruise.of_type else ""
        is_local = self.leg["origin"] == self.leg["destination"]
        distance = "" if is_local else f", over {self.times.distance_km:,.0f} km"
        return f"From {CRUISE_MODELS[self.model]}{of_type}{distance}. Cruise basis: {self.basis}."

    def _distance(self) -> str:
        times = self.times
        if not math.isnan(times.flown_km):
            return f"The log gives a track of {times.flown_km:,.0f} km."
        if times.is_distance_from_time:
            return "There is no great circle, so the flight time counts."
        if times.is_route_assumed:
            return f"The route is not known. A great circle of {times.distance_km:,.0f} km is assumed."
        return f"The great circle is {times.distance_km:,.0f} km."

    def _detour(self) -> str:
        inside = f"{self.record.rules.inside_lto_km:,.0f} km of the way are flown within the LTO (assumed)."
        if not math.isnan(self.times.flown_km):
            return f"The track has its detour in it. {inside}"
        return f"{detour_km(self.times.distance_km, self.settings):,.0f} km are added (assumed). {inside}"

    def _wind(self, way: AirDistances) -> str:
        if way.is_by_time:
            return "The logged time has that day's wind in it."
        if not way.is_by_wind:
            return "The air is taken to be still."
        effect = f"It turns {way.ground_km:,.0f} km of cruise into {way.air_km:,.0f} km through the air."
        if math.isnan(way.tailwind_m_s):
            return f"Without a route, a tailwind and a headwind are equally likely (assumed). {effect}"
        kind = "tailwind" if way.tailwind_m_s >= 0 else "headwind"
        wind = f"a {kind} of {abs(way.tailwind_m_s):.1f} m/s"
        return f"The usual wind on this route in this month is {wind} (assumed). {effect}"

    def _decided_for_jet(self, way: AirDistances) -> str:
        logged = f"logged airborne time of {self.times.airborne_min:,.0f} min"
        usual = f"In still air, the great circle and the detour would take {way.still_air_min:,.0f} min."
        if way.is_by_time:
            return f"The {logged}, which gives a cruise of {way.air_km:,.0f} km through the air. {usual}"
        by_distance = "The distance and the wind." if way.is_by_wind else "The distance."
        if way.is_logged_time_unused:
            return f"{by_distance} The {logged} was not used, because it is not plausible. {usual}"
        if self.times.is_block_time_unused:
            return f"{by_distance} {INCLUDES_TAXIING}"
        if self.times.has_logged_time:
            return f"{by_distance} This run's edition of the method does not use the {logged}."
        return f"{by_distance} No airborne time is logged."

    def _decided_for_other(self) -> str:
        times = self.times
        if self.model == FEAT and not times.is_distance_from_time and not self.is_at_floor:
            return "The distance. FEAT's fuel has the usual detour in it."
        if times.has_logged_time:
            return f"The logged airborne time of {times.airborne_min:,.0f} min."
        assumed = f"An assumed airborne time of {times.airborne_min:,.0f} min"
        if times.is_distance_from_time:
            return f"{assumed}."
        at_speed = f"{assumed}, at {speed_kmh(self.aircraft, self.record):,.0f} km/h."
        if times.is_logged_time_unused:
            return f"{at_speed} The logged {self.leg['airborne_min']:,.0f} min are too few for this distance."
        return f"{at_speed} {INCLUDES_TAXIING}" if times.is_block_time_unused else at_speed

    def _adjustments(self) -> str:
        cruise, settings = self.aircraft.cruise, self.settings
        sentences = []
        if self.model == TABLE and self.aircraft.is_freighter:
            sentences.append("It is flown with a freighter's load (assumed).")
        if self.model == FEAT and (wear := settings.feat_wear_percent):
            sentences.append(f"Engine wear adds {wear:g}% (assumed).")
        if self.model == HOURLY and (minutes := settings.business_jet_ground_min):
            sentences.append(f"{minutes:g} min of flight stand for the fuel on the ground (assumed).")
        if self.is_at_floor:
            sentences.append("The cruise time at approach fuel flow is used, because the model gives less.")
        if cruise.winglet_saving_percent:
            sentences.append(f"Winglets save {cruise.winglet_saving_percent:g}% (assumed).")
        return " ".join(sentences)

    def _calibration(self) -> str:
        aircraft_type, airline = self.aircraft.aircraft_type, self.leg["airline"]
        if aircraft_type not in self.record.calibration:
            return ""
        has_own_factor = airline in self.record.airline_calibration.get(aircraft_type, {})
        whose = f"The block fuel of this type at {airline}" if has_own_factor else "The type's block fuel"
        factor = factor_of(aircraft_type, airline, self.record)
        return f"{whose} is scaled by {factor:.4f}, all of it in the cruise."
