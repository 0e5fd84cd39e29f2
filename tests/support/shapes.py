"""One invented set of movements at Bern, and a function that writes it in each shape of log."""

import calendar
import io
import random
import zipfile
from dataclasses import dataclass, field

import pandas as pd

AIRPORT = "LSZB"
FLEET = {"HB-XAA": "C172", "HB-XAB": "PA28", "HB-XAC": "DR40"}
PLACES = ["LSGG", "LSZG", "LSGS", "EDNY", "LFSB"]


def visits(seed, number=40):
    """Each is an arrival and a later departure. Some stay overnight, and one into the next month."""
    chance = random.Random(seed)
    days = [pd.Timestamp("2024-01-01") + pd.Timedelta(days=day) for day in chance.sample(range(88), number)]
    arrivals = [day + pd.Timedelta(minutes=chance.randrange(6 * 60, 22 * 60)) for day in days]
    stays_min = [chance.randrange(20, 600) for _ in days]
    rows = pd.DataFrame({"arrival": [*arrivals, pd.Timestamp("2024-01-31 23:10")], "stay": [*stays_min, 420]})
    rows["departure"] = rows["arrival"] + pd.to_timedelta(rows["stay"], unit="min")
    rows["Registration"] = chance.choices(list(FLEET), k=len(rows))
    rows["Type"] = rows["Registration"].map(FLEET)
    rows["From"] = chance.choices(PLACES, k=len(rows))
    rows["To"] = chance.choices(PLACES, k=len(rows))
    return rows.sort_values("arrival", ignore_index=True)


@dataclass
class Written:
    """The content of each file by its name, and the flags that all of them need besides `--airport`."""

    files: dict[str, bytes]
    flags: list[str] = field(default_factory=list)


def as_csv(*tables, flags=()):
    files = {f"log{number}.csv": table.to_csv(index=False).encode() for number, table in enumerate(tables)}
    return Written(files, list(flags))


def as_workbook(sheets):
    """`sheets` are the tables by their names. A table's index of several levels becomes merged cells."""
    output = io.BytesIO()
    with pd.ExcelWriter(output, engine="xlsxwriter") as book:
        for name, table in sheets.items():
            table.to_excel(book, sheet_name=name, index=table.index.nlevels > 1)
    return Written({"log.xlsx": output.getvalue()})


def as_archive(tables):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, table in tables.items():
            archive.writestr(f"{name}.csv", table.to_csv(index=False))
    return Written({"log.zip": output.getvalue()})


def as_parquet(table):
    return Written(
        {"log.parquet": table.assign(Date=pd.to_datetime(table["Date"]).dt.date).to_parquet(index=False)}
    )


def by_month(rows):
    return dict(list(rows.groupby(rows["Date"].str[:7])))


def with_each_date_once(rows):
    return rows.assign(Date=rows["Date"].mask(rows["Date"].duplicated(), ""))


def _list_of(visits, direction, place):
    moments = visits[direction].dt
    when = {"Date": moments.strftime("%Y-%m-%d"), "Time": moments.strftime("%H:%M")}
    return visits[["Registration", "Type", place]].assign(**when)


def arrivals(visits):
    return _list_of(visits, "arrival", "From")


def departures(visits):
    return _list_of(visits, "departure", "To")


def movements(visits):
    both = [
        arrivals(visits).rename(columns={"From": "From/To"}).assign(Direction="arrival"),
        departures(visits).rename(columns={"To": "From/To"}).assign(Direction="departure"),
    ]
    return pd.concat(both).sort_values(["Date", "Time"], ignore_index=True)


def flights(visits):
    return pd.concat([arrivals(visits).assign(To=AIRPORT), departures(visits).assign(From=AIRPORT)])


def turnarounds(visits):
    rows = arrivals(visits).rename(columns={"Time": "ATA"})
    return rows.assign(To=visits["To"], ATD=visits["departure"].dt.strftime("%H:%M"))


def counts_by_month(visits):
    rows = movements(visits)
    rows["Month"] = rows["Date"].str[:7]
    return rows.groupby(["Month", "Direction", "From/To", "Type"]).size().reset_index(name="Flights")


def months_across(visits):
    """With a column of totals and a row of totals."""
    counts = counts_by_month(visits)
    table = counts.pivot(index=["Type", "Direction", "From/To"], columns="Month", values="Flights")
    table = table.rename(columns=lambda month: calendar.month_abbr[int(month[5:])]).astype("Int64")
    table["Total"] = table.sum(axis=1)
    table.loc[("Total", "", ""), :] = table.sum()
    return table.reset_index()


def a_sheet_for_each_month(visits):
    """Only the names of the sheets give the months."""
    months = counts_by_month(visits).groupby("Month")
    return {pd.Period(month).strftime("%b %Y"): rows.drop(columns="Month") for month, rows in months}


def directions_under_months(visits):
    counts = counts_by_month(visits)
    table = counts.pivot(index=["Type", "From/To"], columns=["Month", "Direction"], values="Flights")
    table.columns = [f"{month} {direction}s" for month, direction in table.columns]
    return table.astype("Int64").reset_index()
