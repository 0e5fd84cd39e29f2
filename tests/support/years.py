"""A small year with flights of every scope and fuel, and its sales."""

from tests.support.logs import log_of

PF01 = {"aircraft_type": "BE36", "engine": "PF01"}
A320 = {"aircraft_type": "A320", "engine": "3CM026"}
YEAR = log_of(
    A320 | {"destination": "EGLL", "count": 100},
    A320 | {"destination": "LSGG", "count": 10, "date": "2024-07-01"},
    A320 | {"destination": "LSGG", "service": "military"},
    PF01 | {"destination": "LSZB", "count": 40},
    PF01 | {"destination": "EDNY", "count": 5},
    {"registration": "HB-AAA", "aircraft_type": "C42", "destination": "LSZB", "count": 20},
    origin="LSZH",
)
SALES = """
    year,fuel,amount,unit,biogenic_share
    2024,Jet A-1,400,t,0.02
    2024,gasoline,2000,l,
    """
JET_TJ, GASOLINE_TJ = 400_000 * 44.1e-6, 2000 * 0.72 * 44.3e-6
