"""Site noise, through its command, against I17-Wind's forecast for Elsdorf (2020) and hand calculations."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from django.core.management import CommandError, call_command
from pytest import approx

from noise.acoustics import contours, rating
from noise.models import Receiver, Source
from tests.conftest import Output
from tests.support.live import Installation
from tests.support.noise_studies import HOUSE, STAND, csv_of

pytestmark = pytest.mark.once

TURBINE = STAND | {"z_m": 503, "height_m": 103}
APRON = {"name": "Apron", "z_m": 403, "height_m": 3, "outline": "-5 -5; 5 -5; 5 5; -5 5", "lwa_m2_db": 80}
OCTAVES = [f"lwa_{hz}" for hz in (63, 125, 250, 500, 1000, 2000, 4000, 8000)]


def command(*arguments):
    out, err = io.StringIO(), io.StringIO()
    call_command("noise_site", *map(str, arguments), stdout=out, stderr=err)
    return Output(out.getvalue(), err.getvalue())


@pytest.fixture
def rated(write):
    def rated(sources, receivers=(HOUSE,), *flags):
        files = write(csv_of(*sources)), write(csv_of(*receivers))
        return json.loads(command(*files, "--format", "json", *flags).out)

    return rated


def levels(row, load):
    return [row[f"{load}_{period}_db"] for period in ("weekday", "sunday", "night")]


def test_the_33_published_levels(samples):
    files = [samples / "noise" / f"{name}.csv" for name in ("sources", "receivers", "published_results")]
    published = pd.read_csv(files[2], index_col="receiver")
    computed = command(*files[:2], "--format", "csv").table().set_index("receiver")
    assert published.size == 33 and list(computed.index) == list(published.index)
    assert computed[published.columns].to_numpy() == approx(published.to_numpy(), abs=0.15)


def test_the_published_low_source(rated):
    source = {"name": "S", "x_m": 521739, "y_m": 5897435, "z_m": 28.99, "height_m": 5, "lwa_db": 85}
    (row,) = rated([source], [HOUSE | {"x_m": 522084, "y_m": 5897632, "z_m": 30.07, "height_m": 5}])
    assert row["added_night_db"] == approx(20.0, abs=0.15)


def test_every_term_of_the_alternative_method(rated):
    """Agr is 4.8 - 0.03 x 18.5, and Cmet is 2 (1 - 60 / 200)."""
    (row,) = rated(
        [STAND | {"surcharge_db": 1, "tone_db": 3, "impulse_db": 2}], [HOUSE], "--terms", "--c0", 2
    )
    expected = {"distance_m": 200, "dc_db": 3.008, "adiv_db": 57.021, "aatm_db": 0.38, "agr_db": 4.245}
    expected |= {"cmet_db": 1.4, "level_db": 39.963, "surcharges_db": 6, "night_db": 45.963}
    assert {name: row[name] for name in expected} == approx(expected, abs=0.001)
    (near,) = rated([STAND], [HOUSE | {"x_m": 20}], "--terms", "--c0", 2)
    assert (near["agr_db"], near["cmet_db"]) == (0, 0)


def test_the_interim_method_by_octave(rated):
    """Over 1 km the reference spectrum keeps 0.5090 of its energy, which is -2.93 dB."""
    house = HOUSE | {"x_m": 1000, "z_m": 503}
    (row,) = rated([TURBINE], [house], "--terms", "--c0", 2)
    expected = {"dc_db": 0, "adiv_db": 71, "aatm_db": 2.93, "agr_db": -3, "cmet_db": 0, "level_db": 29.07}
    assert {name: row[name] for name in expected} == approx(expected, abs=0.01)
    one_tone = TURBINE | dict.fromkeys(OCTAVES, 0) | {"lwa_2000": 100.5}
    (row,) = rated([one_tone], [house], "--terms")
    assert (row["lwa_db"], row["aatm_db"], row["level_db"]) == approx((100.5, 9.7, 22.8), abs=0.001)


def test_a_small_area_far_away_is_a_point_of_the_same_power(rated):
    """100 m² at 80 dB/m² are 100 dB."""
    for method in ("alternative", "interim"):
        sources = [row | {"method": method} for row in (STAND, APRON)]
        point, area = rated(sources, [HOUSE | {"x_m": 1000}], "--terms")
        assert (area["lwa_db"], area["level_db"]) == approx((100, point["level_db"]), abs=0.001)


def test_a_large_area_nearby_is_cut_into_parts(rated):
    """At h over the middle of a disc of radius 10 h, 1 / d² sums to π ln 101, or 11.61 dB."""
    turns = np.linspace(0, 2 * np.pi, 100, endpoint=False)
    disc = APRON | {"outline": "; ".join(f"{100 * np.cos(t):.2f} {100 * np.sin(t):.2f}" for t in turns)}
    (row,) = rated([disc], [HOUSE | {"x_m": 0, "z_m": 413, "height_m": 13}], "--terms")
    assert row["lwa_db"] - row["adiv_db"] == approx(80 + 11.61 - 11, abs=0.03)


def test_the_night_may_be_quieter_or_silent(rated):
    sources = [STAND | {"lwa_night_db": 90}, APRON | {"lwa_m2_night_db": 75}]
    rows = rated([*sources, STAND | {"name": "Shop", "day_only": "yes"}], [HOUSE], "--terms")
    assert [row["night_db"] for row in rows] == [approx(31.36, abs=0.01), approx(36.36, abs=0.01), None]


def test_the_uncertainty_surcharge_and_the_level_for_the_permit():
    source = Source(**STAND, work_out_surcharge=True)
    assert (source.plain().surcharges_db, source.permit_db) == approx((2.1, 101.7), abs=0.05)
    own = Source(**STAND, work_out_surcharge=True, sigma_r_db=3, sigma_p_db=4, sigma_prog_db=0)
    assert own.plain().surcharges_db == approx(6.4)


def test_the_limits_and_rest_periods_of_each_kind_of_area(rated):
    areas = {"industrial": (70, 70), "commercial": (65, 50), "urban": (63, 45), "mixed": (60, 45)}
    areas |= {"residential": (55, 40), "pure_residential": (50, 35), "health": (45, 35)}
    rows = rated([STAND], [HOUSE | {"name": area, "area": area} for area in areas])
    assert {row["area"]: (row["limit_day_db"], row["limit_night_db"]) for row in rows} == areas
    more = [[round(db - 41.363, 1) for db in levels(row, "added")] for row in rows]
    assert more == [[0, 0, 0]] * 4 + [[1.9, 3.6, 0]] * 3


def test_existing_added_and_total_load(rated):
    old = STAND | {"name": "Old", "group": "existing"}
    (row,) = rated([STAND | {"group": "planned"}, old])
    nights = [row[f"{load}_night_db"] for load in ("added", "existing", "total")]
    assert nights == approx([41.36, 41.36, 44.37], abs=0.01)
    assert levels(rated([STAND])[0], "existing") == [None] * 3
    (row,) = rated([old])
    assert (levels(row, "added"), row["verdict"]) == ([None] * 3, "met")


@pytest.mark.parametrize(
    ("added_db", "existing_db", "expected"),
    [
        (30.49, 50, "outside_influence"),
        (30.5, 0, "met"),
        (40.49, -99, "met"),
        (40.5, -99, "exceeded"),  # the plant's own excess is not tolerated
        (38, 38, "tolerated"),  # 41.01 together
        (38.48, 38.48, "tolerated"),  # 41.49
        (38.5, 38.5, "exceeded"),  # 41.51
    ],
)
def test_the_verdict_against_a_limit_of_40(added_db, existing_db, expected):
    assert rating.verdict(added_db, existing_db, 40) == expected


def test_the_worst_period_decides(rated):
    """41.4 dB(A) at night, and 45.0 on a Sunday."""
    house = HOUSE | {"area": "residential"}
    assert rated([STAND], [house])[0]["verdict"] == "exceeded"
    assert rated([STAND | {"day_only": "yes", "tone_db": 3}], [house])[0]["verdict"] == "met"


def test_a_contour_runs_where_the_level_is_that_by_hand():
    plain = [Source(**STAND).plain()], [Receiver(**HOUSE).plain(), Receiver(**HOUSE | {"x_m": -300}).plain()]
    (ring,) = contours.total_load(*plain, 0, 3, at_night=True).rings_above(41.36)
    assert np.hypot(*ring.T) == approx(200, abs=0.5)


@pytest.mark.parametrize(
    ("source", "receiver", "message"),
    [
        (STAND, HOUSE | {"x_m": 0}, "line 2, column x_m.*receiver House is too close to source Stand"),
        (APRON, HOUSE | {"x_m": 4}, "too close to source Apron"),
        (STAND, HOUSE | {"x_m": 2_600_000}, "2,600 km from source Stand"),
        (STAND, HOUSE | {"area": "rural"}, "column area.*must be one of industrial"),
        (STAND | {"height_m": -1}, HOUSE, "column height_m.*must be between"),
        (STAND | {"lwa_db": ""}, HOUSE, "column lwa_db.*needs it"),
        (STAND | {"lwa_63": 80}, HOUSE, "column lwa_125.*all eight octaves"),
        (STAND | dict.fromkeys(OCTAVES, 100), HOUSE, "add up to 109.0 dB"),
        (APRON | {"outline": "0 0; 5 5; 5 0; 0 5"}, HOUSE, "column outline.*its sides cross"),
        (APRON | {"lwa_db": 100}, HOUSE, "must be empty for an area source"),
    ],
)
def test_impossible_input_is_refused(rated, source, receiver, message):
    with pytest.raises(CommandError, match=f"(?i){message}"):
        rated([source], [receiver])


def test_the_terminal_names_what_is_assumed_and_left_out(write):
    output = command(write(csv_of(TURBINE | {"lwa": 1})), write(csv_of(HOUSE)))
    assert "Terrain and buildings are not modelled" in output.out
    for text in ("reference spectrum of wind turbines is assumed", "“planned” is assumed", "not read: lwa"):
        assert text in output.err


def test_the_command_needs_no_database_and_no_unicode_locale(write, tmp_path):
    bare = Installation(tmp_path / "home", LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    done = bare.run("noise_site", write(csv_of(STAND)), write(csv_of(HOUSE | {"name": "Mühle"})))
    assert "Mühle 60 / 45  41.4 / 41.4 / 41.4" in done.stdout
