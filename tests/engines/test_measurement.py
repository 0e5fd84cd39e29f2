"""The physics and the command, against FOCA, Aircraft Piston Engine Emissions (2007), and by hand."""

import json
from functools import partial

import numpy as np
import pytest
from django.core.management import CommandError

from engines import speciation
from engines.measurement.exhaust import density_altitude_ft
from engines.speciation import SUBSTANCES
from tests.support.readings import READINGS, changed, example

speciate = partial(speciation.speciate, table_name="carbonyls.csv", bromide_per_lead=1)

pytestmark = pytest.mark.once

# Appendix 3, figure 22, in g/kg: CO, HC by NDIR, HC by FID, NOx.
INDICES = [
    (1015.51, 18.0652, 14.8165, 3.04135),
    (1006.91, 14.4248, 12.8789, 2.53347),
    (1008.04, 14.3924, 14.1196, 1.94351),
    (977.86, 17.7579, 14.4453, 3.53832),
    (974.182, 15.6447, 13.7466, 2.80951),
    (980.951, 14.8, 13.7629, 2.1409),
    (930.226, 16.6432, 16.2299, 4.04726),
    (931.862, 16.6432, 14.2261, 4.05437),
    (931.685, 14.9187, 14.0751, 3.45199),
    (280.07, 8.20344, 10.91, 40.7121),
    (266.544, 7.35812, 10.9863, 42.9616),
    (287.421, 7.92669, 10.1116, 38.317),
    (828.306, 17.9241, 17.4843, 6.07007),
    (815.277, 15.7268, 15.4123, 6.49799),
    (814.676, 15.0659, 16.1374, 6.50785),
    (987.375, 86.8356, 44.2748, 0.692802),
    (1004.69, 75.8972, 45.2627, 0.637741),
    (1008.17, 61.5586, 47.2818, 0.644228),
]
# Figure 31: fuel flow, then the mean, the standard deviation and the standard error of CO, HC and NOx.
STATISTICS = {
    "TO": (0.0167, 1010.15, 4.68, 2.70, 13.94, 0.98, 0.57, 2.51, 0.55, 0.32),
    "CL": (0.0148, 977.66, 3.39, 1.96, 13.98, 0.40, 0.23, 2.83, 0.70, 0.40),
    "CR R": (0.0122, 931.26, 0.90, 0.52, 14.84, 1.20, 0.69, 3.85, 0.35, 0.20),
    "CR L": (0.0098, 278.01, 10.59, 6.11, 10.67, 0.48, 0.28, 40.66, 2.32, 1.34),
    "AP": (0.0074, 819.42, 7.70, 4.45, 16.34, 1.05, 0.61, 6.36, 0.25, 0.14),
    "TA": (0.0025, 1000.08, 11.14, 6.43, 45.61, 1.53, 0.88, 0.66, 0.03, 0.02),
}


@pytest.fixture
def measure(skyledger, write):
    def measure(readings=READINGS, *flags, fuel="avgas", maximum=("--max-fuel-flow", 85)):
        text = readings if isinstance(readings, str) else readings.to_csv(index=False)
        return skyledger("measurement", write(text), "--fuel", fuel, "--format", "csv", *maximum, *flags)

    return measure


def test_the_reports_72_indices(measure):
    found = measure(READINGS, "--readings").table()[["co_g_kg", "hc_ndir_g_kg", "hc_g_kg", "nox_g_kg"]]
    assert found.to_numpy() == pytest.approx(np.array(INDICES), rel=0.0002)


def test_the_reports_means_and_errors(measure):
    output = measure()
    table = output.table().set_index("mode")
    assert output.out.startswith("mode,fuel_flow_kg_s,hc_g_kg,co_g_kg,nox_g_kg,") and output.err == ""
    assert list(table.index) == list(STATISTICS) and table["passed"].all()
    columns = [f"{gas}{part}_g_kg" for gas in ("co", "hc", "nox") for part in ("", "_sd", "_se")]
    for mode, (flow, *printed) in STATISTICS.items():
        assert round(table.loc[mode, "fuel_flow_kg_s"], 4) == flow
        assert list(table.loc[mode, columns]) == pytest.approx(printed, rel=0.0003, abs=0.006), mode
    # Student's t for two degrees of freedom is 2.920. As NO2, NOx weighs 46.0 g/mol and not 32.4.
    assert table.loc["TO", "co_ci90_g_kg"] == pytest.approx(2.920 * 2.70, abs=0.01)
    assert table.loc["CR L", "nox_as_no2_g_kg"] == pytest.approx(40.66 * 46.006 / 32.412, rel=0.001)


