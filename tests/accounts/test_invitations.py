import datetime as dt
import re

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone

from access.models import Authority
from accounts.models import Invitation
from accounts.roles import airports_of, role_of
from collecting.models import Contact, Duty
from outbox.models import Mail
from tests.support.live import PASSWORD
from tests.support.mail import link_in
from tests.support.pages import text_of
from tests.support.service import body_of, file_of

NEW_PASSWORD = {"new_password1": PASSWORD, "new_password2": PASSWORD}


def invite(client, email="ops@example.org", **fields):
    given = {"email": email, "role": "airport", "airports": "LSZB", "language": "en-gb"} | fields
    return client.post("/admin/invite/", given)


def link_of(response):
    return re.search(r"/invitations/[\w-]+/", body_of(response))[0]


def test_a_link_to_copy_needs_no_mail_server_and_works_once(sign_in):
    link = link_of(invite(sign_in("compiler")))
    assert link.split("/")[2] not in str(list(Invitation.objects.values()))
    assert Client().post(link, NEW_PASSWORD, follow=True).redirect_chain[-1] == ("/portal/", 302)
    assert airports_of(User.objects.get(username="ops@example.org")) == ["LSZB"]
    assert Client().post(link, NEW_PASSWORD).status_code == 404


def test_a_dead_link_says_the_same_whatever_its_cause(sign_in):
    staff = sign_in("staff")
    renewed, expired = link_of(invite(staff)), link_of(invite(staff))
    Invitation.objects.update(expires_at=timezone.now() - dt.timedelta(seconds=1))
    answers = [Client().get(link) for link in (renewed, expired, "/invitations/guessed/")]
    assert {answer.status_code for answer in answers} == {404}
    assert all("has expired, has been used, or is incomplete" in body_of(answer) for answer in answers)


def test_inviting_does_not_tell_who_has_an_account(sign_in):
    User.objects.create_user("known@example.org", "known@example.org", PASSWORD)
    pages = []
    for name in ("known", "other"):
        page = invite(sign_in("compiler"), f"{name}@example.org")
        both = text_of(page) + text_of(Client().get(link_of(page)))
        pages.append(re.sub(rf"{name}@|/invitations/\S+", "", both))
    assert pages[0] == pages[1]


def test_an_invitation_never_takes_over_an_account(sign_in):
    User.objects.create_superuser("boss@example.org", password="the old one")
    Client().post(link_of(invite(sign_in("compiler"), "boss@example.org")), NEW_PASSWORD)
    boss = User.objects.get(username="boss@example.org")
    assert boss.check_password("the old one") and role_of(boss) == "administrator"


def test_only_an_administrator_invites_staff(sign_in):
    assert "Select a valid choice" in text_of(invite(sign_in("staff"), role="approver", airports=""))
    Client().post(link_of(invite(sign_in("administrator"), role="viewer", airports="")), NEW_PASSWORD)
    assert role_of(User.objects.get(username="ops@example.org")) == "viewer"


def test_one_account_serves_several_airports(sign_in):
    bern = sign_in("LSZB")
    bern.post(link_of(invite(sign_in("staff"), airports="LSZG")))
    assert "Grenchen" in text_of(bern.get("/portal/?acting_for=LSZG"))
    assert "Bern" in text_of(bern.post("/portal/", {"acting_for": "LSZB"}))  # a form of another tab
    assert bern.get("/portal/?acting_for=LSZH").status_code == 403


def test_the_mail_is_in_the_airports_language_and_its_link_is_not_kept(sign_in, sent_mail):
    Authority.objects.update(name="<b>Amt</b>\nBcc: spy@example.org")
    invite(sign_in("staff"), language="de", by_mail="on")
    (message,) = sent_mail()
    assert message.subject == "Ihre Einladung zu Skyledger" and "<b>Amt</b>" in message.body
    assert message.message().get_content_type() == "text/plain" and message.recipients() == [
        "ops@example.org"
    ]
    assert link_in(message.body).split("/")[-2] not in str(list(Mail.objects.values()))
    assert "Einladung annehmen" in text_of(Client().get(link_in(message.body)))


TABLE = """airport,email,language,reports
LSZB,a@example.org,de,monthly
LSZG,A@example.org,,
SIR,b@example.org,fr,
"""


def test_many_airports_from_one_table(sign_in):
    assert "2 invitations" in text_of(sign_in("staff").post("/admin/invite/table/", {"file": file_of(TABLE)}))
    assert Invitation.objects.get(email="a@example.org").airports == ["LSZB", "LSZG"]
    assert dict(Duty.objects.values_list("airport", "reports")) == {
        "LSGS": "yearly",
        "LSZB": "monthly",
        "LSZG": "yearly",
    }
    assert Contact.objects.get(duty__airport="LSGS").language == "fr"


def test_one_bad_row_invites_nobody(sign_in):
    page = sign_in("staff").post("/admin/invite/table/", {"file": file_of(TABLE.replace("b@", "b at "))})
    assert "4 email b at example.org not an e-mail address" in text_of(page)
    assert not Invitation.objects.exists() and not Duty.objects.exists()


@pytest.mark.parametrize("role", ["administrator", "viewer"])
def test_an_administrator_edits_an_account_with_one_role_field(sign_in, role):
    administrator = sign_in("administrator")
    sign_in("LSZB")
    user = User.objects.get(username="administrator" if role == "administrator" else "LSZB")
    fields = {"first_name": "New", "role": role, "is_active": "on"}
    assert administrator.post(f"/admin/auth/user/{user.pk}/change/", fields).status_code == 302
    user = User.objects.get(pk=user.pk)
    assert (user.first_name, role_of(user), airports_of(user)) == ("New", role, [])
