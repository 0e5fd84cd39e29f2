"""The columns of a frame of movements, whether it was read from a file or from the database.

Where a log does not give a value, a category is the empty text and a float is NaN.
"""

from tabular.columns import Column, dtypes_of

MOVEMENTS = (
    Column("log_id", "int64", "The stored log that the row belongs to, or 0 if the log is not stored"),
    Column("line", "int64", "The row's line in the original file"),
    Column("date", "datetime64[s]", "The day of the movement, in local time"),
    Column("minute_of_day", "float64", "The time since local midnight", "min"),
    Column("airport", "category", "The airport of the movement, or the origin of a whole flight"),
    Column("movement", "category", "The kind of movement: one of `terms.MOVEMENTS`"),
    Column("other_airport", "category", "The other end of the flight, or the destination of a whole flight"),
    Column("airline", "category", "The airline, as the log writes it but in capitals"),
    Column("registration", "category", "The registration mark, as `terms.registration_key` writes it"),
    Column("aircraft_type", "category", "The code or name that the log gives for the aircraft type"),
    Column("aircraft_class", "category", "The aircraft's category by the log: one of `terms.CATEGORIES`"),
    Column("engine", "category", "The engine's name, or the UID of its data sheet"),
    Column("engine_count", "float64", "The number of engines"),
    Column("count", "int64", "How many times the movement happened"),
    Column("landings", "float64", "The number of landings; those after the first are also rows of circuits"),
    Column("airborne_min", "float64", "The logged time from take-off to landing", "min"),
    Column("flown_km", "float64", "The logged length of the track", "km"),
    Column("taxi_out_min", "float64", "The logged taxi time before take-off", "min"),
    Column("taxi_in_min", "float64", "The logged taxi time after landing", "min"),
    Column("taxi_cycle_min", "float64", "The logged time of taxi-out and taxi-in together", "min"),
    Column("service", "category", "Civil or military, if the log says so"),
    Column("scope", "category", "Domestic or international, if the log says so"),
    Column("freighter", "category", "Yes or no, if the log says whether the aircraft carries only freight"),
)
DTYPES = dtypes_of(MOVEMENTS)
