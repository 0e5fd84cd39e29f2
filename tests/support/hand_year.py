"""One small year, worked by hand: what goes into Skyledger, and what every flight burns and emits.

Nothing here comes from Skyledger's code or data files. Each figure is typed in with its source, and
the arithmetic is that of docs/method.md. "Assumed" marks a default that the manual gives as assumed.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

# 1. What goes in. The airports lie on the equator, so that the distances are round.

AIRPORTS = {"HOME": ("CH", 0), "NEAR": ("CH", 200), "AWAY": ("DE", 500)}  # country, and km from HOME
REGISTER = """\
registration,aircraft_type,engine,engine_count
HB-AAA,BE36,IO-550-B,1
HB-BBB,DHC6,PT6A-27,2
"""
LOG = """\
date,origin,destination,registration,aircraft_type,engine,airborne_min,taxi_out_min,service,count
2024-01-10,HOME,AWAY,,AT72,PW127F,70,12,civil,200
2024-01-10,HOME,NEAR,,AT76,PW127F,40,,civil,30
2024-01-10,HOME,AWAY,,BE20,,70,,civil,60
2024-01-10,HOME,NEAR,HB-BBB,,,45,,civil,80
2024-01-10,HOME,NEAR,,DA42,,,,civil,150
2024-07-20,HOME,HOME,,AS50,Arriel 1D1,38.5,,civil,100
2024-07-20,HOME,AWAY,HB-AAA,,,125.8,,civil,20
2024-07-20,HOME,NEAR,,BE36,,,,civil,50
2024-07-20,HOME,ZZZZ,,ZZZZ,,,,civil,300
2024-07-20,HOME,NEAR,,C42,Rotax 912,85.8,,civil,90
2024-07-20,HOME,NEAR,,EC35,,58.5,,military,40
2024-07-20,HOME,AWAY,,BE20,PT6A-41,75,,military,10
2024-07-20,HOME,HOME,,DV20,Rotax 912,50.8,,military,25
"""
SALES = """\
year,fuel,amount,unit,biogenic_share
2024,jet,250,t,0.04
2024,gasoline,12000,l,0.01
"""
SOLD_KG = {"jet": 250_000, "gasoline": 12_000 * 0.72}  # gasoline weighs 0.72 kg/l (FOCA 2007)
BIOGENIC_SHARE = {"jet": 0.04, "gasoline": 0.01}


# 2. Fuels (FOCA 2007; calorific values from IPCC 2006; SO2 assumed).


class Fuel(NamedTuple):
    sold_as: str
    co2_kg_kg: float
    h2o_kg_kg: float
    so2_g_kg: float
    lead_g_kg: float
    energy_mj_kg: float


FUELS = {
    "jet": Fuel("jet", 3.15, 1.23, 0.84, 0, 44.1),
    "avgas_100ll": Fuel("gasoline", 3.17, 1.21, 0.84, 0.794, 44.3),
    "mogas": Fuel("gasoline", 3.17, 1.21, 0.02, 0, 44.3),
}


# 3. Data sheets, for one engine.


class Mode(NamedTuple):
    fuel_flow_kg_s: float
    hc_g_kg: float
    co_g_kg: float
    nox_g_kg: float
    soot_mg_kg: float


class Sheet(NamedTuple):
    name: str
    kind: str
    fuel: str
    modes: dict[str, Mode]


def sheet(name, kind, fuel, **modes):
    return Sheet(name, kind, fuel, {mode: Mode(*figures) for mode, figures in modes.items()})


# Piston engines: FOCA's sheets. The soot is that of the fuel and the mode (FOCA 2007).
IO_550 = sheet(
    *("IO-550-B", "piston", "avgas_100ll"),
    takeoff=(0.0182, 12.7, 818, 6, 100),
    climbout=(0.018, 12.3, 787, 6, 70),
    approach=(0.0098, 11.5, 1055, 2, 40),
    taxi=(0.0038, 42.6, 1123, 0, 50),
    cruise=(0.0138, 5.4, 473, 23, 40),
)
O_320 = sheet(
    *("O-320-E2A", "piston", "avgas_100ll"),
    takeoff=(0.01, 12.6, 816, 6.7, 100),
    climbout=(0.008, 15.1, 837, 6.9, 70),
    approach=(0.0048, 13.7, 696, 19.4, 40),
    taxi=(0.0013, 16, 690, 1.6, 50),
    cruise=(0.0058, 11.6, 410, 37, 40),
)
ROTAX_912 = sheet(
    *("Rotax 912", "piston", "mogas"),
    takeoff=(0.0042, 11.8, 232, 43, 3),
    climbout=(0.0036, 8.5, 85, 54, 2),
    approach=(0.0018, 49.4, 1156, 1, 1),
    taxi=(0.0006, 58.6, 1161, 0, 1),
    cruise=(0.00242, 7.7, 125.3, 27.9, 1),
)
TAE_125 = sheet(  # a diesel: it burns jet fuel, but it is no turbine
    *("TAE-125-01", "piston", "jet"),
    takeoff=(0.0064, 1, 7, 17, 56),
    climbout=(0.0051, 1.2, 7, 19, 56),
    approach=(0.0025, 3.3, 16, 23, 56),
    taxi=(0.0003, 9.8, 24, 14, 56),
    cruise=(0.00392, 1.56, 6.5, 26.5, 56),
)

# Turboprops: US EPA 1992 and Stettler et al. 2011, as quoted by openAVEM. The soot is assumed.
PW127F = sheet(
    *("PW127F", "turboprop", "jet"),
    takeoff=(0.1664, 0, 2, 19.1, 50),
    climbout=(0.1474, 0, 1.9, 16.9, 50),
    approach=(0.0818, 0, 3.4, 10.4, 50),
    taxi=(0.0525, 0, 8.3, 7.5, 50),
)
PT6A_27 = sheet(
    *("PT6A-27", "turboprop", "jet"),
    takeoff=(0.0535, 0, 1.01, 7.81, 50),
    climbout=(0.0504, 0, 1.2, 7, 50),
    approach=(0.0271, 2.19, 23.02, 8.37, 50),
    taxi=(0.0145, 50.17, 64, 2.43, 50),
)
PT6A_41 = sheet(
    *("PT6A-41", "turboprop", "jet"),
    takeoff=(0.0643, 1.75, 5.1, 7.98, 50),
    climbout=(0.0596, 2.02, 6.48, 7.55, 50),
    approach=(0.0344, 22.69, 34.77, 4.64, 50),
    taxi=(0.0185, 101.46, 115.12, 1.96, 50),
)


def turboshaft_at(shp):
    """FOCA 2015's formulas, for an engine that is rated between 600 and 1,000 shaft horsepower."""
    return Mode(
        fuel_flow_kg_s=3.3158e-16 * shp**5
        - 1.0175e-12 * shp**4
        + 1.1627e-9 * shp**3
        - 5.9528e-7 * shp**2
        + 1.8168e-4 * shp
        + 0.0062945,
        hc_g_kg=3819 * shp**-1.0801,
        co_g_kg=5660 * shp**-1.11,
        nox_g_kg=0.2113 * shp**0.5677,
        soot_mg_kg=1000 * (-4.8e-8 * shp**2 + 2.3664e-4 * shp + 0.1056),
    )