def test_the_totals_of_pf12(skyledger, write):
    """Figure 35, whose CO and NOx are one unit of the last digit higher."""
    output = skyledger("measurement", write(READINGS), "--fuel", "avgas")
    totals = {
        name: [float(word.replace(",", "")) for word in text.split() if word[0].isdigit()]
        for name, _, text in (line.partition(": ") for line in output.out.splitlines()[-2:])
    }
    assert totals["LTO"][0] == 5.63 and totals["LTO"][1:] == pytest.approx([138, 5341, 17], abs=1)
    assert totals["Cruise hour"] == pytest.approx([35.3, 376, 9808, 1435], rel=0.001)
    assert "the highest take-off reading, 84 l/h, is assumed" in output.err


def test_ndir_alone(measure):
    output = measure(example().drop(columns="hc_fid_ppmc"), "--readings")
    assert list(output.table()["hc_g_kg"]) == pytest.approx([row[1] for row in INDICES], rel=0.0002)
    # 0.09027 / (0.0868 + 0.09027 + 0.00017) x 28,011 / 13.883 x 0.9839
    assert output.table()["co_g_kg"][0] == pytest.approx(1011.06, abs=0.01)
    assert "accurate to about 25%" in output.err


def test_lambda_from_oxygen_is_near_the_analysers(measure):
    found = measure(example().drop(columns="lambda"), "--readings").table()["lambda"]
    assert list(found) == pytest.approx(list(example()["lambda"].astype(float)), abs=0.007)


def test_the_correction_to_15_c(measure):
    """At 3 °C, CO gains 12 x 3.1259 and HC 12 x 0.0164."""
    row = measure(READINGS, "--correct-temperature").table().iloc[0]
    expected = [1010.15 + 37.51, 13.94 + 0.197, 2.51]
    assert list(row[["co_g_kg", "hc_g_kg", "nox_g_kg"]]) == pytest.approx(expected, rel=0.002)
    assert "Reading 2 (TO, line 3): it has no air temperature" in (
        measure(changed(air_temp_c={2: ""}), "--correct-temperature").err
    )
    hot = changed(air_temp_c={10: 35}, co_pct={10: 0.1})
    assert "Reading 10 (CR L, line 11): the correction" in measure(hot, "--correct-temperature").err


def test_a_diesel_has_its_own_fuel_and_one_cruise(measure):
    """C12H23 has 13.943 g for a mole of carbon, and this exhaust is 10.03% carbon by FID, 10.022% by NDIR."""
    flows = {"TO": 28.8, "CL": 23, "CR R": 17.6, "AP": 11.3, "TA": 1.4}
    rows = "".join(
        f"{mode},{flow},0.02,10,1000,{hc}\n" for mode, flow in flows.items() for hc in ["100,"] * 3
    )
    readings = f"mode,fuel_flow_l_h,co_pct,co2_pct,no_ppm,hc_fid_ppmc,hc_ndir_ppm\n{rows}"
    names = ["fuel_flow_kg_s", "hc_g_kg", "co_g_kg", "nox_g_kg"]
    output = measure(readings, fuel="jet", maximum=())
    assert list(output.table().loc[0, names]) == pytest.approx([0.0064, 1.1470, 4.0059, 27.348], rel=1e-4)
    assert output.table()["passed"].all() and "under the 9% that a gasoline engine needs" in output.err
    by_ndir = measure(readings.replace(",100,", ",,20"), fuel="jet", maximum=()).table()
    assert list(by_ndir.loc[0, names[1:]]) == pytest.approx([1.3315, 3.9995, 27.304], rel=1e-4)
    with pytest.raises(CommandError, match="normally aspirated gasoline"):
        measure(readings, "--correct-temperature", fuel="jet")


def test_gallons_and_a_measured_density(measure):
    readings = example().rename(columns={"fuel_flow_l_h": "fuel_flow_gal_h"}).assign(fuel_flow_gal_h=10)
    flow = measure(readings, "--density", 0.70).table()["fuel_flow_kg_s"][0]
    assert flow == pytest.approx(37.854 * 0.70 / 3600, rel=1e-4)


@pytest.mark.parametrize("mark", [".", ","])
def test_three_decimals_are_not_taken_for_thousands(measure, mark):
    readings = "\n".join(READINGS.splitlines()[:4]).replace(",", ";").replace(".", mark)
    assert measure(readings + "\n").table()["co_g_kg"][0] == pytest.approx(1010.15, rel=0.0002)


