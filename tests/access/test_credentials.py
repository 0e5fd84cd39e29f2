"""Passwords, sessions and tokens."""

import datetime as dt
import hashlib
import re

import pytest
from axes.models import AccessAttempt
from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from access.models import Membership, Token
from tasks.models import Job
from tests.support.live import PASSWORD
from tests.support.service import API, BERN_LOG, bearer, body_of, file_of, secret_for

pytestmark = pytest.mark.django_db


@pytest.fixture
def anna():
    return User.objects.create_superuser("anna", password=PASSWORD)


def attempt(password, address="/sign-in/", client=None, **request):
    return (client or Client()).post(address, {"username": "anna", "password": password}, **request)


def test_five_wrong_passwords_lock_a_name_at_an_address(anna):
    assert [attempt("guess").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    locked = attempt(PASSWORD, headers={"X-Forwarded-For": "192.0.2.7"})
    assert (locked.status_code, locked["Retry-After"]) == (429, "900")
    assert "locked for 15 minutes" in body_of(locked)
    assert attempt(PASSWORD, REMOTE_ADDR="192.0.2.7").status_code == 302
    assert "guess" not in str(list(AccessAttempt.objects.values()))


def test_a_lock_ends(anna):
    for _ in range(5):
        attempt("guess")
    AccessAttempt.objects.update(attempt_time=timezone.now() - dt.timedelta(minutes=16))
    assert attempt(PASSWORD).status_code == 302


def test_another_spelling_of_the_name_gives_no_more_attempts(anna):
    for name in ("anna", " anna", "anna ", "\uff41nna", "ann\uff41"):
        Client().post("/sign-in/", {"username": name, "password": "guess"})
    assert attempt(PASSWORD).status_code == 429


def test_the_admins_own_sign_in_is_no_way_round(anna, sign_in):
    stranger = Client()
    assert attempt(PASSWORD, "/admin/login/", stranger)["Location"].startswith("/sign-in/")
    assert "_auth_user_id" not in stranger.session
    colleague = sign_in("staff")
    attempt(PASSWORD, "/admin/login/", colleague)
    assert colleague.session["_auth_user_id"] != str(anna.pk)


def test_signing_in_leads_to_no_other_site(anna):
    assert attempt(PASSWORD, "/sign-in/?next=https://example.org/")["Location"] == "/"


@pytest.mark.parametrize(
    ("who", "page"), [("staff", "/admin/"), ("LSZB", "/portal/"), ("reader", "/published/")]
)
def test_each_role_starts_on_its_own_page(who, page, sign_in):
    assert sign_in(who).get("/")["Location"] == page


def test_a_session_ends_with_its_role_or_its_account(sign_in):
    bern, staff = sign_in("LSZB"), sign_in("staff")
    Membership.objects.all().delete()
    User.objects.filter(username="staff").update(is_active=False)
    assert (bern.get(f"{API}/logs/").status_code, staff.get(f"{API}/logs/").status_code) == (403, 401)


@pytest.mark.parametrize(("address", "served"), [(f"{API}/logs/", 202), ("/portal/", 302)])
def test_a_session_needs_the_csrf_token(address, served, sign_in):
    client = Client(enforce_csrf_checks=True)
    client.cookies = sign_in("LSZB").cookies
    client.get("/portal/")
    token = {"X-CSRFToken": client.cookies["csrftoken"].value}
    for headers in ({}, token | {"Origin": "https://example.org"}):
        assert client.post(address, {"file": file_of(BERN_LOG)}, headers=headers).status_code == 403
    assert not Job.objects.exists()
    assert client.post(address, {"file": file_of(BERN_LOG)}, headers=token).status_code == served


def test_a_token_is_shown_once_and_kept_as_a_hash(sign_in):
    administrator = sign_in("administrator")
    made = administrator.post(
        "/admin/access/token/add/", {"name": "tower", "role": "airport", "airport": "LSZB"}
    )
    (secret,) = re.findall(r"sky_[\w-]{43}", body_of(made))
    assert "no-store" in made["Cache-Control"]
    token = Token.objects.get()
    assert token.sha256 == hashlib.sha256(secret.encode()).hexdigest()
    pages = ["", f"{token.pk}/change/", f"{token.pk}/history/"]
    kept = [
        *(body_of(administrator.get(f"/admin/access/token/{page}")) for page in pages),
        *Token.objects.values(),
        *LogEntry.objects.values(),
        *(session.get_decoded() for session in Session.objects.all()),
        made.cookies,
    ]
    assert secret not in str(kept)
    assert [row["code"] for row in bearer(secret).get(f"{API}/airports/").json()["results"]] == ["LSZB"]
    assert bearer(token.sha256).get(f"{API}/").status_code == 401


@pytest.mark.parametrize("scope", [{"role": "airport"}, {"role": "reader", "airport": "LSZB"}])
def test_a_token_has_an_airport_for_that_role_alone(scope, sign_in):
    answer = sign_in("administrator").post("/admin/access/token/add/", {"name": "tower"} | scope)
    assert "The role Airport needs an airport" in body_of(answer)
    assert not Token.objects.exists()


def test_a_token_keeps_its_role_and_secret_when_edited(sign_in):
    secret = secret_for("reader")
    address = f"/admin/access/token/{Token.objects.get().pk}/change/"
    sign_in("administrator").post(address, {"name": "renamed", "role": "staff"})
    assert list(Token.objects.values_list("name", "role")) == [("renamed", "reader")]
    assert bearer(secret).get(f"{API}/").status_code == 200


def test_a_token_expires():
    client = bearer(secret_for("reader"))
    for minutes, status in ((1, 200), (-1, 401)):
        Token.objects.update(expires_at=timezone.now() + dt.timedelta(minutes=minutes))
        assert client.get(f"{API}/").status_code == status


def test_only_an_administrator_revokes_a_token(sign_in):
    client = bearer(secret_for("reader"))
    revoke = {"action": "revoke", "_selected_action": Token.objects.get().pk}
    for who, status in (("staff", 200), ("administrator", 401)):
        sign_in(who).post("/admin/access/token/", revoke)
        assert client.get(f"{API}/").status_code == status


@pytest.mark.parametrize("header", ["Bearer", "Bearer a b", "Bearer \xe9", "Bearer sky_", "Basic YTpi"])
def test_a_malformed_token_is_refused(header):
    response = Client().get(f"{API}/", headers={"Authorization": header})
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_staff_cannot_make_themselves_administrators(anna, sign_in):
    staff, rights = sign_in("staff"), {"is_active": "on", "is_staff": "on", "is_superuser": "on"}
    own = User.objects.get(username="staff").pk
    passwords = {"password1": "the new password", "password2": "the new password"}
    for address, fields in {
        f"auth/user/{own}/change/": {"username": "staff"} | rights,
        "auth/user/add/": {"username": "twin"} | rights | passwords,
        f"auth/user/{anna.pk}/password/": passwords,
        "access/token/add/": {"name": "mine", "role": "staff"},
    }.items():
        assert staff.post(f"/admin/{address}", fields).status_code == 403
    assert list(User.objects.filter(is_superuser=True)) == [anna]
    assert "anna" not in body_of(staff.get("/admin/search/?s=anna&extended=1")).replace('"anna"', "")
