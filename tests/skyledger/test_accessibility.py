"""axe finds nothing serious on any page. The pages are drawn first, and then given to Chromium."""

import mimetypes
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib.staticfiles import finders
from django.test import Client

from tests.support import service as services
from tests.support.browser import chromium, needs_chromium
from tests.support.routes import address_of, routes, service_for_every_route

pytestmark = [needs_chromium, pytest.mark.django_db, pytest.mark.slow, pytest.mark.once]

ALIKE = ("_history", "_delete", ":None", "_import_file")  # one page of each will do
# Further rows and options are like the first, and the menu is the same on every page. They only take time.
SHORTEN = """withoutMenu => {
    const repeated = "tbody tr:nth-child(n+4), #result_list tbody:nth-of-type(n+4), option:nth-child(n+4)";
    document.querySelectorAll(repeated + (withoutMenu ? ", #nav-sidebar" : "")).forEach(one => one.remove());
}"""


@pytest.fixture(scope="module")
def service(django_db_setup, django_db_blocker):
    with services.kept_for_a_module(django_db_blocker):
        yield service_for_every_route()


def pages_of(service, sign_in):
    clients = {"portal": sign_in("LSZB"), "readers": sign_in("reader"), "public": Client()}
    administrator = sign_in("administrator")
    pages, seen = {"/admin/jsi18n/": administrator.get("/admin/jsi18n/")}, set()
    for route in routes():
        kind = next((ending for ending in ALIKE if route.name.endswith(ending)), route.name)
        if kind in seen or route.name.startswith("api:") or kind.endswith("_add"):
            continue
        address = address_of(route, service)
        page = clients.get(route.name.partition(":")[0], administrator).get(address)
        if (
            page.status_code == 200
            and page["Content-Type"].startswith("text/html")
            and b"unfold" in page.content
        ):
            pages[address] = page
            seen.add(kind)
    return pages | {address: administrator.get(address) for address in ("/admin/engines/datasheet/add/",)}


@contextmanager
def serving(pages):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            path, kind, content = unquote(urlsplit(self.path).path), "text/plain", b""
            if path in pages:
                kind, content = pages[path]["Content-Type"], pages[path].content
            elif path.startswith("/static/") and (file := finders.find(path.removeprefix("/static/"))):
                kind, content = mimetypes.guess_type(file)[0], Path(file).read_bytes()
            self.send_response(200 if content else 204)
            self.send_header("Content-Type", kind)
            self.send_header("Cache-Control", "max-age=600")
            self.end_headers()
            self.wfile.write(content)

        def log_message(self, *details):
            """The test's output stays short."""

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_axe_finds_nothing_serious(service, sign_in):
    pages, faults = pages_of(service, sign_in), []
    assert len(pages) > 120

    with serving(pages) as site, chromium() as browser:
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        for address in list(pages)[1:]:
            page.goto(site + address)
            page.evaluate(SHORTEN, address != "/admin/")
            for found in Axe().run(page).response["violations"]:
                if found["impact"] in ("serious", "critical"):
                    faults.append(f"{address}: {found['id']}: {found['nodes'][0]['html'][:160]}")
    assert not faults, "\n".join(faults)
