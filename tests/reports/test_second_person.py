"""Ranks, and the rule that another person approves a publication."""

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError

from access.models import Authority, Token
from inventory.models import Proposal, Publication, Run
from tests.support.logs import flight
from tests.support.pages import acknowledging, text_of
from tests.support.service import API, bearer, program


@pytest.fixture
def run(skyledger, write):
    skyledger("import_movements", write(flight(aircraft_type="A320")))
    skyledger("compute", "--year", 2024)
    return Run.objects.get()


@pytest.fixture
def strict(db):
    Authority.objects.update(needs_second_person=True)


def send_form(client, run, note="The year"):
    address = f"/admin/runs/{run.pk}/publish/"
    return client.post(address, {"note": note, "reviewed": "on"} | acknowledging(client.get(address)))


def by_api(client, run, step="publish"):
    return client.post(f"{API}/runs/{run.pk}/{step}/", {"note": "The year"}, "application/json").status_code


def token_of(name):
    return bearer(Token(name="own", role="staff", owner=User.objects.get(username=name)).issue())


def test_a_compiler_can_only_propose(run, sign_in):
    assert by_api(program("compiler"), run) == 403
    send_form(sign_in("compiler"), run)
    assert Proposal.waiting().count() == 1 and not Publication.objects.exists()
    send_form(sign_in("approver"), run)
    assert Publication.objects.get().published_by == "approver"


@pytest.mark.parametrize("is_proposed", [False, True])
def test_no_door_lets_one_person_publish(run, strict, sign_in, skyledger, is_proposed):
    alone = sign_in("administrator")
    if is_proposed:
        send_form(alone, run)
    assert [by_api(client, run) for client in (token_of("administrator"), program("staff"))] == [403, 403]
    with pytest.raises(CommandError, match="one person proposes"):
        skyledger("publish", "--year", 2024, "--note", "The year")
    send_form(alone, run)
    assert not Publication.objects.exists()


def test_a_second_person_approves_what_was_proposed(run, strict, sign_in):
    send_form(sign_in("administrator"), run)
    sign_in("approver")
    assert by_api(token_of("approver"), run) == 200
    assert "as proposed by administrator" in text_of(sign_in("viewer").get(f"/admin/runs/{run.pk}/official/"))


def test_a_run_that_was_sent_back_needs_a_new_proposal(run, strict, sign_in):
    send_form(sign_in("compiler"), run)
    sign_in("approver").post(f"/admin/runs/{run.pk}/send-back/", {"reason": "Sales are missing"})
    assert by_api(token_of("approver"), run) == 403
    assert "approver sent the run back: Sales are missing" in text_of(sign_in("compiler").get("/admin/"))
