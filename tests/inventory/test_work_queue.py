import io
from urllib.parse import urlencode

import pandas as pd
import pytest
from django.urls import reverse

from engines.models import DataSheet
from inventory.models import Guess, Run
from inventory.runs.staleness import changes_since
from tests.support.logs import log_of
from tests.support.pages import send_file, text_of

QUEUE = reverse("staff:work_queue")


@pytest.fixture
def staff(sign_in):
    return sign_in("staff")


@pytest.fixture
def run(skyledger, write, computed):
    def run(*rows):
        skyledger("import_movements", write(log_of(*rows, origin="LSZH", destination="LSGG")))
        return computed("flights")

    return run


def rows_of(client, **query):
    return client.get(QUEUE, query).context["table"].rows


def decide(client, cell, **changes):
    """Saves the form that a decision leads to, as it comes."""
    form = client.get(cell.link).context["adminform"].form
    values = {field.html_name: field.value() for field in form if field.value() is not None}
    saved = client.post(cell.link, values | changes)
    assert saved.status_code == 302 and saved.url == QUEUE


def test_without_a_run_it_says_so(staff):
    assert "Start a run first" in text_of(staff.get(QUEUE))


def test_names_are_ranked_by_the_fuel_at_stake(staff, run):
    flights = run(
        {"registration": "HB-AAA", "aircraft_type": "C172", "count": 3},
        {"registration": "HB-BBB", "aircraft_type": "BE36", "count": 9},
        {"registration": "HB-CCC", "engine": "PF01", "aircraft_type": "BE36"},
    )
    rows = rows_of(staff)
    assert [(row[1].text, row[6]) for row in rows] == [("HBBBB", "9"), ("HBAAA", "3")]
    assert float(rows[0][7]) == pytest.approx(flights["fuel_kg"][1] / 1000, abs=0.001)
    assert rows_of(staff, kind="airport") == []


@pytest.mark.parametrize(
    ("cells", "column", "suggested", "decided"),
    [
        ({"aircraft_type": "CESNA 172"}, "aircraft_type", "C172", "C172"),
        ({"aircraft_type": "737"}, "aircraft_type", "B73", "B73"),
        ({"aircraft_type": "C172", "destination": "Grenchn"}, "destination", "LSZG", "LSZG"),
        ({"aircraft_type": "C172", "engine": "JO-550-B"}, "engine", "IO-550-B", "PF01"),
    ],
)
def test_one_decision_settles_a_name_with_no_new_upload(
    staff, run, computed, cells, column, suggested, decided
):
    run(cells)
    (row,) = rows_of(staff)
    assert row[3].startswith(suggested)
    decide(staff, row[4])
    assert rows_of(staff) == []
    assert computed("flights")[column][0].startswith(decided) and rows_of(staff) == []


def test_a_registration_becomes_a_register_entry(staff, run, computed):
    run({"registration": "HB-AAA", "aircraft_type": "BE36"})
    (row,) = rows_of(staff)
    assert row[3] == "BE36 with IO-550-B"
    assert "engine" not in row[4].link  # the register is for what is known
    decide(staff, row[4], engine="PF12")
    assert computed("flights")[["engine", "basis"]].values.tolist() == [["PF12", "register"]]
    assert rows_of(staff) == []


def test_an_implausible_entry_is_corrected(staff, skyledger, write, run, computed):
    skyledger("import_register", write("registration,aircraft_type\nHB-AAA,R44\n"))
    run({"registration": "HB-AAA", "destination": "LGIR"})
    (row,) = rows_of(staff)
    assert row[2] == "Does not fit its flights"
    assert row[3] == "None"
    decide(staff, row[4], model="Raven")
    assert list(computed("flights")["aircraft_type"]) == ["R44"]  # staff's word stands


def test_an_engine_with_no_figures_leads_to_its_sheet(staff, run):
    run({"aircraft_type": "DH8D"})
    (row,) = rows_of(staff)
    assert row[2] == "Has no measured figures"
    assert f"/{DataSheet.objects.get(uid='U-PW150').pk}/change/" in row[5].link


def press(client, button, *rows, **query):
    fields = {"decision": button, "group": [row[0].value for row in rows], "run": Run.objects.first().pk}
    return text_of(client.post(f"{QUEUE}?{urlencode(query)}", fields, follow=True))


def fleets(run):
    swiss = [{"registration": f"HB-A{letter}A", "airline": "SWR"} for letter in "ABC"]
    return run(
        *({"aircraft_type": "A320"} | row for row in [*swiss, {"registration": "HB-EEE", "airline": "EDW"}])
    )


def test_one_type_of_one_airline_is_one_decision(staff, run):
    fleets(run)
    group, single = rows_of(staff)
    assert (group[1].text, single[1].text) == ("3 of the type A320, SWR", "HBEEE")
    assert [row[1].text for row in rows_of(staff, group=group[0].value)] == ["HBAAA", "HBABA", "HBACA"]
    assert [row[1].text for row in rows_of(staff, q="hb-aba")] == ["HBABA"]
    assert "Accepted 3 suggestions" in press(staff, "accept ticked", group)
    assert [row[1].text for row in rows_of(staff)] == ["HBEEE"]