def turboshaft(name, rated_shp, **power_shares):
    modes = {mode: turboshaft_at(share * rated_shp) for mode, share in power_shares.items()}
    return Sheet(name, "helicopter", "jet", modes)


# The shares of rated power are FOCA 2015's, for a single and for a light twin.
ARRIEL_1D1 = turboshaft("Arriel 1D1", 732, taxi=0.13, takeoff=0.87, approach=0.46, cruise=0.80)
ARRIUS_2B2 = turboshaft("Arrius 2B2", 633, taxi=0.07, takeoff=0.78, approach=0.38, cruise=0.65)


# 4. Minutes in each mode of the LTO: FOCA 2007 for pistons, FOCA 2015 for helicopters, else assumed.

CYCLES = {
    "piston": {"taxi": 8.4 + 3.6, "takeoff": 0.3, "climbout": 2.5, "approach": 3},  # 5.8 in the air
    "turboprop": {"taxi": 9 + 4, "takeoff": 0.5, "climbout": 2.5, "approach": 4.5},  # 7.5 in the air
    "helicopter": {"taxi": 4 + 1, "takeoff": 3, "approach": 5.5},  # 8.5 in the air
}


# 5. The flights, in the order of the log.

# FEAT (Seymour et al. 2020, as jetfuelburn has it) gives a whole flight's fuel from its great circle.
# Its cruise is that, with 2.5% for wear (assumed), less the standard LTO of the type's default engines.
# With a stand-in's curve, the cruise is never less than its time at approach fuel flow.
WEAR = 1.025
ATR_72_500_KM = 2.55e-4 * 500**2 + 1.14 * 500 + 201
ATR_72_200_KM = 2.55e-4 * 200**2 + 1.14 * 200 + 201
KING_AIR_500_KM = 1.28e-4 * 500**2 + 0.41 * 500 + 96
TWIN_OTTER_200_KM = -3.19e-5 * 200**2 + 0.69 * 200 + 29

