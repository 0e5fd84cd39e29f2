"""The model against the fuel that US operators report, by way of `benchmarks/block_fuel.py`."""

import pytest

from benchmarks.block_fuel import NO_TIMES, calibrated_on_other_years, errors, modelled, read

pytestmark = [pytest.mark.slow, pytest.mark.once, pytest.mark.django_db]


@pytest.fixture
def fleets(samples):
    def fleets(file_name, aircraft_class):
        flown = modelled(read(samples / file_name).assign(**NO_TIMES))
        return flown[flown["aircraft_class"] == aircraft_class]

    return fleets


def test_passenger_jets(fleets):
    jets = fleets("reported_fuel_us.csv", "jet")
    median, _, total = errors(jets)
    assert len(jets) == 504
    assert median < 0.053 and abs(total) < 0.03


def test_freighters_and_calibration_by_airline(fleets):
    jets = fleets("reported_fuel_us_by_airline.csv", "jet")
    assert errors(jets[jets["freighter"]])[0] < 0.065
    median, _, total = calibrated_on_other_years(jets[~jets["freighter"]], by_airline=True)
    assert median < 0.025 and total < 0.015


def test_business_jets(fleets):
    assert errors(fleets("reported_fuel_us_business_jets.csv", "business_jet"))[0] < 0.08
