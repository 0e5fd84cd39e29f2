"""Each release's installation, upgraded with `skyledger init`, gives the answers that the release gave."""

import os
from importlib.metadata import version

import pytest

from tests.released.questions import GROUPS
from tests.released.storage import DATA, RELEASES, read
from tests.released.upgrading import differences_after_upgrade
from tests.support.services import scratch_database

# Releases whose figures today's method no longer gives in a new run, by intention. Their old runs still hold.
OF_AN_EARLIER_METHOD = {"0.1.0", "0.1.0+1"}

WITHOUT_ROWS = {
    "account.EmailAddress": "Only single sign-on fills it.",
    "account.EmailConfirmation": "No address is confirmed by mail.",
    "socialaccount.SocialAccount": "Only single sign-on fills it.",
    "socialaccount.SocialApp": "The provider is in the environment.",
    "socialaccount.SocialToken": "The provider's tokens are not kept.",
    "auth.Group": "Roles take the place of groups.",
    "auth.Group_permissions": "Roles take the place of groups.",
    "auth.User_groups": "Roles take the place of groups.",
    "auth.User_user_permissions": "Permissions follow from the role.",
    "axes.AccessAttemptExpiration": "The settings leave it off.",
    "axes.AccessFailureLog": "The settings leave it off.",
    "axes.AccessLog": "The settings leave it off.",
    "inventory.CruiseTable": "It is a cache, and the usual tables come with Skyledger.",
    "inventory.MadeReport": "It is a cache, and only of large runs.",
    "mfa.Authenticator": "django-allauth keeps it, and migrates it.",
    "sessions.Session": "A session ends within 12 hours.",
}


@pytest.fixture(scope="module", params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def differences(release, tmp_path_factory):
    """On PostgreSQL if DATABASE_URL is set, and else on SQLite."""
    home = tmp_path_factory.mktemp("upgraded")
    if not os.environ.get("DATABASE_URL"):
        return differences_after_upgrade(release, home)
    with scratch_database() as (_, url):
        return differences_after_upgrade(release, home, DATABASE_URL=url)


def test_the_first_release_and_the_present_one_are_pinned():
    assert {"0.1.0", version("skyledger")} <= {folder.name for folder in RELEASES}


def test_the_installation_holds_every_kind_of_stored_thing(release):
    tables = read(release / DATA)["tables"]
    empty = {label for label, columns in tables.items() if not any(columns.values())}
    assert empty <= WITHOUT_ROWS.keys()


@pytest.mark.parametrize("group", GROUPS)
def test_the_upgraded_installation_answers_as_the_release_did(release, differences, group):
    if group == "todays_method" and release.name in OF_AN_EARLIER_METHOD:
        pytest.skip("the method has changed since this release")
    assert not differences[group], "\n".join(differences[group])
