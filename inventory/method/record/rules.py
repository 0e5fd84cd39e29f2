"""The rules and constants that move a number when a run is replayed, and that staff cannot set.

To change the method, set the field in `TODAYS_RULES` and raise its edition. A new rule is a new field,
whose default is what release 0.1.0 did. The code asks `record.rules` for that field, never for the edition.

Constants that only choose engines or fly cruise tables are not here, because the record holds their outcome.
"""

from dataclasses import dataclass

from inventory.method.columns import QUANTITIES


@dataclass(frozen=True)
class Rules:
    """Never change a default: runs that were stored without that field would change with it."""

    edition: int = 1  # for people
    quantities: tuple[str, ...] = (
        *("fuel_kg", "co2_kg", "h2o_kg", "so2_kg"),
        *("nox_kg", "co_kg", "hc_kg", "soot_kg", "lead_kg"),
    )

    # Movements
    earth_radius_km: float = 6371.0088  # the IUGG's mean radius
    light_aircraft_kmh: float = 450  # assumed: a long stage logged as slower may be a light aircraft's
    dealing_stride_days: int = 11  # see `movements.monthly`; it shares no factor with a month's length

    # Fleet
    infers_military_flights: bool = True  # whether an unknown one takes the type of similar civil flights

    # LTO
    taxi_out_share: float = 0.5  # assumed: of a logged taxi time, where the cycle has no taxi to share it by

    # Cruise
    inside_lto_km: float = 17 * 1.852  # assumed: the part of a stage that is flown below 3,000 ft
    feat_share_of_peak: float = 0.5  # assumed: a FEAT curve that bends down is straight from this far on
    cruise_floor_mode: str = "approach"  # assumed: a turbine cruises on no less than this mode's fuel flow
    cruise_index_modes: tuple[str, ...] = ("climbout", "approach")  # assumed: a turboprop takes their mean
    jets_fly_air_distance: bool = False  # a logged time counts for a jet, and FEAT's jets meet the wind too
    feat_detour_km: float = 40.5  # these two are within FEAT's fuel (Seymour et al. 2020, equation 6)
    feat_detour_percent: float = 3.87
    business_jets_take_extra_minutes: bool = False  # in place of a detour, where the time is not logged

    # Other sources
    has_other_sources: bool = False  # or else only the APU, by the simple approach

    # Official reports
    jet_gap_to: str = "international"  # where the sales do not say which flights take the gap
    converts_all_piston_nox: bool = True  # or else only that of the sheets whose NOx is not yet as NO2
    zero_is_not_applicable: bool = True  # or else only what the fuel cannot emit
    gasoline_gap_to: str = "pro_rata"
    gap_warning_percent: float = 10
    grid_cells_a_degree: int = 10  # the EMEP grid
    carbonyl_table: str = "carbonyls.csv"  # in engines/data; new factors need a file with a new name
    bromide_per_lead: float = 1  # assumed: FOCA 2007, appendix 4, calls the two masses similar


TODAYS_RULES = Rules(
    edition=3,
    quantities=QUANTITIES,
    infers_military_flights=False,
    jets_fly_air_distance=True,
    business_jets_take_extra_minutes=True,
    jet_gap_to="international_cruise",
    converts_all_piston_nox=False,
    zero_is_not_applicable=False,
    has_other_sources=True,
)