# The ATR 72's default, the PW124, has no figures. It takes the PW123's, scaled from 2,380 to 2,400 shp.
PW124_KG_S = {"takeoff": 0.1486, "climbout": 0.1325, "approach": 0.0746, "taxi": 0.0509}
ATR_72_LTO_KG = sum(2 * 60 * CYCLES["turboprop"][m] * kg_s * 2400 / 2380 for m, kg_s in PW124_KG_S.items())

# A way 10% longer than the great circle, at the speed of the type: both assumed.
TWIN_STAR_200_KM_MIN = 200 * 1.1 / 280 * 60
BONANZA_200_KM_MIN = 200 * 1.1 / 300 * 60


@dataclass(frozen=True)
class Flights:
    count: int
    scope: str
    engines: int
    sheet: Sheet
    basis: str
    cruise_min: float  # the flight time, less the LTO's minutes in the air
    cruise_basis: str = "modelled"
    feat_kg: float = 0  # of a turboprop
    extra_taxi_min: float = 0


FLIGHTS = [
    # An ATR 72 that taxis out for 12 minutes in place of 9.
    Flights(200, "international", 2, PW127F, "logged", 70 - 7.5, feat_kg=ATR_72_500_KM, extra_taxi_min=3),
    # FEAT lacks the ATR 72-600, so the ATR 72 stands in. Here the approach fuel flow gives more.
    Flights(30, "domestic", 2, PW127F, "logged", 40 - 7.5, "similar", feat_kg=ATR_72_200_KM),
    # A King Air's PT6A-42 has no figures. The PT6A-41 has the same rating, and stands in.
    Flights(60, "international", 2, PT6A_41, "similar", 70 - 7.5, feat_kg=KING_AIR_500_KM),
    Flights(80, "domestic", 2, PT6A_27, "register", 45 - 7.5, feat_kg=TWIN_OTTER_200_KM),
    Flights(150, "domestic", 2, TAE_125, "type", TWIN_STAR_200_KM_MIN - 5.8),
    Flights(100, "domestic", 1, ARRIEL_1D1, "logged", 38.5 - 8.5),
    Flights(20, "international", 1, IO_550, "register", 125.8 - 5.8),
    Flights(50, "domestic", 1, IO_550, "type", BONANZA_200_KM_MIN - 5.8),
    # An unknown aircraft to an unknown place is a Cessna 172 that cruises for 20 minutes.
    Flights(300, "domestic", 1, O_320, "class", 20, "assumed"),
    Flights(90, "domestic", 1, ROTAX_912, "logged", 85.8 - 5.8),
    Flights(40, "military", 2, ARRIUS_2B2, "type", 58.5 - 8.5),
    Flights(10, "military", 2, PT6A_41, "logged", 75 - 7.5, feat_kg=KING_AIR_500_KM),
    Flights(25, "military", 1, ROTAX_912, "logged", 50.8 - 5.8),
]


# 6. What they burn.


@dataclass(frozen=True)
class Burn:
    """The fuel of all the flights of one line of the log in one mode, and the indices in that mode."""

    flights: Flights
    mode: str
    fuel_kg: float
    indices: Mode

    @property
    def phase(self):
        return "cruise" if self.mode == "cruise" else "lto"

    @property
    def fuel(self):
        return FUELS[self.flights.sheet.fuel]


def burns_of(flights):
    modes, cycle = flights.sheet.modes, CYCLES[flights.sheet.kind]

    def one_flight_kg(mode, minutes):
        return flights.engines * minutes * 60 * modes[mode].fuel_flow_kg_s

    fuel_kg = {mode: one_flight_kg(mode, minutes) for mode, minutes in cycle.items()}
    if flights.sheet.kind == "turboprop":
        floor_kg = one_flight_kg("approach", flights.cruise_min) if flights.cruise_basis == "similar" else 0
        default_lto_kg = ATR_72_LTO_KG if flights.sheet is PW127F else sum(fuel_kg.values())
        fuel_kg["cruise"] = max(WEAR * flights.feat_kg - default_lto_kg, floor_kg)
        pairs = zip(modes["climbout"], modes["approach"], strict=True)
        modes = modes | {"cruise": Mode(*((climbout + approach) / 2 for climbout, approach in pairs))}
    else:
        fuel_kg["cruise"] = one_flight_kg("cruise", flights.cruise_min)
    fuel_kg["taxi"] += one_flight_kg("taxi", flights.extra_taxi_min)
    return [Burn(flights, mode, flights.count * kg, modes[mode]) for mode, kg in fuel_kg.items()]


