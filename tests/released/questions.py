"""What a release is asked when it is pinned. The questions are stored with its answers, and asked again.

A question has a `group`, and either a `command` or an address to `get` with `who` asks. `form` says how the
answer is read, where its media type does not. One with `after_jobs` is asked once the waiting jobs have run.
"""

import json

from django.contrib import admin

from tests.released.building import SCENARIO
from tests.released.users import API, admin_address, rows_of

GROUPS = (
    *("reports", "compare", "scenario", "annual", "verify", "feeds", "api", "pages"),
    *("waiting_jobs", "todays_method"),
)
# These stand for the numbers of runs, which are put in when the questions are listed.
RUNS = SUPERSEDED, PUBLISHED, UNPUBLISHED = "<superseded>", "<published>", "<unpublished>"
YEAR_BEFORE, PROVISIONAL, FILLED = "<year before>", "<provisional>", "<filled>"
# Lists that `init` may lengthen are narrowed, so that a new row pushes no old one off the first page.
NARROWED = {
    "engines.DataSheet": "?q=Example",
    "flights.AircraftType": "?q=C172",
    "flights.Airport": "?q=LSZB",
    "flights.TypeAlias": "?q=C172",
    "web.Edit": "?model=flights.registerentry",
}
SHOWN_ROW = {
    "engines.DataSheet": {"uid": "PF12"},
    "flights.AircraftType": {"pk": "C172"},
    "flights.Airport": {"pk": "LSZB"},
    "flights.Log": {"file_name": "bern-added.csv"},
    "inventory.Run": {"year": 2024, "airport": ""},
}
WITHOUT_A_FEED = {"flights", "ledger", "territory"}
SHORT_LIVED = {"axes.AccessAttempt", "tasks.Worker", "accounts.Invitation"}


def questions(reports):
    """`reports` are the names of the release's reports."""
    asked = {
        "reports": [*_reports(reports), *_submission()],
        "compare": _comparisons(),
        "scenario": _scenarios(),
        "annual": _annual_reports(),
        "verify": [
            {"command": ["verify", "--run", run], "form": "success"} for run in (YEAR_BEFORE, *RUNS, FILLED)
        ],
        "feeds": _feeds(reports),
        "api": _api(),
        "pages": [*_pages_of_runs(), *_other_pages(), *_admin(), *_portal()],
        "waiting_jobs": _waiting_jobs(),
        "todays_method": _todays_method(reports),
    }
    listed = [question | {"group": group} for group in GROUPS for question in asked[group]]
    listed.sort(key=lambda question: question.get("after_jobs", False))
    return _with_run_numbers(listed)


def _with_run_numbers(listed):
    runs = rows_of("inventory.Run").order_by("pk")
    numbers = dict(zip((YEAR_BEFORE, *RUNS, FILLED), runs.filter(airport=""), strict=True))
    numbers[PROVISIONAL] = runs.get(airport="LSZB")
    text = json.dumps(listed)
    for name, run in numbers.items():
        text = text.replace(name, str(run.pk))
    return json.loads(text)


def _page(address, who="administrator", **more):
    return {"get": address, "who": who, **more}


def _call(address, role="staff", **more):
    return {"get": f"{API}/{address}", "who": f"token {role}", **more}


def _csv(*command, **more):
    return {"command": [*command, "--format", "csv"], "form": "csv", **more}


def _reports(reports):
    for name in reports:
        for run in (YEAR_BEFORE, *RUNS):
            yield _csv("report", name, "--run", run)
        yield _call(f"runs/{UNPUBLISHED}/reports/{name}/")
        yield _call(f"runs/{SUPERSEDED}/reports/{name}/?format=csv")
        if name == "flights":
            yield _page(f"/admin/runs/{PUBLISHED}/flights.csv")
        else:
            yield _page(f"/admin/runs/{PUBLISHED}/{name}.xlsx", form="annex" if name == "nfr" else "sheet")
    yield from (_csv("report", name, "--run", FILLED) for name in ("national", "airports", "ledger"))
    yield _call(f"runs/{UNPUBLISHED}/reports/nfr/?format=xlsx", form="annex")
    yield _call(f"runs/{UNPUBLISHED}/reports/grid/?format=geojson")
    yield {"command": ["report", "--year", 2024], "form": "terminal"}
    for run in (PUBLISHED, PROVISIONAL):
        yield _call(f"runs/{run}/reports/airports/", "airport")
        yield _page(f"/portal/runs/{run}/airports.csv", "airport")
    for run in (YEAR_BEFORE, *RUNS):
        yield _page(f"/admin/runs/{run}/record/", form="bytes")


