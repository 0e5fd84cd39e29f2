from flights.admin import airports, fleet, logs  # noqa: F401
