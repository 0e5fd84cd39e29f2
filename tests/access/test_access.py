"""Who reaches what. The routes come from the resolver, so a new one fails here until it has a rule."""

import re

import pytest
from django.db import transaction
from django.http import HttpResponse
from django.test import Client
from django.urls import include, path, resolve
from rest_framework.response import Response
from rest_framework.views import APIView

from flights.models import Log
from skyledger import urls
from tasks.models import Job
from tests.support import service as services
from tests.support.logs import log_of, movement
from tests.support.routes import address_of, routes, service_for_every_route
from tests.support.service import API, BERN_LOG, body_of, file_of, program, secret_for, upload

pytestmark = [pytest.mark.django_db, pytest.mark.once]

ADMINISTRATOR = {"administrator"}
APPROVERS = {"staff"} | ADMINISTRATOR  # staff from before there were ranks
EDITORS = APPROVERS | {"compiler"}
STAFF = EDITORS | {"viewer"}
BERN, AIRPORTS = {"LSZB"}, {"LSZB", "LSZG"}
ROLES = STAFF | AIRPORTS | {"reader"}
ANYONE = ROLES | {"nobody", "stranger"}

# Who may GET and who may POST, with Bern's objects in the address. None: the route takes no such request.
RULES = {
    "public:start": (ROLES, None),
    "public:sign_in": (ANYONE, ANYONE),
    "public:sign_out": (None, ANYONE),
    "public:health": (ANYONE, None),
    "public:metrics": (set(), None),  # it has a token of its own
    "public:admin_sign_in": (ANYONE, ANYONE),
    "public:invitation": (ANYONE, ANYONE),
    "public:forgotten_password": (ANYONE, ANYONE),
    "public:new_password": (set(), set()),  # the link is a guess
    "public:language": (None, ANYONE),
    "public:logo": (ANYONE, None),
    ":account_login": (ANYONE, ANYONE),
    ":account_logout": (None, ANYONE),
    **dict.fromkeys([":account_inactive", ":socialaccount_login_cancelled"], (ANYONE, None)),
    ":socialaccount_login_error": (set(), None),  # it answers 401
    ":mfa_authenticate": (ANYONE, ANYONE),  # it leads back to the sign-in
    **dict.fromkeys([":openid_connect_login", ":openid_connect_callback"], (set(), set())),  # no provider
    **dict.fromkeys([":account_reauthenticate", ":socialaccount_connections"], (ROLES, ROLES)),
    **{
        f":mfa_{name}": (ROLES, ROLES)
        for name in ("activate_totp", "reauthenticate", "generate_recovery_codes")
    },
    ":mfa_index": (ROLES, None),
    # Nobody here has a second factor.
    **{f":mfa_{name}": (set(), set()) for name in ("deactivate_totp", "download_recovery_codes")},
    ":mfa_view_recovery_codes": (set(), None),
    "account:own": (ROLES, ROLES),
    "account:tokens": (ROLES, ROLES),
    "account:revoke_token": (None, BERN),
    "account:manual": (ROLES, None),
    **dict.fromkeys(["readers:years", "readers:year"], (STAFF | {"reader"}, None)),
    "portal:log_comments": (BERN, BERN),
    "account:password": (ROLES, ROLES),
    "account:api_browser": (ROLES, None),
    "portal:home": (AIRPORTS, AIRPORTS),
    "portal:send_log": (AIRPORTS, AIRPORTS),
    "portal:inventory": (AIRPORTS, AIRPORTS),
    "portal:own_figures": (AIRPORTS, AIRPORTS),
    "portal:log_template": (AIRPORTS, None),
    "portal:report": (BERN, None),
    "portal:annual_report": (BERN, None),
    "portal:annual_workbook": (BERN, None),
    "portal:upload": (BERN, BERN),
    "portal:upload_columns": (BERN, BERN),
    "portal:upload_period": (BERN, BERN),
    "portal:declare_empty": (AIRPORTS, AIRPORTS),
    "portal:ledger": (BERN, None),
    "portal:ledger_rows": (BERN, None),
    "portal:movement": (BERN, None),
    "portal:log_bad_rows": (BERN, None),
    "portal:log_file": (BERN, None),
    "portal:withdraw_log": (BERN, BERN),
    "portal:job": (BERN, None),
    "portal:job_problems": (BERN, None),
    "portal:cancel_job": (None, BERN),
    "api:api-root": (ROLES, None),
    "api:missing": (set(), set()),
    "api:schema": (ROLES, None),
    "api:estimate": (None, ROLES),
    **{f"api:{name}-list": (ROLES, None) for name in ("engine", "aircraft", "aircraft-type", "airport")},
    **{f"api:{name}-detail": (ROLES, None) for name in ("engine", "aircraft", "aircraft-type")},
    **{
        f"api:{name}-import-file": (None, EDITORS)
        for name in ("engine", "aircraft", "aircraft-type", "airport")
    },
    "api:airport-detail": (STAFF | BERN | {"reader"}, None),
    "api:log-list": (STAFF | AIRPORTS, EDITORS | AIRPORTS),
    "api:log-detail": (STAFF | BERN, None),
    "api:log-bad-rows": (STAFF | BERN, None),
    "api:log-coverage": (STAFF | BERN, None),
    "api:log-stray-rows": (STAFF | BERN, None),
    "api:log-file": (STAFF | BERN, None),
    "api:log-withdraw": (None, EDITORS | BERN),
    "api:register-import-list": (STAFF, None),
    "api:register-import-detail": (STAFF, None),
    "api:register-import-withdraw": (None, EDITORS),
    "api:fuel-sale-list": (STAFF, None),
    "api:fuel-sale-detail": (STAFF, None),
    "api:fuel-sale-import-file": (None, EDITORS),
    "api:movement-list": (STAFF | AIRPORTS, None),
    "api:movement-detail": (STAFF | BERN, None),
    "api:job-list": (STAFF | AIRPORTS, None),
    "api:job-detail": (STAFF | BERN, None),
    "api:job-cancel": (None, EDITORS | BERN),
    "api:run-list": (ROLES, EDITORS),
    "api:run-detail": (ROLES, None),
    "api:run-report": (ROLES, None),
    **{f"api:run-{name}": (None, STAFF) for name in ("verify", "compare")},
    **{f"api:run-{name}": (None, EDITORS) for name in ("publish", "propose")},
    **{name: (STAFF | {"reader"}, None) for name in ("api:feed", "api:publication-list")},
    **{
        f"api:{name}-{view}": (STAFF, None)
        for name in ("entered-row", "outline")
        for view in ("list", "detail")
    },
    **{f"api:{name}-import-file": (None, EDITORS) for name in ("entered-row", "outline")},
    "api:series_file": (STAFF, None),
    "api:submission-list": (STAFF | {"reader"}, EDITORS),
    **dict.fromkeys(["api:submission-detail", "api:submission_file"], (STAFF | {"reader"}, None)),
    "api:submission-publish": (None, APPROVERS),
    "api:campaign-list": (STAFF, EDITORS),
    "api:campaign-detail": (STAFF, None),
    **{
        f"api:campaign-{name}": (None, EDITORS)
        for name in ("add-readings", "import-file", "exclude", "include", "approve")
    },
    "api:noise-level-list": (STAFF, None),
    **{f"api:noise-{name}-list": (STAFF, EDITORS) for name in ("certificate", "test", "site", "room")},
    **{f"api:noise-{name}-detail": (STAFF, None) for name in ("certificate", "test", "site", "room")},
    **{
        f"api:noise-{name}": (None, EDITORS)
        for name in (
            "certificate-issue",
            "test-overflights",
            "test-certificate",
            "site-sources",
            "site-receivers",
        )
    },
}
SHARED_ADDRESSES = (
    "home",
    "checklist",
    "sign_in",
    "sign_out",
    "admin_sign_in",
    None,
)  # these answer for a second name, or have none
OF_ACCOUNTS = re.compile("/admin/(auth|access|axes)/")
# The admin's own pages for what it lets nobody do, such as adding a movement or deleting a token.
MAY_BE_OFF = re.compile(r"admin:\w+_(add|change|delete)|admin:(autocomplete|view_on_site|None)")
ONLY_READING = {
    "staff:compare",
    "staff:verify",
    "staff:fill_annex",
    "staff:fill_series",
    "admin:logout",
    "admin:password_change",
}


