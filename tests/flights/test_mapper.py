"""A log with headers of its own, and a log with bad rows: in the portal, the commands and the API."""

import json
import shlex

import pytest
from django.core.management.base import CommandError
from django.urls import reverse
from django.utils.html import strip_tags

from flights.models import ColumnMapping, Log, Movement
from tasks.models import Upload
from tests.support.logs import log_of
from tests.support.pages import after_jobs, choose, link_to, send_file, text_of
from tests.support.service import API, program, upload

DUTCH = """Dag;Klok;Kant;Veld;Vliegtuig;Gezagvoerder
2024-{0}-01;08:05;Vertrek;LSGG;HB-AAA;A pilot
2024-{0}-02;09:00;Aankomst;LSZH;HB-AAA;A pilot
"""
COLUMNS = {
    "date": "Dag",
    "time": "Klok",
    "movement": "Kant",
    "other_airport": "Veld",
    "registration": "Vliegtuig",
}
WORDS = {"Vertrek": "departure", "Aankomst": "arrival"}
JUNE = [("departure", "LSGG", 485), ("arrival", "LSZH", 540)]
ONE_BAD = log_of({"count": 4}, {"taxi_min": 900}, airport="LSZB", movement="lto", aircraft_type="C172")


def movements():
    return list(Movement.objects.order_by("pk").values_list("movement", "other_airport", "minute_of_day"))


def label_of(field):
    return strip_tags(field.label)


def answer(client, page, **choices):
    """Posts the mapper's form as the page has it, with these choices by label."""
    values = {
        field.html_name: choices.get(label_of(field), field.value() or "") for field in page.context["form"]
    }
    return client.post(page.request["PATH_INFO"], values)


@pytest.mark.parametrize(("who", "start"), [("LSZB", "portal:home"), ("staff", "staff:send_log")])
def test_columns_are_mapped_once_and_remembered_for_the_airport(sign_in, skyledger, write, who, start):
    client = sign_in(who)
    refused = send_file(client, reverse(start), DUTCH.format("06"), airport="LSZB")
    mapper = client.get(link_to(refused, "Columns and options"))
    suggested = {field.value(): label_of(field) for field in mapper.context["form"].groups()["columns"]}
    assert suggested.items() >= COLUMNS.items() - {("movement", "Kant")}

    asked = answer(client, mapper, Kant="movement")
    assert "Say what this word means" in text_of(asked)
    preview = after_jobs(client, answer(client, asked, **WORDS))
    assert (
        "2 2024-06-01 08:05 LSZB departure LSGG HBAAA" in text_of(preview)
        and not ColumnMapping.objects.exists()
    )
    choose(client, preview, "import")
    assert movements() == JUNE and Upload.objects.values_list("compressed", "sample").get() == (None, None)

    assert (
        "1 arrival, 1 departure"
        in skyledger("import_movements", write(DUTCH.format("07")), "--airport", "BRN").out
    )
    assert "has no column" in text_of(send_file(sign_in("LSZG"), "/portal/", DUTCH.format("06")))
    assert "Kant → movement" in text_of(
        sign_in("staff").get(reverse("admin:flights_columnmapping_changelist"))
    )


def test_two_columns_cannot_hold_one_field(sign_in):
    client = sign_in("LSZB")
    mapper = client.get(link_to(send_file(client, "/portal/", DUTCH.format("06")), "Columns and options"))
    assert "Another column has the same choice" in text_of(answer(client, mapper, Kant="date"))


def test_an_option_answers_without_a_new_upload(sign_in):
    client = sign_in("LSZB")
    refused = send_file(client, "/portal/", log_of(date="03/04/2024", movement="lto", aircraft_type="C172"))
    mapper = client.get(link_to(refused, "Columns and options"))
    assert "Period 2024-04-03" in text_of(after_jobs(client, answer(client, mapper, **{"Date order": "dmy"})))


def test_a_command_suggests_the_flags(skyledger, write):
    command = ["import_movements", write(DUTCH.format("06")), "--airport", "LSZB"]
    with pytest.raises(CommandError) as refusal:
        skyledger(*command)
    flags = shlex.split(str(refusal.value).partition("and add:")[2])
    skyledger(
        *command, *flags, "--map", "movement=Kant", *(f"--word={word}={to}" for word, to in WORDS.items())
    )
    assert movements() == JUNE


def test_the_api_takes_a_mapping(db):
    client = program("LSZB")
    error = upload(client, DUTCH.format("06"))["error"]
    assert error["code"] == "unknown_layout" and '"date": "Dag"' in error["message"]
    upload(client, DUTCH.format("06"), columns=json.dumps(COLUMNS), words=json.dumps(WORDS))
    assert movements() == JUNE and upload(client, DUTCH.format("07"))["status"] == "done"
    assert not Upload.objects.filter(compressed__isnull=False).exists()


def test_bad_rows_that_are_left_out_are_kept_counted_and_reported(sign_in, computed):
    client = sign_in("LSZB")
    preview = choose(client, send_file(client, "/portal/", ONE_BAD), "skip")
    assert "4 LTO cycles; 1 bad row left out" in text_of(preview)
    choose(client, preview, "import")
    home = client.get("/portal/")
    assert b"3,taxi_min,900,must be between 0 and 360" in client.get(link_to(home, "1")).content
    assert b"900" in client.get(link_to(home, "file.csv")).content
    assert program("LSZB").get(f"{API}/logs/{Log.objects.get().pk}/bad-rows/").json()[0]["line"] == 3

    quality = computed("quality")
    assert quality[["basis", "flights", "skipped_rows"]].values.tolist() == [
        ["type", 4, 0],
        ["skipped", 0, 1],
    ]
    assert "Bad rows were left out" in text_of(sign_in("staff").get("/admin/dashboard/"))


def test_a_row_that_an_option_would_settle_is_never_skipped(estimate):
    log = log_of({}, {"date": "03/04/2024"}, airport="LSZB", movement="lto", aircraft_type="C172")
    with pytest.raises(CommandError, match="--date-order"):
        estimate(log, "--skip-bad-rows")
