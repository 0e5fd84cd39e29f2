"""The method's settings, and the tables that it keeps."""

from dataclasses import fields

from django.db import models

from engines.models import between
from engines.sheets import MODES
from inventory.method.record.run_record import TODAYS_SETTINGS, Settings


def _number(
    name: str, label: str, lowest: float, highest: float, help_text: str
) -> "models.FloatField[float, float]":
    default = getattr(TODAYS_SETTINGS, name)
    return models.FloatField(label, default=default, validators=between(lowest, highest), help_text=help_text)


def _freighter_load(stage_km: int) -> "models.FloatField[float, float]":
    label = f"load of a freighter at {stage_km:,} km, % of its greatest payload"
    return _number(f"freighter_load_{stage_km}_km_percent", label, 0, 100, "Assumed, after Dray et al. 2024.")


def _piston_particles(mode: str) -> "models.FloatField[float, float]":
    label = f"particles of a piston engine on leaded fuel, {MODES[mode].lower()}, 1e15 per kg"
    note = "Assumed. It is the median of EUROCONTROL's table, and good to a factor of 10."
    return _number(f"piston_particles_{mode}", label, 0, 10_000, note)


class MethodSettings(models.Model):
    """The one row of options and assumptions that new runs copy."""

    separate_circuits = models.BooleanField(
        default=False,
        help_text="A piston circuit is a short cycle with no taxi; other piston flights take the full one.",
    )
    full_throttle_climb = models.BooleanField(
        "full-throttle climb",
        default=False,
        help_text="Piston engines up to 200 hp climb on their take-off figures.",
    )
    calibrated = models.BooleanField(
        default=False, help_text="Scale each fleet's block fuel to what operators report, in the cruise."
    )
    fill_gaps = models.BooleanField(
        "fill missing months",
        default=False,
        help_text="An airport's month that no log covers gets assumed flights, copied from other months.",
    )
    detour_km = _number(
        "detour_km",
        "jet detour, km",
        0,
        1000,
        "Seymour et al. 2020, equation 6. It is added to the great circle.",
    )
    detour_limit_percent = _number(
        "detour_limit_percent",
        "largest jet detour, % of the great circle",
        0,
        100,
        "Assumed. It limits the kilometres above, on short stages.",
    )
    detour_percent = _number(
        "detour_percent",
        "further jet detour, % of the great circle",
        0,
        50,
        "Seymour et al. 2020, equation 6.",
    )
    time_detour_percent = _number(
        "time_detour_percent", "detour where time comes from distance, %", 0, 100, "Assumed."
    )
    local_cruise_min = _number(
        "local_cruise_min",
        "cruise of an untimed local flight, min",
        0,
        600,
        "FOCA 2007, section 2.1.2, note 2.",
    )
    turbine_soot_mg_kg = _number(
        "turbine_soot_mg_kg", "soot of a turbine that has no figure, mg/kg", 0, 10_000, "Assumed."
    )
    jet_from_km = _number(
        "jet_from_km",
        "an unknown aircraft is a jet from, km",
        0,
        20_000,
        "Assumed. On a shorter stage it is a piston aircraft, unless the log is one of airlines.",
    )
    light_range_km = _number(
        "light_range_km",
        "a light aircraft is implausible from, km",
        0,
        20_000,
        "Assumed. It applies unless the logged time shows a light aircraft's speed.",
    )
    mach_above_design = _number(
        "mach_above_design",
        "Mach number above the design Mach number",
        0,
        0.1,
        "Assumed. Enter 0 to fly at the design Mach number.",
    )
    mach_below_limit = _number(
        "mach_below_limit",
        "least margin to the highest permitted Mach number",
        0.02,
        0.2,
        "Assumed. A jet never cruises below its design Mach number.",
    )
    below_best_level_ft = _number(
        "below_best_level_ft",
        "height below the best flight level, ft",
        0,
        6000,
        "Assumed. Air traffic control seldom grants the best level.",
    )
    heaviest_takeoff_percent = _number(
        "heaviest_takeoff_percent",
        "greatest take-off mass, % of the model's MTOM",
        100,
        150,
        "Assumed. The Poll-Schumann model has the light variants of many types.",
    )
    freighter_load_500_km_percent = _freighter_load(500)
    freighter_load_3500_km_percent = _freighter_load(3500)
    freighter_load_9000_km_percent = _freighter_load(9000)
    freighter_lighter_percent = _number(
        "freighter_lighter_percent",
        "a freighter's empty mass is lower by, %",
        0,
        20,
        "Assumed. It has no cabin.",
    )
    jet_stream_m_s = _number(
        "jet_stream_m_s",
        "yearly mean speed of the jet stream, m/s",
        0,
        60,
        "Assumed. It blows from the west. For still air, enter 0 here and for the scatter.",
    )
    jet_stream_latitude = _number(
        "jet_stream_latitude",
        "latitude of the jet stream, degrees",
        0,
        90,
        "Assumed. It is the same north and south of the equator.",
    )
    jet_stream_width = _number(
        "jet_stream_width",
        "width of the jet stream, degrees",
        1,
        90,
        "Assumed. This far from its latitude, the wind has 37% of its speed.",
    )
    jet_stream_season_percent = _number(
        "jet_stream_season_percent",
        "the jet stream is stronger in winter by, %",
        0,
        100,
        "Assumed. It is weaker by as much in summer.",
    )
    wind_reach_km = _number(
        "wind_reach_km",
        "stage that meets 63% of the wind, km",
        1,
        5000,
        "Assumed. Shorter flights stay lower, and meet less of it.",
    )
    wind_scatter_m_s = _number(
        "wind_scatter_m_s", "scatter of the wind from day to day, m/s", 0, 60, "Assumed."
    )
    shortest_time_percent = _number(
        "shortest_time_percent",
        "shortest plausible airborne time, % of the usual one",
        0,
        100,
        "Assumed. A jet with a shorter logged time is flown by its distance.",
    )
    longest_time_percent = _number(
        "longest_time_percent",
        "longest plausible airborne time, % of the usual one",
        100,
        1000,
        "Assumed. An airliner with a longer logged time is flown by its distance.",
    )
    longest_holding_min = _number(
        "longest_holding_min", "holding that is added to the longest plausible time, min", 0, 600, "Assumed."
    )
    feat_wear_percent = _number(
        "feat_wear_percent",
        "engine wear that is added to FEAT's fuel, %",
        0,
        20,
        "Assumed. The Poll-Schumann model adds 2.5% by itself.",
    )
    business_jet_extra_min = _number(
        "business_jet_extra_min",
        "a business jet's time for climb, approach and detour, min",
        0,
        60,
        "Assumed. It is added to the time at cruising speed, where no time is logged.",
    )
    business_jet_ground_min = _number(
        "business_jet_ground_min",
        "a business jet's fuel on the ground, in minutes of flight",
        0,
        60,
        "Assumed.",
    )
    operational = models.BooleanField(
        "operational cycle",
        default=False,
        help_text=(
            "Jet airliners take off on reduced thrust, climb in real times, and may taxi on fewer engines."
        ),
    )
    takeoff_s = _number(
        "takeoff_s",
        "take-off, s",
        10,
        300,
        "Stettler et al. 2011, for a narrow body. It is assumed for other airliners.",
    )
    climbout_s = _number(
        "climbout_s",
        "climb-out, s",
        10,
        600,
        "Stettler et al. 2011, for a narrow body. It is assumed for other airliners.",
    )
    takeoff_thrust_percent = _number(
        "takeoff_thrust_percent",
        "take-off thrust, %",
        60,
        100,
        "Stettler et al. 2011, for a narrow body. It is assumed for other airliners.",
    )
    fewer_engines_percent = _number(
        "fewer_engines_percent",
        "flights that taxi on half their engines, %",
        0,
        100,
        "Assumed. An airport's own figure comes first.",
    )
    warm_up_min = _number("warm_up_min", "all engines run before take-off, min", 0, 30, "Assumed.")
    cool_down_min = _number("cool_down_min", "all engines run after landing, min", 0, 30, "Assumed.")
    starts_in_annex = models.BooleanField(
        "engine starts in the official tables", default=False, help_text="Their HC then counts in the LTO."
    )
    apu_in_annex = models.BooleanField(
        "APUs in the official tables",
        default=False,
        help_text="They then count in the LTO, and their fuel is part of the fuel sold.",
    )
    turboprop_start_g = _number(
        "turboprop_start_g", "HC of a turboprop aircraft's start, g", 0, 5000, "Assumed."
    )
    ground_power_percent = _number(
        "ground_power_percent",
        "turnarounds with fixed ground power, %",
        0,
        100,
        "Assumed. An airport's own figure comes first.",
    )
    apu_with_ground_power_min = _number(
        "apu_with_ground_power_min",
        "an APU's running time in a turnaround with ground power, min",
        0,
        60,
        "Assumed.",
    )
    electric_percent = _number(
        "electric_percent",
        "electric ground equipment, %",
        0,
        100,
        "Assumed. An airport's own figure comes first.",
    )
    wear_pm2_5_percent = _number(
        "wear_pm2_5_percent", "PM2.5 of tyres and brakes, % of their PM10", 0, 100, "Assumed."
    )
    wear_tsp_percent = _number(
        "wear_tsp_percent", "TSP of tyres and brakes, % of their PM10", 100, 500, "Assumed."
    )
    piston_particles_taxi = _piston_particles("taxi")
    piston_particles_approach = _piston_particles("approach")
    piston_particles_climbout = _piston_particles("climbout")
    piston_particles_takeoff = _piston_particles("takeoff")

    class Meta:
        verbose_name = verbose_name_plural = "method settings"

    def __str__(self) -> str:
        return "Method settings"

    @classmethod
    def current(cls) -> Settings:
        return Settings(**cls.objects.values(*(field.name for field in fields(Settings))).get(pk=1))


class CruiseTable(models.Model):
    """A table that did not come ready-made, kept because flying it is slow. A deleted one is flown again."""

    name = models.CharField(max_length=20)
    version = models.CharField(max_length=100)
    content = models.TextField()
    built_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "version"]
        constraints = [models.UniqueConstraint(fields=["name", "version"], name="each_table_once")]

    def __str__(self) -> str:
        return self.name