MODELLED = [burn for flights in FLIGHTS for burn in burns_of(flights)]


# 7. Reconciling with the fuel sold.


def takes_the_gap(burn):
    """The international cruise takes the gap in jet fuel, and all civil flights that in gasoline."""
    if burn.fuel.sold_as == "jet":
        return burn.flights.scope == "international" and burn.phase == "cruise"
    return burn.flights.scope != "military"


def reconciled(burns, sold_kg):
    scales = {}
    for fuel, kg in sold_kg.items():
        civil = [burn for burn in burns if burn.fuel.sold_as == fuel and burn.flights.scope != "military"]
        gap_kg = kg - sum(burn.fuel_kg for burn in civil)
        scales[fuel] = 1 + gap_kg / sum(burn.fuel_kg for burn in civil if takes_the_gap(burn))
    return [
        Burn(burn.flights, burn.mode, burn.fuel_kg * scales[burn.fuel.sold_as], burn.indices)
        if takes_the_gap(burn)
        else burn
        for burn in burns
    ]


REPORTED = reconciled(MODELLED, SOLD_KG)


# 8. What they emit.

# A turbine's volatile particles: 2.4% of the sulphur as sulphate, and organics for each g of HC.
ORGANICS_MG_G = {"takeoff": 115, "climbout": 76, "cruise": 76, "approach": 56.25, "taxi": 6.17}
THRUST = {"takeoff": 1, "climbout": 0.85, "cruise": 0.575, "approach": 0.3, "taxi": 0.07}
GWP_CH4, GWP_N2O = 28, 265


def biogenic_share(burn):
    """The sales are civil, and say nothing of military fuel."""
    return 0 if burn.flights.scope == "military" else BIOGENIC_SHARE[burn.fuel.sold_as]


def emitted(burn):
    """Kilograms, but for the energy. `co2` is the fossil part."""
    fuel_kg, fuel, indices = burn.fuel_kg, burn.fuel, burn.indices
    energy_tj = fuel_kg * fuel.energy_mj_kg / 1e6
    hc_kg = fuel_kg * indices.hc_g_kg / 1000
    ch4_kg = 0.1 * hc_kg if burn.phase == "lto" else 0  # assumed
    blend = 100 * biogenic_share(burn) if fuel.sold_as == "jet" else 0
    is_piston = burn.flights.sheet.kind == "piston"
    thrust, hydrogen = THRUST[burn.mode], 0 if is_piston else 0.015 * blend
    soot_kg = fuel_kg * indices.soot_mg_kg / 1e6 * math.exp((1.08 * thrust - 1.31) * hydrogen)
    so2_kg = fuel_kg * fuel.so2_g_kg / 1000 * (1 - blend / 100)
    sulphur_mg = 1e6 * so2_kg / (2 * 0.976)
    volatile_kg = (3 * 0.024 * sulphur_mg + ORGANICS_MG_G[burn.mode] * 1000 * hc_kg) / 1e6
    return {
        "fuel": fuel_kg,
        "energy_tj": energy_tj,
        "all_co2": fuel_kg * fuel.co2_kg_kg,
        "co2": fuel_kg * fuel.co2_kg_kg * (1 - biogenic_share(burn)),
        "h2o": fuel_kg * fuel.h2o_kg_kg,
        "so2": so2_kg,
        "lead": fuel_kg * fuel.lead_g_kg / 1000,
        "nox": fuel_kg * indices.nox_g_kg / 1000,
        "no2": fuel_kg * indices.nox_g_kg / 1000 * (1.42 if burn.flights.sheet.kind == "piston" else 1),
        "co": fuel_kg * indices.co_g_kg / 1000,
        "hc": hc_kg,
        "ch4": ch4_kg,
        "nmvoc": hc_kg - ch4_kg,
        "n2o": 2 * energy_tj,  # IPCC 2006
        "soot": soot_kg,
        "pm": soot_kg if is_piston else soot_kg + volatile_kg,
    }
