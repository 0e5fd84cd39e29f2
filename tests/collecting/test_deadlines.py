import datetime as dt
import io

import pandas as pd
import pytest
from django.core.mail import EmailMessage

from access.models import Authority
from collecting.models import Contact, Duty
from collecting.periods import periods_of
from collecting.reminders import remind_on_schedule
from flights.models import Log
from outbox.models import Mail
from tests.support.logs import movement
from tests.support.pages import text_of

DEADLINES = "/admin/deadlines/?year=2024"


@pytest.fixture
def bern(skyledger, write):
    """It reports quarterly, within 30 days, and has sent the first quarter."""
    duty = Duty.objects.create(airport_id="LSZB", reports="quarterly", first_year=2024, final_year=2024)
    Contact.objects.create(duty=duty, email="bern@example.org", language="fr")
    log = movement("lto", aircraft_type="C172", date="2024-02-01")
    skyledger("import_movements", write(log), "--period", "1.1.2024..31.03.2024")
    return duty


@pytest.mark.parametrize(("today", "second"), [("06-30", "under_way"), ("07-30", "due"), ("07-31", "late")])
def test_a_period_is_late_on_the_day_after_its_deadline(bern, today, second):
    periods = periods_of([bern], today=dt.date.fromisoformat(f"2024-{today}"))
    assert [period.state for period in periods] == ["received", second, "under_way", "under_way"]


def test_the_airport_and_staff_see_the_same(bern, sign_in):
    assert "Quarter 2 of 2024 Late 2024-07-30" in text_of(sign_in("LSZB").get("/portal/"))
    assert "3 periods, from Quarter 2 of 2024" in text_of(sign_in("viewer").get(DEADLINES))
    table = pd.read_csv(io.BytesIO(sign_in("viewer").get("/admin/deadlines/2024.csv").content))
    assert table["state"].tolist() == ["received", "late", "late", "late"]
    assert "Late: LSZB" in text_of(sign_in("viewer").get("/admin/"))


def test_nobody_is_reminded_twice(bern, sign_in, sent_mail):
    Authority.objects.update(reminds_after_days=5)
    remind_on_schedule(dt.date(2024, 8, 3))
    assert sent_mail() == []
    for _ in range(2):
        remind_on_schedule(dt.date(2024, 8, 4))
    for _ in range(2):
        sign_in("staff").post(DEADLINES, {"remind": "late"})
    first, second = sent_mail()
    assert first.subject.startswith("Rappel") and "Trimestre 2 de 2024" in first.body
    assert "Trimestre 2" not in second.body and "Trimestre 4" in second.body


def test_a_failure_to_send_is_visible_and_loses_nothing(bern, sign_in, sent_mail, monkeypatch):
    staff = sign_in("staff")
    with monkeypatch.context() as broken:
        broken.setattr(EmailMessage, "send", lambda message: (_ for _ in ()).throw(OSError("refused")))
        staff.post(DEADLINES, {"remind": "late"})
        assert sent_mail() == []
    assert "1 message has not been sent" in text_of(staff.get("/admin/"))
    assert "Not sent" in text_of(staff.get(DEADLINES))
    staff.post("/admin/outbox/mail/", {"action": "send_again", "_selected_action": Mail.objects.get().pk})
    assert len(sent_mail()) == 1 and "not been sent" not in text_of(staff.get("/admin/"))


def test_without_a_mail_server_a_reminder_waits_to_be_sent_by_hand(bern, sign_in):
    assert "No mail server is set up" in text_of(
        sign_in("staff").post(DEADLINES, {"remind": "late"}, follow=True)
    )
    assert Mail.objects.get().state == "by_hand"


def test_comments_go_both_ways_and_stay_text(bern, sign_in, sent_mail):
    Authority.objects.update(email="office@example.org")
    page, text = f"/logs/{Log.objects.get().pk}/comments/", "<a href='x'>{name}</a>\nBcc: spy@example.org"
    for _ in range(2):
        sign_in("staff").post(f"/admin{page}", {"text": text})
    assert "<a href='x'>{name}</a>" in text_of(sign_in("LSZB").get(f"/portal{page}"))
    sign_in("LSZB").post(f"/portal{page}", {"text": "It is right."})
    assert "It is right." in text_of(sign_in("staff").get("/admin/"))
    to_airport, to_staff = sent_mail()
    assert (to_airport.recipients(), to_staff.recipients()) == (["bern@example.org"], ["office@example.org"])
    assert "> <a href='x'>{name}</a>" in to_airport.body and not to_airport.message().is_multipart()
