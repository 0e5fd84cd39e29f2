"""The method's frames have the columns that are declared for them."""

from flights.columns import MOVEMENTS
from flights.logs.reading import LogOptions
from inventory.method.columns import LEGS
from inventory.runs.estimating import estimate
from tabular.columns import dtypes_of
from tabular.files import File
from tests.support.logs import flight


def test_legs_have_the_declared_columns_and_types(db):
    (calculation,) = estimate(File("log", flight(aircraft_type="C172").encode()), LogOptions()).calculations()
    assert calculation.legs.dtypes.astype(str).to_dict() == {"id": "int64"} | dtypes_of(
        MOVEMENTS
    ) | dtypes_of(LEGS)