def outcome(client, method, address):
    """The request's effects are undone, a sign-out too."""
    cookies = {name: cookie.value for name, cookie in client.cookies.items()}
    with transaction.atomic():
        response = client.generic(method, address)
        transaction.set_rollback(True)
    client.cookies.clear()
    client.cookies.load(cookies)
    if response.status_code in (401, 403, 404):
        return "refused"
    if response.get("Location", "").startswith("/sign-in/" if address == "/" else "/sign-in/?next="):
        return "refused"
    assert response.status_code < 500, address
    return "no such method" if response.status_code == 405 else "served"


def allowed_outcomes(route, method, address, who):
    if route.name == "admin:login":  # a public route has its address
        return {"served"}
    if route.name.startswith(("admin:", "staff:")):
        if who not in (ADMINISTRATOR if OF_ACCOUNTS.match(address) else STAFF):
            # An unnamed route only redirects an old address, and reads nothing.
            return {"refused", "served"} if who in STAFF and route.name == "admin:None" else {"refused"}
        if who == "viewer" and method == "POST" and route.name not in ONLY_READING:
            return {"refused"}
        if who == "viewer" and route.name.endswith("_import_file"):
            return {"refused"}
        return {"served", "no such method"} | ({"refused"} if MAY_BE_OFF.fullmatch(route.name) else set())
    assert route.name in RULES, f"say in RULES who may reach {route.name}"
    may = RULES[route.name][method == "POST"]
    return {"refused", "no such method"} if may is None else {"served" if who in may else "refused"}


