"""How long the lists of movements take with few rows and with ten million.

    DATABASE_URL=postgresql://... python benchmarks/long_lists.py [MILLIONS]

One imported log is copied by SQL, as the logs of 50 airports over 10 years.
"""

import statistics
import sys
import time

import pandas as pd
from scratch import scratch_installation

LOGS, AIRPORTS = 500, 50


def main(millions: float) -> None:
    from django.contrib.auth.models import User
    from django.db import connection
    from django.test import Client

    from flights.logs.importing import import_movements
    from flights.models import Airport, Coverage, Log, Movement
    from tabular.files import File

    rows = int(millions * 10**6 / LOGS)
    codes = list(Airport.objects.filter(country="CH").values_list("code", flat=True))[:AIRPORTS]
    log = pd.DataFrame({"registration": [f"HB{number % 5000}" for number in range(rows)]})
    log = log.assign(
        date=pd.date_range("2015-01-01", "2015-12-31", rows).date, airport=codes[0], movement="lto"
    )
    first = import_movements(File("log.csv", log.to_csv(index=False).encode())).log
    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.create_superuser("staff"), "django.contrib.auth.backends.ModelBackend")
    queries = ["", "year=2015", f"at={codes[0]}", f"of_log={first.pk}", "q=HB-77", "q=NOSUCH", "p=100"]
    addresses = [f"/admin/flights/movement/?{query}" for query in queries]
    queries = ["", f"airport={codes[-1]}", "date_from=2024-06-01", "registration=NOSUCH"]
    addresses += [f"/api/v1/movements/?{query}" for query in queries]
    addresses += ["/admin/flights/log/", "/admin/logs/received/"]

    def milliseconds(address: str) -> float:
        start = time.perf_counter()
        assert client.get(address).status_code == 200
        return 1000 * (time.perf_counter() - start)

    def measure() -> list[float]:
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
        return [statistics.median(milliseconds(address) for _ in range(5)) for address in addresses]

    few = measure()
    same = [f.column for f in Movement._meta.fields if f.name not in ("id", "log", "date", "airport")]
    columns = ", ".join(f'"{name}"' for name in same)
    for number in range(1, LOGS):
        year, code = 2015 + number // AIRPORTS, codes[number % AIRPORTS]
        copy = Log.objects.get(pk=first.pk)
        copy.pk, copy.airport = None, code
        copy.first_day, copy.last_day = first.first_day.replace(year=year), first.last_day.replace(year=year)
        copy.after_movement, copy.last_movement = number * rows, (number + 1) * rows
        copy.save()
        Coverage.objects.create(log=copy, airport=code, has_departures=True, has_arrivals=True)
        with connection.cursor() as cursor:
            cursor.execute(
                f"INSERT INTO flights_movement (log_id, date, airport, {columns}) "
                f"SELECT %s, date + %s, %s, {columns} FROM flights_movement WHERE id <= %s",
                [copy.pk, (copy.first_day - first.first_day).days, code, rows],
            )
    table = pd.DataFrame({f"ms at {rows:,} rows": few, f"ms at {rows * LOGS:,} rows": measure()}, addresses)
    print(table.round().astype(int).to_string())


if __name__ == "__main__":
    with scratch_installation():
        main(float(sys.argv[1]) if sys.argv[1:] else 10)
