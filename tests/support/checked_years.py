"""Logs of steady traffic: the same piston aircraft type flies to Friedrichshafen and back every day."""

import datetime as dt

from tests.support.logs import log_of

ALL_MONTHS = range(1, 13)
PISTON = {"aircraft_type": "BE36", "engine": "PF01"}


def days_of(year, months=ALL_MONTHS):
    days = (dt.date(year, 1, 1) + dt.timedelta(number) for number in range(366))
    return [day for day in days if day.year == year and day.month in months]


def own_log(airport, days, a_day=10, directions=("departure", "arrival")):
    rows = [{"date": day, "movement": each, "count": a_day} for day in days for each in directions]
    return log_of(*rows, airport=airport, other_airport="EDNY", **PISTON)


def shuttle(airport, days, a_day=10):
    """As a list of whole flights."""
    routes = [{"origin": airport, "destination": "EDNY"}, {"origin": "EDNY", "destination": airport}]
    return log_of(*({"date": day} | route for day in days for route in routes), count=a_day, **PISTON)
