"""A withdrawn import leaves the register as it was before, and loses nothing that came later."""

import datetime as dt
import gzip
import random
from pathlib import Path

import pytest
from django.core.management import CommandError
from django.urls import reverse

from flights.models import RegisterEntry, RegisterImport, RegisterSnapshot
from flights.register import undoing
from flights.register.importing import import_register
from flights.register.withdrawing import LaterImports, withdraw_register
from inventory.models import Run
from inventory.runs.staleness import changes_since
from noise.models import RegisterNoise
from tabular.errors import BadRows
from tabular.files import File
from tests.support.logs import movement
from tests.support.pages import send_file, text_of
from tests.support.registers import OWNER, STREET, faa_files, foca, master_row, zipped
from tests.support.service import API, program, upload
from web.models import Edit

pytestmark = [pytest.mark.django_db, pytest.mark.slow]
CASES = Path(__file__).parents[1] / "cases"
GOOD, WRONG = (CASES / "reg-good.csv").read_bytes(), (CASES / "reg-wrong.csv").read_bytes()
GOOD_ENTRY = ("HBKOF", "C172", "2010-03-04", "None")
DIESEL = {"engine_maker": "TECHNIFY MOTORS GMBH", "engine": "TAE 125-02-99"}


def load(content, day=None):
    return import_register(File("register.csv", content), as_of=day and dt.date.fromisoformat(day)).number


def table(*rows):
    return "\n".join(["registration,aircraft_type,valid_from,valid_to", *rows, ""]).encode()


def withdraw(number):
    return withdraw_register(number, "A slip", "staff")


def entries():
    rows = RegisterEntry.objects.values_list("registration", "aircraft_type", "valid_from", "valid_to")
    return sorted(tuple(map(str, row)) for row in rows)


def state(keys=True):
    models = (RegisterEntry, RegisterSnapshot, RegisterNoise)
    rows = [
        (model.__name__, row if keys else row[1:]) for model in models for row in model.objects.values_list()
    ]
    return sorted(map(repr, rows))


def edit_as_staff(which, **values):
    assert RegisterEntry.objects.filter(**which).update(origin="staff", **values) == 1


def test_good_wrong_and_good_again(skyledger):
    said = [skyledger("import_register", CASES / f"reg-{name}.csv").out for name in ("good", "wrong", "good")]
    wrong = RegisterImport.objects.get(file_name="reg-wrong.csv")
    assert f"This is register import {wrong.pk}." in said[1]
    out = skyledger("withdraw_register", wrong.pk, "--reason", "Another aircraft").out
    assert "removes 1 entry, restores the earlier values of 1 entry, and brings back 0" in out
    assert entries() == [GOOD_ENTRY]
    assert RegisterEntry.objects.get().origin == "imported"
    assert sorted(Edit.objects.filter(by__contains="withdrawing").values_list("action", "what")) == [
        ("changed", "register entry HBKOF from 2010-03-04"),
        ("deleted", "register entry HBKOF from 2020-01-01"),
    ]
    with pytest.raises(CommandError, match=r"already withdrawn on .* by the command line"):
        skyledger("withdraw_register", wrong.pk, "--reason", "Again")


def test_a_wrong_number_or_no_reason_changes_nothing(skyledger):
    number = load(GOOD)
    for unknown in (number + 1, 10**30):
        with pytest.raises(
            CommandError, match=r"There is no register import .*Release 0\.1\.0 kept no record"
        ):
            skyledger("withdraw_register", unknown, "--reason", "A slip")
    with pytest.raises(CommandError, match="needs a reason"):
        skyledger("withdraw_register", number, "--reason", " ")
    assert entries() == [GOOD_ENTRY]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        pytest.param([WRONG], [WRONG], id="the same rows"),
        pytest.param([WRONG], [GOOD], id="an entry that was cut short"),
        pytest.param([GOOD], [foca(), "2024-01-01"], id="a snapshot that gave way"),
        pytest.param([foca(), "2024-01-01"], [WRONG], id="a table over a snapshot"),
        pytest.param([foca(), "2024-01-01"], [foca({"mark": "HB-CAB"}), "2020-01-01"], id="two snapshots"),
    ],
)
def test_an_import_that_builds_on_it_goes_first(first, second):
    earlier, later = load(*first), load(*second)
    before = state()
    with pytest.raises(LaterImports, match=f"in this order: import {later} "):
        withdraw(earlier)
    assert state() == before
    withdraw(later)
    withdraw(earlier)
    assert state() == []


