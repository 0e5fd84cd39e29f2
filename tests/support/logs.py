"""Small logs for tests, from keyword arguments."""

import pandas as pd


def log_of(*rows, **common):
    """CSV text. Rows with a `movement` are an airport's log; those with an `origin` are whole flights."""
    return pd.DataFrame([{"date": "2024-06-01"} | common | row for row in rows or [{}]], dtype=object).to_csv(
        index=False
    )


def flight(**columns):
    """Zurich to Geneva, 230.3 km."""
    return log_of(**{"origin": "LSZH", "destination": "LSGG"} | columns)


def movement(kind, **columns):
    return log_of(**{"airport": "LSZB", "movement": kind} | columns)
