"""Makes the installation that is pinned, as its users would. All aircraft and flights are invented."""

import csv
import json
import re
from pathlib import Path

from django.contrib.auth.models import User

from tests.released import team
from tests.released.users import (
    API,
    PASSWORD,
    add,
    command,
    edit,
    program,
    rows_of,
    signed_in,
    submit,
    visitor,
    wait_for_jobs,
)

INPUTS = Path(__file__).with_name("inputs")
SCENARIO = {
    "name": "Unleaded fuel and growth",
    "goes_unleaded": "on",
    "replaced_engine": "PF01",
    "new_engine": "PF12",
    "rich_cruise_percent": 30,
    "taxi_out_min": 9,
    "taxi_airport": "LSZH",
    "growth_jet": 10,
    "biogenic_jet": 5,
}


def build():
    """Gives the API tokens, by role."""
    command("init", "--country", "CH")
    tokens = add_accounts()
    staff, airport = program(tokens["staff"]), program(tokens["airport"])
    add_reference_data(staff)
    add_noise_studies(staff)
    add_logs(airport)
    team.add_before_the_runs()

    command("compute", "--year", 2023)
    command("publish", "--year", 2023, "--note", "The year before")
    command("compute", "--year", 2024)
    command("publish", "--year", 2024, "--note", "First submission")

    correct_the_year(staff)
    first = rows_of("inventory.Publication").get(run__year=2024).run_id
    second = job_result(staff, post(staff, "runs/", year=2024, calibrated=True))["run"]
    post(staff, f"runs/{second}/publish/", note="Resubmission, calibrated")
    command("compute", "--year", 2024, "--separate-circuits", "--full-throttle-climb", "--operational")
    submit(signed_in("airport"), "/portal/inventory/?year=2024")  # a provisional run
    job_result(staff, post(staff, f"runs/{second}/compare/", previous=first))
    job_result(staff, post(staff, f"runs/{second}/verify/"))
    submit(signed_in("administrator"), f"/admin/runs/{second}/scenario/", **SCENARIO)
    wait_for_jobs(staff)
    team.add_after_the_runs(staff, second, rows_of("inventory.Run").filter(airport="").latest("pk").pk)
    command("compute", "--year", 2023, "--fill-gaps")

    # No run has seen these, so none may show them.
    edit("flights.RegisterEntry", {"registration": "HBQAB"}, engine="PF01", fuel="")
    edit("flights.Cycle", {"code": "piston"}, approach_min=3.5)
    edit("inventory.ReportingFactors", {}, n2o_kg_tj=2.5)
    return tokens


def leave_jobs_waiting(tokens):
    """Call it in a process that has started no server."""
    staff = program(tokens["staff"])
    cancelled = post(staff, "runs/", year=2023)
    post(staff, f"jobs/{cancelled['id']}/cancel/")
    upload(program(tokens["airport"]), "logs/", "bern-waiting.csv")
    post(staff, "runs/", year=2024)


def post(client, address, **fields):
    return _accepted(client.post(f"{API}/{address}", fields, "application/json"))


def upload(client, address, name, **fields):
    with (INPUTS / name).open("rb") as file:
        return _accepted(client.post(f"{API}/{address}", {"file": file, **fields}))


def _accepted(response):
    assert response.status_code < 300, response.text
    return response.json()


def job_result(client, job, status="done"):
    wait_for_jobs(client)
    ended = client.get(f"{API}/jobs/{job['id']}/").json()
    assert ended["status"] == status, ended
    return ended["result"]


def add_accounts():
    User.objects.create_superuser("administrator", password=PASSWORD)
    User.objects.create_user("staff", password=PASSWORD, is_staff=True)
    for role, airport in (("airport", "LSZB"), ("reader", None)):
        user = User.objects.create_user(role, password=PASSWORD)
        rows_of("access.Membership").create(user=user, role=role, airport_id=airport)
    submit(visitor(), "/sign-in/", 200, username="stranger", password="a wrong password")

    tokens = {}
    for role, airport in (("staff", ""), ("airport", "LSZB"), ("reader", "")):
        page = add("access.Token", expected_status=200, name=role, role=role, airport=airport)
        tokens[role] = re.search(r"sky_[\w-]{20,}", page.text)[0]
    return tokens


