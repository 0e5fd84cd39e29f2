"""Each release's commands, options, routes, report columns and API fields still exist as they were."""

import pytest

from tests.released.interface import broken_promises, interface
from tests.released.storage import INTERFACE, RELEASES, read

pytestmark = pytest.mark.once

RUNS = "API GET /api/v1/runs/"
YEAR = f"{RUNS} gives 200 application/json .results [] .year"
NEW_RUN = "API POST /api/v1/runs/ takes application/json"


def test_todays_interface_keeps_that_of_every_release(db):
    today = interface()
    broken = [
        f"{release.name}: {promise}"
        for release in RELEASES
        for promise in broken_promises(read(release / INTERFACE), today)
    ]
    assert not broken, "\n".join(broken)


@pytest.fixture(scope="module")
def pinned():
    return read(RELEASES[0] / INTERFACE)


@pytest.mark.parametrize(
    "name",
    [
        "command verify",
        "command compute --no-calibrated",
        "command compare argument 2",
        "route POST /admin/runs/<int>/publish/",
        "route GET /portal/inventory/",
        "report nfr column sox_kt",
        f"{RUNS} parameter year",
        YEAR,
    ],
)
def test_a_loss_is_noticed(pinned, name):
    without = {other: facts for other, facts in pinned.items() if other != name}
    assert list(broken_promises(pinned, without)) == [f"{name} is gone"]


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        (YEAR, {"type": "string"}, "had the type 'integer', and has 'string'"),
        (YEAR, {"is never null": False}, "no longer holds that it is never null"),
        (f"{NEW_RUN} .calibrated", {"required": True}, "has become required"),
        (f"{NEW_RUN} .reason", {"within": NEW_RUN, "required": True}, "is new and required"),
        ("command report --year", {"required": True}, "has become required"),
        ("command import_movements --date-order", {"choices": ["dmy", "ymd"]}, "has lost ['mdy']"),
    ],
)
def test_a_change_is_noticed(pinned, name, change, words):
    changed = pinned | {name: pinned.get(name, {}) | change}
    assert list(broken_promises(pinned, changed)) == [f"{name} {words}"]


def test_an_optional_addition_is_allowed(pinned):
    added = {"command compute --fill-gaps": {"within": "command compute", "required": False}}
    assert not list(broken_promises(pinned, pinned | added))