def test_all_means_all_that_the_search_finds(staff, run):
    fleets(run)
    press(staff, "dismiss all", q="EDW")
    assert list(Guess.objects.values_list("name", "decision")) == [("HBEEE", "dismissed")]
    assert not changes_since(Run.objects.all())[Run.objects.get().pk]


def test_a_click_on_the_queue_of_an_older_run_decides_nothing(staff, run):
    fleets(run)
    staff.post(QUEUE, {"decision": "accept all", "run": 0})
    assert not Guess.objects.exists()


@pytest.mark.parametrize(
    ("cells", "basis"),
    [
        ({"registration": "HB-AAA", "aircraft_type": "A320"}, "accepted"),
        ({"registration": "HB-AAA", "destination": "LGAV"}, "accepted_class"),
    ],
)
def test_an_accepted_suggestion_stays_a_guess(staff, run, computed, skyledger, write, cells, basis):
    before = run(cells)
    interval = computed("uncertainty")
    press(staff, "accept all")
    assert "accepted suggestions" in str(changes_since(Run.objects.all())[Run.objects.first().pk])

    after = computed("flights")
    assert after["basis"].tolist() == [basis] and "engine" in after["assumed"][0].split()
    assert after["fuel_kg"][0] == pytest.approx(before["fuel_kg"][0])
    pd.testing.assert_frame_equal(
        computed("uncertainty").drop(columns="assumed"), interval.drop(columns="assumed")
    )

    skyledger("import_register", write("registration,aircraft_type,engine\nHB-AAA,A320,1IA003\n"))
    assert computed("flights")[["engine", "basis"]].values.tolist() == [["1IA003", "register"]]


def test_a_guess_about_a_registration_holds_for_its_year_alone(staff, run, computed, skyledger, write):
    run({"registration": "HB-AAA", "aircraft_type": "BE36"})
    press(staff, "accept all")
    later = log_of(
        origin="LSZH", destination="LSGG", registration="HB-AAA", aircraft_type="BE36", date="2025-06-01"
    )
    skyledger("import_movements", write(later))
    assert computed("flights", 2025)["basis"].tolist() == ["type"]


@pytest.mark.parametrize(
    ("cells", "column", "value", "assumed"),
    [
        ({"aircraft_type": "CESNA 172"}, "aircraft_type", "C172", "engine"),
        ({"aircraft_type": "C172", "engine": "JO-550-B"}, "engine", "PF01", "engine"),
        ({"aircraft_type": "C172", "destination": "Grenchn"}, "destination", "LSZG", "route"),
    ],
)
def test_an_accepted_name_is_used_and_marked(staff, run, computed, skyledger, cells, column, value, assumed):
    run(cells)
    press(staff, "accept all")
    flights = computed("flights")
    assert flights[column][0] == value and assumed in flights["assumed"][0].split()
    assert rows_of(staff) == []
    Guess.objects.all().delete()
    assert skyledger("report", "flights", "--year", 2024, "--format", "csv").table().equals(flights)


def filled_in(staff, **cells):
    number = Run.objects.first().pk
    table = pd.read_csv(io.BytesIO(staff.get(f"{QUEUE}{number}.csv").content), dtype=str).set_index("name")
    for name, values in cells.items():
        table.loc[name, list(values)] = list(values.values())
    return text_of(send_file(staff, f"{QUEUE}{number}/import/", table.to_csv()))


def test_the_download_can_be_filled_in_and_imported(staff, run, computed):
    fleets(run)
    said = filled_in(
        staff, HBAAA={"decision": "accept"}, HBABA={"engine": "1IA003"}, HBEEE={"decision": "Dismiss"}
    )
    assert "2 accepted, 1 dismissed, 1 left open" in said
    flights = computed("flights").set_index("registration")
    assert flights["basis"].tolist() == ["accepted", "accepted", "type", "type"]
    assert flights["engine"]["HBABA"] == "1IA003"


@pytest.mark.parametrize(
    ("slip", "said"),
    [
        ({"engine": "PF01"}, "3 engine PF01 the IO-550-B does not fit this type"),
        ({"engine": "Warp 9"}, "no data sheet has this UID or name"),
        ({"airport": "LSZB"}, "leave this cell empty"),
        ({"decision": "accept", "year": "2023"}, "this is the work queue of 2024"),
        ({"decision": "dismiss", "engine": "1IA003"}, "this row takes no answer"),
    ],
)
def test_a_slip_in_the_filled_table_imports_nothing(staff, run, slip, said):
    fleets(run)
    assert said in filled_in(staff, HBAAA={"decision": "accept"}, HBABA=slip)
    assert not Guess.objects.exists()