def faults_of_a_walk(client, who, walked, service):
    faults = []
    for route in walked:
        address = address_of(route, service)
        assert resolve(address).url_name in (route.name.partition(":")[2], *SHARED_ADDRESSES), address
        for method in ("GET", "POST"):
            if (found := outcome(client, method, address)) not in allowed_outcomes(
                route, method, address, who
            ):
                faults.append(f"{method} {address} ({route.name}): {found}")
    return faults


@pytest.fixture(scope="module")
def service(django_db_setup, django_db_blocker):
    with services.kept_for_a_module(django_db_blocker):
        yield service_for_every_route()


@pytest.fixture
def bare_refusals(monkeypatch):
    """Drawing a refusal's page would take most of a walk's time."""
    monkeypatch.setattr(
        "skyledger.errors.message_page", lambda _, status, *texts: HttpResponse(status=status)
    )


@pytest.mark.parametrize("who", sorted(ANYONE))
@pytest.mark.slow
def test_every_route_in_a_browser(who, service, sign_in, bare_refusals):
    walked = list(routes())
    if who == "administrator":  # all else is as for staff
        walked = [route for route in walked if OF_ACCOUNTS.match(f"/{route.pattern}")]
    elif who == "compiler":  # the admin's lists and forms are as for staff
        walked = [route for route in walked if not route.name.startswith("admin:")]
    assert faults_of_a_walk(Client() if who == "stranger" else sign_in(who), who, walked, service) == []


@pytest.mark.parametrize("who", ["staff", "compiler", "viewer", "LSZB", "LSZG", "reader"])
def test_every_route_of_the_api_with_a_token(who, service):
    walked = [route for route in routes() if route.name.startswith("api:")]
    assert faults_of_a_walk(program(who), who, walked, service) == []


def test_a_token_opens_no_page(service):
    client = Client(headers={"Authorization": f"Bearer {secret_for('staff')}"})
    walked = [route for route in routes() if not route.name.startswith("api:")]
    assert faults_of_a_walk(client, "stranger", walked, service) == []


def test_every_rule_has_its_route():
    assert RULES.keys() <= {route.name for route in routes()}


def test_every_route_of_the_api_checks_the_role():
    """The guard leaves this namespace to its views."""
    checks = {
        route.callback.cls.permission_classes[0].__name__ for route in urls.api if route.name != "missing"
    }
    assert checks == {"HasRole"}


class Forgotten(APIView):
    def get(self, request):
        return Response("secret")


forgotten = [path("page/", lambda request: HttpResponse("secret"))]
urlpatterns = [
    path("bare/", include(forgotten)),
    path("unlisted/", include((forgotten, "unlisted"))),
    path("api/v2/", include(([path("page/", Forgotten.as_view())], "api"))),
    *urls.urlpatterns,
]


@pytest.mark.urls(__name__)
@pytest.mark.filterwarnings("ignore:.*namespace")
@pytest.mark.parametrize("address", ["/bare/page/", "/unlisted/page/", "/api/v2/page/"])
def test_a_route_that_nobody_was_given_is_closed(address, sign_in):
    assert outcome(Client(), "GET", address) == "refused"
    assert sign_in("administrator").get(address).status_code == 403


def test_nothing_of_bern_reaches_another_airport(service, sign_in):
    grenchen, run = sign_in("LSZG"), service.run.pk
    lists = [f"{API}/{name}/" for name in ("airports", "logs", "movements", "jobs", "runs")]
    reports = [
        f"{API}/runs/{run}/",
        f"{API}/runs/{run}/reports/airports/",
        f"/portal/runs/{run}/airports.csv",
        f"{API}/runs/{run}/reports/ledger/",
        f"/portal/runs/{run}/ledger/",
        f"/portal/runs/{run}/ledger.csv",
    ]
    for address in [*lists, *reports, "/portal/", "/portal/inventory/"]:
        response = grenchen.get(address)
        assert response.status_code == 200, address
        assert not re.search(r"LSZB|\bbern\b|HB-?BRN|P28A|No log covers", body_of(response), re.I), address
    for query in (
        "airports/?search=LSZB",
        "airports/?iata=BRN",
        "logs/?airport=LSZB",
        f"logs/?sha256={service.log.sha256}",
        "movements/?airport=LSZB",
        "movements/?registration=HB-BRN",
        "movements/?date_from=2024-06-02",
        f"movements/?log={service.log.pk}",
        "jobs/?status=failed",
    ):
        assert grenchen.get(f"{API}/{query}").json()["results"] == [], query
        assert sign_in("LSZB").get(f"{API}/{query}").json()["results"], query


