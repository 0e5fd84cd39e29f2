import re

import pytest
import requests

from tests.support.live import Installation


@pytest.mark.once
@pytest.mark.slow
def test_the_demo_computes_new_york_and_has_a_sign_in_for_each_role(tmp_path):
    demo = Installation(tmp_path, DATABASE_URL="postgresql://127.0.0.1/never_used")
    with demo.serving("demo") as address, requests.Session() as browser:
        printed = next(tmp_path.glob("demo-*.log")).read_text()
        assert "328,521 flights; 8,255 cancelled" in printed and "XINV is invented" in printed
        assert re.search(r"^  register +\d", printed, re.MULTILINE)
        departures = re.findall(r"^K(?:EWR|JFK|LGA) +([\d,]+)", printed, re.MULTILINE)
        assert sum(int(text.replace(",", "")) for text in departures) == 328_521

        browser.trust_env = False
        form = browser.get(address)
        password = re.search(r"as admin with the password (\S+)", printed)[1]
        fields = {
            "username": "admin",
            "password": password,
            "csrfmiddlewaretoken": browser.cookies["csrftoken"],
        }
        checklist = browser.post(form.url, fields).text
        assert "Checklist for 2013" in checklist and "Published on" in checklist and "Late: XLAT" in checklist
        assert len(re.findall(r"with the password", printed)) == 6
        assert "not reconciled" not in browser.get(f"{address}/admin/runs/2/official/").text
    assert [path.name for path in tmp_path.iterdir() if path.is_dir()] == ["demo"]
