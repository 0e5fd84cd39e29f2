"""All that an airport sees is translated."""

import re
from html.parser import HTMLParser
from pathlib import Path

import polib
import pytest
from django.test import Client
from django.utils import translation

from skyledger.translations import catalogue_path, english_texts
from tests.support import service as services
from tests.support.pages import choose, send_file, text_of
from tests.support.routes import address_of, routes, service_for_every_route
from web.wording import TRANSLATED, translated

PLACEHOLDER = re.compile(r"{\w+}|%\(\w+\)s")
# Common English words that none of the three languages has.
ENGLISH = re.compile(
    r"(?<![\w=-])(the|and|of|is|are|not|with|from|this|that|for|has|have|by|at|to|no|one|rows?|lines?|logs?|your"
    r"|flights?|movements|airports|column|assumed|engines?|fuel|download)(?![\w=-])",
    re.IGNORECASE,
)
NAMES = re.compile(
    r"\S+\.csv|(Spalten sind|nicht gelesen:|Spalte) [^.]*|OpenSky flight list"
)  # users' or publishers'
CASES = sorted(path for path in (Path(__file__).parents[1] / "cases").glob("*.csv") if "reg" not in path.name)


@pytest.mark.parametrize("language", TRANSLATED)
def test_the_catalogue_is_whole_and_compiled(language):
    """If it fails, run `make translations`, and translate the new entries."""
    written = {entry.msgid: entry.msgstr for entry in polib.pofile(str(catalogue_path(language)))}
    assert sorted(written) == sorted(english_texts())
    assert [text for text, words in written.items() if not words] == []
    differing = [
        text
        for text, words in written.items()
        if {*PLACEHOLDER.findall(text)} != {*PLACEHOLDER.findall(words)}
    ]
    assert differing == []
    compiled = polib.mofile(str(catalogue_path(language).with_suffix(".mo")))
    assert {entry.msgid: entry.msgstr for entry in compiled} == written


@pytest.mark.parametrize(
    ("english", "german"),
    [
        (
            "a. b.csv has 1,200 bad rows, so nothing was imported from it:",
            "a. b.csv hat 1\u202f200 fehlerhafte Zeilen",
        ),
        (
            "must be one of departure, arrival, circuit",
            "muss einer dieser Werte sein: departure, arrival, circuit",
        ),
        (
            "x.csv has the column Date twice. Remove one of them.",
            "x.csv hat die Spalte Date zweimal. Entfernen",
        ),
        ("1,234.5", "1\u202f234,5"),
        ("circuit", "circuit"),
        ("Words that nobody has translated.", "Words that nobody has translated."),
    ],
)
def test_values_and_codes_survive_translation(english, german):
    with translation.override("de"):
        assert translated(english).lower().startswith(german.lower())


class Shown(HTMLParser):
    """The texts of a page's own part, less those that are marked as users' or as English."""

    def __init__(self, html):
        super().__init__()
        self.texts, self._skipped = [], []
        self.feed(re.search(r'<div class="sk-plain">.*</main>', html, re.DOTALL)[0])

    def handle_starttag(self, tag, attrs):
        is_kept = {("translate", "no"), ("lang", "en")} & {*attrs} or tag in ("script", "code")
        if (is_kept and not self._skipped) or self._skipped[-1:] == [tag]:
            self._skipped.append(tag)
        self.texts += [value for name, value in attrs if name == "aria-label" and not self._skipped]

    def handle_endtag(self, tag):
        if self._skipped[-1:] == [tag]:
            self._skipped.pop()

    def handle_data(self, data):
        if not self._skipped:
            self.texts.append(data.strip())


def english_in(response):
    return {text for text in Shown(response.content.decode()).texts if ENGLISH.search(NAMES.sub("", text))}


@pytest.fixture(scope="module")
def service(django_db_setup, django_db_blocker):
    with services.kept_for_a_module(django_db_blocker):
        yield service_for_every_route()


def speaking(client, language):
    client.post("/language/", {"language": language})
    return client


@pytest.mark.once
@pytest.mark.parametrize("language", TRANSLATED)
def test_no_page_of_an_airport_has_english(service, sign_in, language):
    bern, stranger = speaking(sign_in("LSZB"), language), speaking(Client(), language)
    answers = [
        stranger.get(address) for address in ("/sign-in/", "/password/forgotten/", "/invitations/old/")
    ]
    for route in routes():
        if route.name.startswith(("portal:", "account:", ":mfa")) and route.name != "account:manual":
            answers.append(bern.get(address_of(route, service), follow=True))
    pages = [answer for answer in answers if b"sk-plain" in answer.getvalue()]
    assert len(pages) > 25
    assert {text for page in pages for text in english_in(page)} == set()


@pytest.mark.once
def test_no_preview_or_refusal_has_english(service, sign_in):
    zurich, found = speaking(sign_in("LSZH"), "de"), set()
    for case in CASES:
        preview = send_file(zurich, "/portal/", case.read_text(errors="replace"))
        found |= english_in(preview) | english_in(choose(zurich, preview, "add"))
    assert found == set()


def test_staff_and_programs_get_english(service, sign_in):
    german = {"Accept-Language": "de"}
    assert "Anmelden" in text_of(Client().get("/sign-in/", headers=german))
    assert "Sprachmodell" in text_of(sign_in("LSZB").get("/portal/", headers=german))
    assert "Download this list" in text_of(sign_in("staff").get("/admin/flights/log/", headers=german))
    refusal = (
        speaking(sign_in("LSZB"), "de").get(f"{services.API}/jobs/{service.refused.pk}/").json()["error"]
    )
    assert "1 bad row" in refusal["message"]