@pytest.mark.parametrize("who", ["LSZG", "reader"])
def test_a_provisional_run_is_its_airports_alone(who, service):
    address = f"{API}/runs/{service.provisional_run.pk}/"
    assert program("LSZB").get(address).json()["airport"] == "LSZB"
    assert [program(who).get(address + rest).status_code for rest in ("", "reports/airports/")] == [404, 404]


SUBMITTED = ("series", "series_crt", "gridded", "territory", "altitude_grid")
OFFICIAL = ("reconciliation", "nfr", "crt", "uncertainty", "state_pairs", "grid", "carbonyls")


@pytest.mark.parametrize(
    ("who", "names"),
    [
        (
            "staff",
            {
                "national",
                "airports",
                "types",
                "quality",
                "flights",
                "ledger",
                "checks",
                *OFFICIAL,
                *SUBMITTED,
                *("sources", "species", "hours"),
            },
        ),
        ("reader", {"national", "airports", "types", "quality", "checks", "sources", "species", *OFFICIAL}),
        ("LSZB", {"airports", "ledger", "sources", "species"}),
    ],
)
def test_the_reports_of_each_role(who, names, service, sign_in):
    client, address = sign_in(who), f"{API}/runs/{service.run.pk}/"
    run = client.get(address).json()
    assert run["reports"].keys() == names
    assert ("logs" in run, "warnings" in run) == (who == "staff",) * 2
    for name in ("national", "airports", "types", "quality", "flights", "ledger", "nfr"):
        assert client.get(f"{address}reports/{name}/").status_code == (200 if name in names else 403)
        in_portal = client.get(f"/portal/runs/{service.run.pk}/{name}.csv")
        assert in_portal.status_code == (200 if who == "LSZB" and name in names else 403)
    rows = client.get(f"{address}reports/airports/").json()
    assert ({row["airport"] for row in rows} == {"LSZB"}) == (who == "LSZB")


def test_an_airport_cannot_speak_for_another(service, sign_in):
    grenchen = program("LSZG")
    assert grenchen.post(f"{API}/logs/", {"file": file_of(BERN_LOG), "airport": "BRN"}).status_code == 403
    job = upload(grenchen, BERN_LOG, on_overlap="replace")
    assert {problem["reason"] for problem in job["error"]["problems"]} == {
        "this is the log of LSZG, so a row cannot be at another airport"
    }
    assert "bern.csv" not in str(job)
    sign_in("LSZG").post("/portal/", {"file": file_of(BERN_LOG), "airport": "LSZB"})
    services.run_queued()
    assert Job.objects.latest("pk").error["code"] == "bad_rows"
    assert Log.objects.count() == 2


def test_a_log_of_several_airports_stays_with_the_authority(service):
    rows = [{"airport": "LSZB"}, {"airport": "LSZG", "count": 77}]
    both = log_of(*rows, movement="lto", aircraft_type="C172", date="2023-03-01")
    number = upload(program("staff"), both, "hidden.csv")["result"]["log"]
    bern, own = program("LSZB"), movement("lto", aircraft_type="C172", date="2023-03-01")
    for fields in ({"preview": True}, {}, {"on_overlap": "replace"}):
        said = str(upload(bern, own, **fields))
        assert "a log that the authority holds" in said
        assert not re.search("hidden|LSZG|other airports", said)
    assert bern.get(f"{API}/logs/{number}/file/").status_code == 404
    assert bern.get(f"{API}/movements/?log={number}").json()["results"] == []


@pytest.mark.parametrize(
    ("who", "address"),
    [("LSZB", "/portal"), ("staff", "/admin"), ("LSZB", API), ("staff", API)],
)
def test_a_kept_file_is_an_attachment(who, address, service, sign_in):
    response = sign_in(who).get(f"{address}/logs/{service.log.pk}/file/")
    assert response.content == BERN_LOG.encode()
    assert response["Content-Disposition"] == 'attachment; filename="bern.csv"'
    assert response["Content-Type"] == "application/octet-stream"
    assert response["X-Content-Type-Options"] == "nosniff"
    assert "no-store" in response["Cache-Control"]


@pytest.mark.parametrize("method", ["PUT", "PATCH", "DELETE", "OPTIONS", "TRACE"])
def test_no_other_method_changes_or_tells_anything(method, service):
    client = program("staff")
    addresses = [address_of(route, service) for route in routes() if route.name.startswith("api:")]
    addresses.remove(f"{API}/no-such-list/")
    assert {outcome(client, method, address) for address in addresses} == {"no such method"}
    assert {outcome(Client(), method, address) for address in addresses} == {"refused"}