def _submission():
    for name in ("series", "series_crt"):
        yield _csv("report", name, "--year", 2024)
    for name in ("gridded", "hours"):
        yield from (_csv("report", name, "--run", run) for run in (PUBLISHED, UNPUBLISHED))
    yield _call("submissions/", "reader")


def _comparisons():
    yield _csv("compare", SUPERSEDED, PUBLISHED)
    yield _csv("compare", YEAR_BEFORE, UNPUBLISHED)
    job = rows_of("tasks.Job").get(kind="compare").pk
    yield _call(f"jobs/{job}/")
    yield _page(f"/admin/comparisons/{job}/")
    yield _page(f"/admin/comparisons/{job}/table.csv")


def _scenarios():
    yield _page("/admin/scenarios/1/")
    yield _page("/admin/scenarios/1/table.csv")
    yield _page(f"/admin/runs/{PUBLISHED}/scenario/?like=1")
    # A new scenario on an old run: the form leads to its page, and the table lies below that address.
    yield _page("table.csv", submit=[f"/admin/runs/{PUBLISHED}/scenario/", SCENARIO], after_jobs=True)


def _annual_reports():
    yield _page(f"/admin/runs/{PUBLISHED}/airports/")
    yield _page(f"/admin/runs/{PUBLISHED}/airports/LSZB/report/")
    yield _page(f"/admin/runs/{SUPERSEDED}/airports/LSZB/report.xlsx", form="workbook")
    yield _page(f"/portal/runs/{PROVISIONAL}/airports/LSZB/report/", "airport")
    yield _page(f"/portal/runs/{PUBLISHED}/airports/LSZB/report.xlsx", "airport", form="workbook")
    yield {"command": ["report", "annual", "--run", UNPUBLISHED, "--airport", "LSZH"], "form": "workbook"}


def _feeds(reports):
    yield _call("feeds/", "reader")
    yield _call("feeds/2024/grid.geojson", "reader", form="bytes")
    for year in (2023, 2024):
        for name in reports:
            if name not in WITHOUT_A_FEED:
                yield _call(f"feeds/{year}/{name}.json", "reader", form="feed")
                yield _call(f"feeds/{year}/{name}.csv", "reader", form="bytes")


def _api():
    lists = ["logs/", "movements/?page_size=1000", "aircraft/", "jobs/", "runs/", "campaigns/"]
    lists += ["register-imports/", "fuel-sales/"]
    lists += ["noise-certificates/", "noise-levels/", "noise-tests/", "noise-sites/", "noise-rooms/"]
    rows = ["engines/PF12/", "engines/EX-180/", "aircraft-types/C172/", "airports/LSZB/", "campaigns/1/"]
    rows += ["noise-sites/1/", f"runs/{PUBLISHED}/"]
    yield from map(_call, lists + rows)
    yield from (_call(address, "airport") for address in ("logs/", "runs/", "jobs/", "airports/"))
    yield _call("runs/", "reader")
    for job in rows_of("tasks.Job").filter(parent=None).exclude(kind="compare").order_by("pk"):
        yield _call(f"jobs/{job.pk}/")
    for log in rows_of("flights.Log").order_by("pk"):
        yield _call(f"logs/{log.pk}/file/", form="bytes")
        yield _call(f"logs/{log.pk}/bad-rows/")
        yield _call(f"logs/{log.pk}/coverage/")
        yield _call(f"logs/{log.pk}/stray-rows/")


def _pages_of_runs():
    yield from (_page(f"/admin/?run={run}") for run in (YEAR_BEFORE, PUBLISHED))
    yield _page(f"/admin/?run={UNPUBLISHED}&quantity=nox_kg", "staff")
    yield from (_page(f"/admin/runs/{run}/official/") for run in (SUPERSEDED, UNPUBLISHED))
    for query in ("", "view=place&airport=LSZB", "airport=LSZH&aircraft_type=A320"):
        yield _page(f"/admin/runs/{PUBLISHED}/breakdown/?{query}")
    movements = rows_of("flights.Movement").filter(date__year=2024).order_by("pk")
    for aircraft_type in ("A320", "C56X", "DH8D", "EC35"):
        movement = movements.filter(aircraft_type=aircraft_type).first()
        yield _page(f"/admin/flights/movement/{movement.pk}/change/?run={PUBLISHED}")
    yield _page(f"/admin/runs/{PUBLISHED}/ledger/")
    yield _page(f"/admin/runs/{PUBLISHED}/ledger/{movement.log_id}/counted/")
    yield _page("/admin/published/")
    yield _page("/admin/work-queue/?year=2024")


