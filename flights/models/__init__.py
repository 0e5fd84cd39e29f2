from flights.models.airports import Airport, AirportAlias, AirportTimes, Cycle, HomeCountry, Runway
from flights.models.fleet import (
    AircraftClass,
    AircraftType,
    RegisterEntry,
    RegisterImport,
    RegisterSnapshot,
    TypeAlias,
)
from flights.models.logs import (
    BadCell,
    ColumnMapping,
    Coverage,
    DailyCount,
    Log,
    LogFile,
    Movement,
    MovementCopy,
)

__all__ = [
    "AircraftClass",
    "AircraftType",
    "Airport",
    "AirportAlias",
    "AirportTimes",
    "BadCell",
    "ColumnMapping",
    "Coverage",
    "Cycle",
    "DailyCount",
    "HomeCountry",
    "Log",
    "LogFile",
    "Movement",
    "MovementCopy",
    "RegisterEntry",
    "RegisterImport",
    "RegisterSnapshot",
    "Runway",
    "TypeAlias",
]
