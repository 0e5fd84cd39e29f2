"""The manual, served from the installed package so that it needs no internet."""

import re
from functools import cache
from typing import Any

from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.urls import reverse
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_safe
from markdown_it import MarkdownIt
from mdit_py_plugins.anchors import anchors_plugin

from engines.origins import own_file
from web.pages import page

FOLDER = own_file("overview", "")
START = "guide.md"
# The part of the manual for a page, by a pattern in the name of its route. The first that fits counts.
PARTS = {
    "work_queue|decisions|guess": "guide.md#the-work-queue",
    "invit|auth_user|token|authority|account:own|mfa|password|axes": "accounts.md",
    "deadlines|duty|completeness|outbox|comments": "collecting.md",
    "ledger": "guide.md#the-ledger",
    "portal:(home|inventory)": "guide.md#for-airports",
    "noise|certificate|site|flight_test|room": "noise.md",
    "register|aircrafttype|alias": "registers.md",
    "log|upload|column|declare_empty|movement": "logs.md",
    "campaign|sheet|recorded|compare_engines": "measuring-engines.md",
    "apu|groundequipment|airportfigures|figuresproposal|own_figures": "airport.md",
    "series|submi|places|enteredrow|runway|outline": "submission.md",
    "scenario": "scenarios.md",
    "checks": "reporting.md#checks-before-publishing",
    "annual": "reporting.md#an-airports-annual-report",
    "review|publish|annex|fuelsale|compar|readers|hand_over|send_back": "reporting.md",
    "notation|uncertainty|reportingfactors": "reporting.md",
    "admin:(inventory|flights|engines)|calibration": "method.md",
    "api_browser": "api.md",
    "tasks|job": "operations.md#jobs",
}


def link_context(request: HttpRequest) -> dict[str, Any]:
    def address() -> str:
        route = request.resolver_match.view_name if request.resolver_match else ""
        part = next((part for pattern, part in PARTS.items() if re.search(pattern, route)), START)
        name, mark, anchor = part.partition("#")
        return reverse("account:manual", args=[name]) + mark + anchor

    return {"manual_url": address}


@cache
def _chapters() -> dict[str, str]:
    """Their titles, by file name."""
    titles = {
        path.name: path.read_text("utf-8").partition("\n")[0].lstrip("# ") for path in FOLDER.glob("*.md")
    }
    return dict(sorted(titles.items(), key=lambda chapter: (chapter[0] != START, chapter[1])))


@cache
def _as_html(name: str) -> str:
    _title, _, text = (FOLDER / name).read_text("utf-8").partition("\n")
    text = re.sub(r"\[([^\]]+)\]\(\.\./[^)]*\)", r"\1", text)  # those files are only in the repository
    html = (
        MarkdownIt("commonmark", {"html": False})
        .enable("table")
        .use(anchors_plugin, max_level=4)
        .render(text)
    )
    return re.sub("<(pre|table)>", r'<\1 tabindex="0">', html)  # they scroll


@require_safe
def show(request: HttpRequest, name: str) -> HttpResponseBase:
    if name in _chapters():
        context = {"chapters": _chapters(), "name": name, "text": mark_safe(_as_html(name))}
        return page(request, "overview/manual.html", _chapters()[name], **context)
    if name not in {path.name for path in FOLDER.glob("*.png")}:
        raise Http404
    return FileResponse((FOLDER / name).open("rb"))