@pytest.mark.parametrize(
    ("readings", "mode", "message"),
    [
        (example().drop(4), "CL", "Climb-out (CL) has only readings 4, 5, and needs 3 readings."),
        (
            changed(excluded_because={5: "Leak"}),
            "CL",
            "only readings 4, 6, and needs 3 readings. Excluded: reading 5.",
        ),
        (example().head(15), None, "Taxi (idle) (TA) has no valid reading"),
        (changed(fuel_flow_l_h={5: 60}), "CL", "Reading 5 (CL, line 6): its fuel flow is 71% of the maximum"),
        (
            changed(fuel_flow_l_h={13: 36.9}),
            "AP",
            "Reading 13 (AP, line 14): its fuel flow is 43% of the maximum",
        ),
        (changed(**{"lambda": {11: 0.97}}), "CR L", "Reading 11 (CR L, line 12): lambda is 0.970"),
        (
            changed(o2_pct={12: ""}, **{"lambda": {12: ""}}),
            "CR L",
            "Reading 12 (CR L, line 13): it has neither",
        ),
    ],
    ids=["too few", "excluded", "no mode", "missed power", "43.4 per cent", "too lean", "no lambda"],
)
def test_a_failed_check_names_its_reading(measure, readings, mode, message):
    output = measure(readings)
    assert message in output.err and "do not make a data sheet" in output.err
    assert list(output.table().query("not passed")["mode"]) == [mode] * bool(mode)


def test_a_slip_of_the_pen_is_pointed_out(measure):
    assert (
        "Reading 16 (TA, line 17): its fuel flow is 62% above" in measure(changed(fuel_flow_l_h={16: 21})).err
    )


def test_one_reading_has_no_spread(skyledger, write):
    one = write("\n".join(READINGS.splitlines()[:2]) + "\n")
    (row,) = json.loads(skyledger("measurement", one, "--fuel", "mogas", "--format", "json").out)
    assert (row["readings"], row["co_ci90_g_kg"], row["passed"]) == (1, None, False)
    assert "FAILED" in skyledger("measurement", one, "--fuel", "mogas").out


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (
            {"co_pct": {4: 85.28}},
            "line 5, column co_pct, value '85.28': reading 4 (CL): exhaust holds between 0 and 20%",
        ),
        ({"no_ppm": {1: -3}}, "line 2, column no_ppm, value '-3': reading 1 (TO)"),
        ({"co_pct": {2: 0}, "co2_pct": {2: 0}}, "reading 2 (TO): CO and CO2 add up to less than 0.5%"),
        ({"co_pct": {2: 15}, "co2_pct": {2: 12}}, "reading 2 (TO): CO and CO2 add up to more than 25%"),
        ({"o2_pct": {9: 15}}, "reading 9 (CR R): O2, CO2 and CO hold more oxygen than air has"),
        ({"hc_fid_ppmc": {3: ""}, "hc_ndir_ppm": {3: ""}}, "reading 3 (TO): HC is needed"),
        ({"fuel_flow_l_h": {18: 0}}, "column fuel_flow_l_h, value '0': reading 18 (TA): must be between 0.1"),
        (
            {"mode": {6: "descent"}},
            "line 7, column mode, value 'descent': must be one of TO, CL, CR R, CR L, AP, TA",
        ),
    ],
)
def test_an_impossible_reading_is_refused_by_name(measure, cells, message):
    with pytest.raises(CommandError, match="has 1 bad row") as refusal:
        measure(changed(**cells))
    assert message in str(refusal.value)


def test_density_altitude():
    """In the standard atmosphere, 5,000 ft has 5.1 °C. Sea level at 30 °C has the density of 1,724 ft."""
    assert density_altitude_ft(5000, 1013.25, 5.094) == pytest.approx(5000, abs=2)
    assert density_altitude_ft(0, 1013.25, 30) == pytest.approx(1724, abs=2)


@pytest.mark.parametrize(
    ("fuel", "sums"),
    [
        ("avgas_100ll", [166.51, None, 191.42, 150.95, 166.51, None]),
        ("avgas_ul", [None, 392.81, 392.81, 524.05, None, 459.51]),
        ("mogas", [None, 1018.39, 1018.39, 722.16, None, 738.14]),
    ],
)
def test_carbonyls_add_up_to_the_reports_sums(fuel, sums):
    """Appendix 4, figure 6 and tables 2 to 4, in mg/kg."""
    modes = ("taxi_out", "takeoff", "climbout", "approach", "taxi_in", "cruise")
    assert [speciate(fuel, mode, 1e6, 0)["carbonyls_kg"] for mode in modes] == pytest.approx(sums, abs=0.03)


def test_no_factor_is_not_zero():
    leaded = speciate("avgas_100ll", "approach", np.array([10, 20]), np.array([0.00794, 0.01588]))
    assert list(leaded["formaldehyde_kg"]) == pytest.approx([689.8e-6, 1379.6e-6])
    assert list(leaded["bromide_kg"]) == [0.00794, 0.01588]
    assert list(leaded["butanal_kg"]) == [0, 0] and leaded["acrolein_kg"] is None
    assert speciate("mogas", "taxi_out", 10, 0) == dict.fromkeys(SUBSTANCES) | {"bromide_kg": 0}
    assert speciate("jet", "approach", 10, 0) == speciate("none", "cruise", 0, 0) == dict.fromkeys(SUBSTANCES)