def test_the_refusal_lists_the_whole_chain_and_no_other_import():
    first = load(table("HB-AAA,C172,,"))
    second = load(table("HB-AAA,C182,,", "HB-BBB,C172,,"))
    load(table("HB-CCC,C172,,"))
    fourth = load(table("HB-BBB,C182,,"))
    with pytest.raises(LaterImports, match=rf"order: import {fourth} \S+ import {second} \S+ Afterwards"):
        withdraw(first)


def test_a_repeated_last_day_is_not_lost():
    load(GOOD)
    wrong = load(WRONG)
    load(GOOD.replace(b"valid_from", b"valid_from,valid_to").replace(b"03-04", b"03-04,2019-12-31"))
    with pytest.raises(LaterImports):
        withdraw(wrong)


def test_staffs_edits_and_deletions_are_kept_and_named():
    load(table("HB-DEL,C172,,"))
    number = load(table("HB-AAA,C172,,", "HB-BBB,C172,,", "HB-DEL,C182,,"))
    edit_as_staff({"registration": "HBAAA"}, aircraft_type="P28A")
    RegisterEntry.objects.filter(registration="HBDEL").delete()
    (warning,) = withdraw(number).warnings
    assert warning.endswith("check them: HBAAA, HBDEL.")
    assert entries() == [("HBAAA", "P28A", "None", "None")]
    assert RegisterImport.objects.get(pk=number).withdrawal_warnings == [warning]


def test_no_entry_is_reopened_over_staffs_entry():
    load(GOOD)
    wrong = load(WRONG)
    edit_as_staff({"aircraft_type": "PC12"}, mtom_kg=4740)
    (warning,) = withdraw(wrong).warnings
    assert "stay as they are" in warning and "HBKOF" in warning
    assert entries() == [
        ("HBKOF", "C172", "2010-03-04", "2019-12-31"),
        ("HBKOF", "PC12", "2020-01-01", "None"),
    ]


@pytest.mark.parametrize(
    ("edit", "last_day"), [({"mtom_kg": 1000}, "None"), ({"valid_to": "2023-05-05"}, "2023-05-05")]
)
def test_staffs_correction_that_a_snapshot_ended(edit, last_day):
    load(foca(), "2022-01-01")
    edit_as_staff({}, aircraft_type="C182")
    number = load(foca({"status": "Deregistered", "until": "30.06.2023"}), "2024-01-01")
    assert entries() == [("HBKOF", "C182", "2010-03-04", "2023-06-30")]
    edit_as_staff({}, **edit)
    withdraw(number)
    assert entries() == [("HBKOF", "C182", "2010-03-04", last_day)]


@pytest.mark.parametrize("lines_in_history", [10_000, 0])
def test_the_runs_that_it_touches_turn_stale(skyledger, write, monkeypatch, lines_in_history):
    monkeypatch.setattr(undoing, "ADDITIONS_IN_HISTORY", lines_in_history)
    flown, idle = load(WRONG), load(table("HB-AAA,C172,,"))
    skyledger("import_movements", write(movement("lto", registration="HB-KOF")))
    skyledger("compute", "--year", 2024)
    run = Run.objects.get()
    withdraw(idle)
    assert not changes_since([run])[run.pk]
    withdraw(flown)
    assert list(changes_since([run])[run.pk].edits) == ["register"]


def test_no_journal_holds_an_owner():
    for content in (foca(), foca(DIESEL), zipped(faa_files(master_row("172AB"))), WRONG):
        load(content, "2024-01-01")
    text = " ".join(gzip.decompress(row.journal).decode() for row in RegisterImport.objects.all()).lower()
    assert "hbkof" in text and "n172ab" in text
    assert OWNER.split()[1].lower() not in text and STREET.lower() not in text


