"""The examples of docs/api.md, run by a shell against a real server."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support.service import API, program
from web.api import CODES

PAGE = (Path(__file__).parents[2] / "docs" / "api.md").read_text()


@pytest.mark.slow
def test_the_examples_print_what_the_page_says(installation, tmp_path):
    if missing := [tool for tool in ("bash", "curl", "jq") if not shutil.which(tool)]:
        pytest.skip(f"the examples need {' and '.join(missing)}")
    script = "".join(re.findall(r"^```sh\n(.*?)^```", PAGE, re.M | re.S))
    token = installation.add_people()["staff"]
    with installation.serving() as address:
        done = subprocess.run(
            ["bash", "-euo", "pipefail", "-c", script],
            env={"PATH": os.environ["PATH"], "URL": address, "TOKEN": token},
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=300,
        )
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.splitlines() == re.findall(r"^# (.*)", script, re.M) != []


def test_the_page_has_every_list_with_its_filters(db):
    paths = program("staff").get(f"{API}/schema/").json()["paths"]
    described = {
        path.removeprefix(API): {each["name"] for each in item["get"]["parameters"]} - {"cursor", "page_size"}
        for path, item in paths.items()
        if item.get("get", {}).get("operationId", "").endswith("_list") and "{" not in path
    }
    rows = re.findall(r"^\| `([\w-]+/)` \|.*\|(.*)\|$", PAGE, re.M)
    assert {f"/{name}": set(re.findall(r"`(\w+)`", filters)) for name, filters in rows} == described


def test_the_page_has_every_error_code():
    assert [code for code in CODES.values() if f"`{code}`" not in PAGE] == []