def _other_pages():
    sheet = rows_of("engines.DataSheet").get(uid="PF12").pk
    addresses = [
        "logs/received/?year=2024",
        "logs/new/",
        "logs/empty/",
        "runs/new/?year=2024",
        "comparisons/",
    ]
    addresses += [f"runs/{UNPUBLISHED}/publish/", f"runs/{PUBLISHED}/official/annex/"]
    addresses += ["series/?year=2024", f"runs/{PUBLISHED}/places/territory/"]
    addresses += [f"sheets/{sheet}/", f"sheets/{sheet}/?version=1", "sheets/compare/?engine=PF01&engine=PF12"]
    addresses += ["campaigns/1/", "noise-certificates/1/", "noise-tests/1/", "noise-rooms/1/"]
    addresses += ["noise-sites/1/", "noise-sites/1/?download=receivers", "noise-sites/1/?download=terms"]
    log = rows_of("flights.Log").get(file_name="bern-corrected.csv").pk
    addresses += [f"flights/log/{log}/withdraw/", "flights/registerimport/3/withdraw/"]
    upload = rows_of("tasks.Job").get(kind="preview_register").upload_id
    addresses += ["flights/registerentry/import/"]
    addresses += [f"register-uploads/{upload}/", f"register-uploads/{upload}/columns/"]
    failed = rows_of("tasks.Job").get(status="failed").pk
    addresses += [f"jobs/{failed}/", f"jobs/{failed}/problems.csv"]
    yield from (_page(f"/admin/{address}") for address in addresses)
    yield _page("/api-browser/", "reader")


def _admin():
    """Each model's list, and one row of it."""
    for model in sorted(admin.site._registry, key=lambda model: model._meta.label):
        label = model._meta.label
        if label not in SHORT_LIVED:
            row = rows_of(label).filter(**SHOWN_ROW.get(label, {})).order_by("pk").first()
            yield _page(admin_address(label) + NARROWED.get(label, ""))
            if row:
                yield _page(f"{admin_address(label)}{admin.utils.quote(row.pk)}/change/")


def _portal():
    log = rows_of("flights.Log").get(file_name="bern-added.csv").pk
    upload = rows_of("tasks.Upload").get(name="bern-corrected.csv").pk
    addresses = ["", "inventory/?year=2024", "inventory/?year=2023"]
    addresses += [f"logs/{log}/bad-rows.csv", f"logs/{log}/withdraw/", f"uploads/{upload}/"]
    movement = rows_of("flights.Movement").filter(log_id=log).earliest("pk").pk
    addresses += ["logs/empty/", f"runs/{PUBLISHED}/ledger/", f"runs/{PUBLISHED}/ledger/{log}/bad/"]
    addresses += [f"runs/{PUBLISHED}/movements/{movement}/"]
    return [_page(f"/portal/{address}", "airport") for address in addresses]


def _waiting_jobs():
    for job in rows_of("tasks.Job").filter(status="queued").order_by("pk"):
        yield _call(f"jobs/{job.pk}/", form="ended job", after_jobs=True)
    yield _call("movements/?airport=LSZB&date_from=2024-07-10", after_jobs=True)


def _todays_method(reports):
    """What is computed afresh. Only here are engines chosen and cruise tables flown again."""
    yield _page("/admin/calibration/")
    for name in reports:  # of the run that was waiting
        yield _csv("report", name, "--year", 2024, after_jobs=True)
    options = ["--calibrated", "--separate-circuits", "--full-throttle-climb"]
    compute = ["compute", "--year", 2024, *options]
    yield {"command": compute, "form": "success", "after_jobs": True, "without_cruise_tables": True}
    for name in ("flights", "airports", "nfr"):
        yield _csv("report", "--year", 2024, name, after_jobs=True)
