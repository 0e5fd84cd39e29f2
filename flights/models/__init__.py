from flights.models.airports import Airport, AirportAlias, AirportTimes, Cycle, HomeCountry
from flights.models.fleet import AircraftClass, AircraftType, RegisterEntry
from flights.models.logs import Coverage, DailyCount, Log, LogFile, Movement

__all__ = [
    "AircraftClass",
    "AircraftType",
    "Airport",
    "AirportAlias",
    "AirportTimes",
    "Coverage",
    "Cycle",
    "DailyCount",
    "HomeCountry",
    "Log",
    "LogFile",
    "Movement",
    "RegisterEntry",
]