def add_reference_data(staff):
    command("import_engines", INPUTS / "engines.csv")
    command("import_register", INPUTS / "register.csv")
    command("import_register", INPUTS / "foca-2023.csv", "--as-of", "2023-01-01")
    job_result(staff, upload(staff, "aircraft/import/", "foca-2024.csv", as_of="2024-06-15"))
    repeated = job_result(staff, upload(staff, "aircraft/import/", "register.csv"))["register_import"]
    command("withdraw_register", repeated, "--reason", "Sent twice")
    with (INPUTS / "register.csv").open("rb") as file:  # it waits at its preview
        submit(signed_in("staff"), "/admin/flights/registerentry/import/", file=file, preview="on")
    wait_for_jobs(staff)
    command("import_fuel_sales", INPUTS / "fuel-sales.csv")
    command("import_fuel_burn", INPUTS / "fuel-burn.csv")
    with (INPUTS / "airport-times.csv").open() as file:
        for times in csv.DictReader(file):
            add("flights.AirportTimes", **times)
    add("flights.HomeCountry", code="LI")
    add("flights.AirportAlias", code="BELPMOOS", airport="LSZB")
    edit("inventory.NotationKey", {"substance": "as_t"}, key="NA")
    with (INPUTS / "recording.csv").open("rb") as file:
        sheet = rows_of("engines.DataSheet").get(uid="PF01")
        add("engines.RecordedFlight", sheet=sheet.pk, fuel="avgas_100ll", date="2024-05-01", file=file)


def add_logs(airport):
    for name in ("flights-2023.csv", "flights-2024.csv", "club.csv", "grenchen.csv"):
        command("import_movements", INPUTS / name)
    command("import_movements", INPUTS / "airlines.csv", "--add")
    job_result(airport, upload(airport, "logs/", "bern.csv"))
    columns = ["date=Dag", "movement=Kant", "registration=Vliegtuig", "other_airport=Naar"]
    mapping = [*(f"--map={each}" for each in columns), "--word=Vertrek=departure", "--word=Aankomst=arrival"]
    command("import_movements", INPUTS / "sion-mapped.csv", "--airport", "LSGS", *mapping)

    job_result(airport, upload(airport, "logs/", "bern-added.csv", on_overlap="add"), "failed")
    job_result(airport, upload(airport, "logs/", "bern-added.csv", on_overlap="add", skip_bad_rows=True))
    mistaken = job_result(airport, upload(airport, "logs/", "bern-withdrawn.csv", on_overlap="add"))
    submit(signed_in("administrator"), f"/admin/flights/log/{mistaken['log']}/withdraw/", reason="Wrong file")


def correct_the_year(staff):
    """Gives each cause of a comparison something to explain."""
    browser = signed_in("airport")
    with (INPUTS / "bern-corrected.csv").open("rb") as file:
        preview = submit(browser, "/portal/", file=file).url
    wait_for_jobs(staff)
    submit(browser, preview, choice="replace")
    wait_for_jobs(staff)
    command("import_movements", INPUTS / "sion-remembered.csv", "--airport", "LSGS")

    edit("flights.RegisterEntry", {"registration": "HBQAM"}, engine="PF01")
    edit("engines.FuelFactors", {"fuel": "jet"}, so2_g_kg=0.7)
    edit("inventory.FuelSale", {"fuel": "jet"}, amount=1050)

    facts = {"engine": "PF12", "fuel": "avgas_100ll", "date": "2006-12-13", "max_fuel_flow": 85}
    campaign = post(staff, "campaigns/", **facts)["id"]
    upload(staff, f"campaigns/{campaign}/import/", "readings.csv")  # FOCA 2007, appendix 3, figure 21
    post(staff, f"campaigns/{campaign}/approve/")


def add_noise_studies(staff):
    wording = {"national_de": "Nach Landesrecht.", "national_en": "By national law."}
    rows_of("noise.NoiseSettings").update_or_create(
        pk=1, defaults={"state": "Schweiz", "authority": "Luftamt", **wording}
    )
    for address, study in json.loads((INPUTS / "noise-studies.json").read_text()).items():
        post(staff, address, **study)
    certificate = post(staff, "noise-tests/1/certificate/")["id"]
    edit("noise.Certificate", {"pk": certificate}, issued_on="2024-05-10", noise_class="D")
    post(staff, f"noise-certificates/{certificate}/issue/")
    post(staff, "noise-certificates/", marks="HB-QBA", issued_on="2024-05-11")
