"""Forgotten passwords, the second factor, and people's own tokens."""

import re
import time

import pytest
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.contrib.auth.models import User
from django.test import Client

from access.models import Authority, Profile, Token
from tests.support.live import PASSWORD
from tests.support.mail import link_in
from tests.support.pages import text_of
from tests.support.service import API, bearer, body_of

pytestmark = pytest.mark.django_db


@pytest.fixture
def user():
    return User.objects.create_user("compiler", "c@example.org", PASSWORD, is_staff=True)


def forget(address):
    return text_of(Client().post("/password/forgotten/", {"email": address}))


def test_a_reset_link_works_once_and_tells_nobody_who_has_an_account(user, sent_mail):
    assert forget("C@example.org") == forget("nobody@example.org") == forget("c@example.org")
    (message,) = sent_mail()
    browser = Client()
    form = browser.get(link_in(message.body)).url
    browser.post(form, dict.fromkeys(["new_password1", "new_password2"], "another good one"))
    assert User.objects.get().check_password("another good one") and "_auth_user_id" not in browser.session
    assert Client().get(link_in(message.body), follow=True).status_code == 404


def test_a_reset_link_expires(user, sent_mail, settings):
    forget("c@example.org")
    settings.PASSWORD_RESET_TIMEOUT = -1
    assert Client().get(link_in(sent_mail()[0].body), follow=True).status_code == 404


def with_password():
    browser = Client()
    browser.post("/sign-in/", {"username": "compiler", "password": PASSWORD})
    return browser


def code_for(secret, steps=0):
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30 + steps))


def test_a_second_factor_can_be_required_of_staff(user, sign_in, skyledger):
    Authority.objects.update(needs_second_factor=True)
    assert sign_in("LSZB").get("/portal/").status_code == 200
    browser = with_password()
    set_up = browser.get("/admin/").url
    assert browser.get(f"{API}/logs/").status_code == 403
    secret = browser.get(set_up).context["form"].secret
    browser.post(set_up, {"code": code_for(secret)})
    assert browser.get("/admin/").status_code == 200

    browser = with_password()
    assert browser.get("/admin/").url.startswith("/sign-in/")
    browser = with_password()
    assert browser.post("/account/second-factor/authenticate/", {"code": "no"}).status_code == 200
    browser.post("/account/second-factor/authenticate/", {"code": code_for(secret, 1)})
    assert browser.get("/admin/").status_code == 200

    skyledger("remove_second_factor", "compiler")
    assert with_password().get("/admin/").url == set_up


def test_an_account_without_a_password_can_set_up_its_second_factor(user):
    Authority.objects.update(needs_second_factor=True)
    user.set_unusable_password()
    user.save()
    browser = Client()
    browser.force_login(user, "django.contrib.auth.backends.ModelBackend")
    assert browser.get("/admin/", follow=True).context["form"].secret


def own_token(client, rights):
    page = client.post("/account/tokens/", {"name": "mine", "rights": rights, "last_day": "31.12.2099"})
    found = re.search(r'id="secret">(sky_[\w-]+)', body_of(page))
    return found and bearer(found[1])


def test_a_token_never_has_more_rights_than_its_owner(sign_in):
    assert not own_token(sign_in("viewer"), "compiler") and not own_token(sign_in("LSZB"), "LSZG")
    program = own_token(sign_in("compiler"), "compiler")
    assert program.post(f"{API}/runs/", {"year": 2024}, "application/json").status_code == 202
    Profile.objects.update(rank="viewer")
    assert program.post(f"{API}/runs/", {"year": 2024}, "application/json").status_code == 403
    User.objects.update(is_active=False)
    assert program.get(f"{API}/runs/").status_code == 401


def test_people_revoke_their_own_tokens(sign_in):
    program = own_token(sign_in("LSZB"), "LSZB")
    assert program.get(f"{API}/logs/").status_code == 200
    sign_in("LSZB").post(f"/account/tokens/{Token.objects.get().pk}/revoke/")
    assert program.get(f"{API}/logs/").status_code == 401
