"""What an airport writes in a file, or names a file, is never markup, a header or a formula."""

import csv
import io
import re
import zipfile
from urllib.parse import quote

import pandas as pd
import pytest
from django.utils.http import urlencode
from python_calamine import CalamineWorkbook

from flights.models import Log, RegisterEntry
from inventory.models import Run
from tabular.writing import to_csv, to_xlsx
from tasks.embedded import run_queued
from tasks.models import Job
from tests.support import service as services
from tests.support.logs import log_of, movement
from tests.support.service import API, body_of, compute, file_of, program, upload

pytestmark = pytest.mark.django_db

MARKUP = "'\"><kbd1>"  # leaves any attribute, and makes an element that no page has
FORMULAS = ["=1+1", "+1+1", "@SUM(1)", "{=1+1}", "A;=1+1;"]
ROWS = [{"registration": text, "aircraft_type": text, "engine": text} for text in (MARKUP, *FORMULAS)]
LOG = log_of(*ROWS, airport="LSZB", movement="lto", **{f"remark {MARKUP}": "x"})
BAD_LOG = log_of(
    *({"count": text} for text in (MARKUP, " =1", *FORMULAS)), movement="lto", registration="HBA"
)


@pytest.fixture(scope="module", autouse=True)
def uploaded(django_db_setup, django_db_blocker):
    with services.kept_for_a_module(django_db_blocker):
        bern, staff = program("LSZB"), program("staff")
        register = pd.DataFrame({"registration": [f"X{MARKUP}"], "model": MARKUP, "engine": MARKUP})
        jobs = [
            upload(
                staff,
                register.assign(aircraft_type=MARKUP).to_csv(index=False),
                f"{MARKUP}.csv",
                "aircraft/import",
            ),
            upload(bern, LOG, f"{MARKUP}.csv"),
            upload(bern, BAD_LOG, f"{MARKUP}.csv"),
            upload(bern, LOG + LOG, f"{MARKUP}.csv", preview=True),
            upload(bern, LOG + LOG, f"{MARKUP}.csv"),
            compute(staff),
        ]
        assert [job["status"] for job in jobs] == ["done", "done", "failed", "done", "failed", "done"], jobs
        yield


def assert_shown_as_text(client, addresses):
    for address in addresses:
        page = body_of(client.get(address, follow=True)).lower()
        assert "kbd1" in page, address
        assert "<kbd1" not in page, address


def test_the_portal(sign_in):
    jobs = Job.objects.filter(audience="LSZB").exclude(upload=None)
    addresses = [
        *(f"/portal/jobs/{job.pk}/" for job in jobs),
        *(f"/portal/uploads/{job.upload_id}/" for job in jobs),
    ]
    assert_shown_as_text(sign_in("LSZB"), ["/portal/", "/portal/inventory/", *addresses])


def test_the_admin(sign_in):
    log, run = Log.objects.get(), Run.objects.get()
    breakdown = f"runs/{run.pk}/breakdown/?airport=LSZB"
    pages = [
        *("flights/log/", f"flights/log/{log.pk}/change/", f"flights/log/{log.pk}/withdraw/"),
        *("flights/movement/", f"flights/movement/{log.movements.earliest('pk').pk}/change/"),
        *("flights/registerentry/", f"flights/registerentry/{RegisterEntry.objects.get().pk}/change/"),
        f"flights/registerentry/{RegisterEntry.objects.get().pk}/delete/",
        *(
            f"inventory/run/{run.pk}/change/",
            "web/edit/",
            "tasks/job/",
            "dashboard/",
            "history/",
            "work-queue/",
            "find/?q=kbd1",
        ),
        *(breakdown, f"{breakdown}&{urlencode({'aircraft_type': MARKUP.upper()})}"),
        *(f"jobs/{job.pk}/" for job in Job.objects.exclude(upload=None)),
    ]
    assert_shown_as_text(sign_in("staff"), [f"/admin/{page}" for page in pages])