def test_by_page(sign_in):
    staff, imports = sign_in("staff"), reverse("admin:flights_registerimport_changelist")
    assert "Release 0.1.0 kept no record" in text_of(staff.get(imports))
    done = send_file(staff, reverse("admin:flights_registerentry_import_file"), GOOD.decode())
    number = RegisterImport.objects.get().pk
    assert f"This is register import {number}." in text_of(done)
    assert "Release 0.1.0 kept no record" in text_of(staff.get(imports))
    address = f"{imports}{number}/withdraw/"
    assert "removes 1 entry" in text_of(staff.get(address))
    assert "Say in a few words" in text_of(staff.post(address))
    assert entries() == [GOOD_ENTRY]
    assert "Withdrawn: import" in text_of(staff.post(address, {"reason": "Sold abroad"}, follow=True))
    assert entries() == []
    assert "Sold abroad" in text_of(staff.get(f"{imports}{number}/change/"))
    assert "already withdrawn" in text_of(staff.post(address, {"reason": "Again"}))


def test_by_api():
    staff = program("staff")
    first, second = (upload(staff, GOOD, to="aircraft/import")["result"]["register_import"] for _ in range(2))

    def post(number, **fields):
        return staff.post(f"{API}/register-imports/{number}/withdraw/", fields, "application/json").json()

    assert post(second)["error"]["code"] == "invalid"
    assert post(first, reason="A slip")["error"]["code"] == "later_imports"
    assert post(second, reason="Sent twice")["withdrawn_by"] == "token staff"
    assert post(second, reason="Sent twice")["error"]["code"] == "already_withdrawn"
    listed = staff.get(f"{API}/register-imports/").json()["results"]
    assert [(row["id"], row["withdrawal_reason"]) for row in listed] == [(second, "Sent twice"), (first, "")]


def any_file(rng):
    """Few registrations and few days, so that the files often meet."""
    kind = rng.choice(["table", "table", "foca", "foca", "faa", "planes"])
    day = rng.choice(["2020-12-31", "2022-01-01", "2024-12-31"])
    marks = rng.sample(["HB-KOF", "HB-CAB", "HB-AAA", "HB-BBB", "N172AB"], rng.randint(1, 2))
    if kind == "table":
        days = [",", "2010-03-04,", "2021-01-01,", "2021-01-01,2021-06-30", "2023-01-01,"]
        return [table(*(f"{mark},{rng.choice(['C172', 'PC12'])},{rng.choice(days)}" for mark in marks))]
    if kind == "planes":
        return [b"tailnum,manufacturer,model\nN172AB,AIRBUS,A320-232\n"]
    if kind == "faa":
        rows = [master_row(number, since=rng.choice(["20100304", "20200601"])) for number in ("172AB", "21K")]
        return [zipped(faa_files(*rows[: rng.randint(1, 2)])), day]
    variants = [{}, DIESEL, {"noise_class": "A"}, {"since": "15.09.2020", "model": "R182"}]
    variants.append({"status": "Deregistered", "until": "30.06.2020"})
    return [foca(*({"mark": mark.replace("N172AB", "HB-CCC")} | rng.choice(variants) for mark in marks)), day]


def load_some(rng, count):
    """For each accepted file: its number, the file, and the state before it."""
    loaded = []
    while len(loaded) < count:
        file, before = any_file(rng), state()
        try:
            loaded.append((load(*file), file, before))
        except BadRows:
            assert state() == before
    return loaded


@pytest.mark.parametrize("seed", range(12))
def test_withdrawals_in_reverse_order_restore_each_state(seed):
    rng = random.Random(seed)
    load_some(rng, 2)
    if seed % 2:
        RegisterEntry.objects.filter(pk=RegisterEntry.objects.earliest("pk").pk).update(origin="staff")
    for number, _, before in reversed(load_some(rng, 7)):
        assert withdraw(number).warnings == []
        assert state() == before


@pytest.mark.parametrize("seed", range(12))
def test_a_withdrawal_out_of_order_is_as_if_the_file_had_never_come(seed):
    loaded = load_some(random.Random(seed), 5)
    left = []
    for number, file, _ in loaded[:-2]:
        try:
            withdraw(number)
        except LaterImports:
            left.append((number, file))
    left += [(number, file) for number, file, _ in loaded[-2:]]
    found = state(keys=False)
    for number, _ in reversed(left):
        withdraw(number)
    assert state() == []
    for _, file in left:
        load(*file)
    assert state(keys=False) == found