def test_a_form_shows_what_it_refused_as_text(sign_in):
    page = body_of(sign_in("LSZB").post("/portal/", {"file": file_of(LOG), "period": MARKUP}))
    assert "is not a period" in page
    assert "<kbd1" not in page


@pytest.mark.parametrize(
    ("sent", "header"),
    [
        ("a\r\nSet-Cookie: b.csv", 'attachment; filename="aSet-Cookie: b.csv"'),
        ('a"; filename="b.html', 'attachment; filename="a\\"; filename=\\"b.html"'),
        ("../../Zürich\u202e.csv", "attachment; filename*=utf-8''Z%C3%BCrich.csv"),
    ],
)
def test_a_file_name_stays_within_its_header(sent, header):
    staff, log = program("staff"), movement("lto", aircraft_type="C172", date="2023-01-01")
    part = f"Content-Disposition: form-data; name=file; filename*=utf-8''{quote(sent, safe='')}"
    body = f"--part\r\n{part}\r\n\r\n{log}\r\n--part--\r\n"
    assert (
        staff.generic("POST", f"{API}/logs/", body, "multipart/form-data; boundary=part").status_code == 202
    )
    run_queued()
    assert staff.get(f"{API}/logs/{Log.objects.latest('pk').pk}/file/")["Content-Disposition"] == header


def formulas_in(text):
    """As a spreadsheet would find them, whichever separator its country has."""
    cells = (cell for mark in ",;\t" for row in csv.reader(io.StringIO(text), delimiter=mark) for cell in row)
    return [cell for cell in cells if re.match(r"\s*([=+@]|-[^\d,])", cell)]


def test_no_csv_holds_a_formula(sign_in):
    run, refused = Run.objects.get().pk, Job.objects.get(error__code="bad_rows").pk
    for address in (
        f"{API}/runs/{run}/reports/flights/?format=csv",
        f"/admin/runs/{run}/types.csv",
        f"/admin/jobs/{refused}/problems.csv",
        f"/admin/logs/{Log.objects.get().pk}/file/",
    ):
        text = body_of(sign_in("staff").get(address))
        assert "'=1+1" in text, address
        assert formulas_in(text) == [], address


def test_a_csv_header_is_no_formula():
    assert to_csv(pd.DataFrame({"=date": ["a\t=1"]})) == b"'=date\na\t'=1\n"


def cells_of(workbook):
    assert not re.search(rb"<f\b", zipfile.ZipFile(io.BytesIO(workbook)).read("xl/worksheets/sheet1.xml"))
    return [
        row[0]
        for row in CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_index(0).to_python()
    ]


def test_a_reports_workbook_holds_the_text_as_it_was_written():
    response = program("staff").get(f"{API}/runs/{Run.objects.get().pk}/reports/types/?format=xlsx")
    assert set(cells_of(response.content)) == {"aircraft_type", MARKUP.upper(), *FORMULAS}


@pytest.mark.parametrize("text", ["<r></r></is><f>1+1</f><is><r></r>", "<r>", "https://example.org/", "007"])
def test_a_workbook_takes_no_text_for_markup_a_link_or_a_number(text):
    workbook = to_xlsx(pd.DataFrame({"name": [text]}))
    assert cells_of(workbook) == ["name", text]
    assert not [
        name for name in zipfile.ZipFile(io.BytesIO(workbook)).namelist() if "worksheets/_rels" in name
    ]


def test_json_is_never_taken_for_a_page():
    response = program("LSZB").get(f"{API}/movements/", headers={"Accept": "text/html,*/*"})
    assert response.json()["results"][0]["engine"] == MARKUP
    assert (response["Content-Type"], response["X-Content-Type-Options"]) == ("application/json", "nosniff")


def test_a_null_in_a_workbook_is_a_bad_cell():
    row = {"date": "2023-01-01", "movement": "lto", "aircraft_type": "C1\x0072"}
    error = upload(program("LSZB"), to_xlsx(pd.DataFrame([row])), "log.xlsx")["error"]
    assert [problem["value"] for problem in error["problems"]] == ["C1\ufffd72"]
