"""Every route of the site, with an address at which it has something to show."""

import re
from dataclasses import dataclass
from types import SimpleNamespace

import shapely
from axes.models import AccessAttempt
from django.contrib import admin
from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.urls import URLResolver, get_resolver

from access.models import Authority, Membership, Token
from access.roles import Caller
from accounts.models import Invitation
from collecting.models import Comment, Contact, Duty
from flights.models import Log, RegisterEntry, RegisterImport
from inventory.models import EnteredRow, FuelSale, Guess, Outline, Scenario, Submission
from outbox.sending import post
from reports.series import submitting
from tasks.models import Job
from tests.support.service import API, fill, program, upload


@dataclass
class Route:
    name: str
    pattern: str


def routes(patterns=None, prefix="", namespace=""):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        pattern = prefix + str(entry.pattern).removeprefix("^").removesuffix("$")
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, pattern, entry.namespace or namespace)
        else:
            yield Route(f"{namespace}:{entry.name}", pattern)


def keys_of(service):
    return {
        "engines": "PF01",
        "aircraft": RegisterEntry.objects.get().pk,
        "register-imports": RegisterImport.objects.get().pk,
        "fuel-sales": FuelSale.objects.get_or_create(year=1990, fuel="jet", amount=1, unit="t")[0].pk,
        "aircraft-types": "C172",
        "airports": "LSZB",
        "campaigns": service.campaign.pk,
        "sheets": service.campaign.sheet_id,
        "logs": service.log.pk,
        "movements": service.log.movements.earliest("pk").pk,
        "jobs": service.refused.pk,
        "comparisons": service.comparison.pk,
        "scenarios": Scenario.objects.get().pk,
        "uploads": service.refused.upload_id,
        "register-uploads": Job.objects.get(kind="preview_register").upload_id,
        "runs": service.run.pk,
        "entered-rows": EnteredRow.objects.get().pk,
        "outlines": Outline.objects.get().pk,
        "submissions": Submission.objects.get().pk,
        "work-queue": service.run.pk,
        "tokens": Token.objects.get(name="Bern's own").pk,
        **service.noise,
    }


def address_of(route, service):
    keys = service.keys | ({"runs": service.provisional_run.pk} if route.name.startswith("portal:") else {})
    values = {"name": "airports", "ending": "csv", "app_label": "flights", "url": "no-such-page/"}
    values |= {"code": "LSZB", "year": 2024, "log": service.log.pk, "fate": "counted"}
    values |= {"secret": service.invitation, "uidb64": "MQ", "token": "set-password", "provider_id": "sso"}
    values |= {"name": "guide.md"} if route.name == "account:manual" else {}
    values |= {"name": "series"} if route.name.endswith(("series_file", "submission_file")) else {}
    values |= {"name": "gridded"} if route.name == "staff:places" else {}
    values |= {"content_type_id": ContentType.objects.get_for_model(Log).pk, "object_id": service.log.pk}
    for model in admin.site._registry:
        if route.pattern.startswith(f"admin/{model._meta.app_label}/{model._meta.model_name}/"):
            first = model._default_manager.order_by("pk").values_list("pk", flat=True).first()
            values |= dict.fromkeys(["object_id", "id"], first or 1)

    def value(found):
        before = route.pattern[: found.start()].rstrip("/").rpartition("/")[2]
        name = found[1] or found[2]
        return str(values[name] if name in values else keys[before])

    if route.name == "api:missing":
        return f"{API}/no-such-list/"
    return "/" + re.sub(r"\(\?P<(\w+)>[^)]*\)|<(?:\w+:)?(\w+)>", value, route.pattern)


def service_for_every_route():
    AccessAttempt.objects.create(username="guesser", failures_since_start=1)
    Authority.objects.update(name="Test Authority", logo=b"not drawn", logo_type="image/png")
    filled = fill()
    upload(program("staff"), "registration,engine\nHB-AAA,PF01\n", to="aircraft/import", preview=True)
    bern = User.objects.create(username="LSZB")
    Membership.objects.create(user=bern, role="airport", airport_id="LSZB")
    Token(name="Bern's own", role="airport", airport_id="LSZB", owner=bern).issue()
    duty = Duty.objects.create(airport_id="LSZB", reports="quarterly", first_year=2024)
    Contact.objects.create(duty=duty, email="office@example.org")
    Comment.objects.create(log=filled.log, text="Complete?", written_by="staff", is_from_staff=True)
    Guess.objects.create(kind="airport", name="NOWHERE", cause="unknown", decision="dismissed")
    EnteredRow.objects.create(year=1990, nfr_code="1A3ai(i)", cells={"nox_kt": 1})
    Outline.objects.create(name="box.geojson", wkb=shapely.box(5, 45, 11, 48).wkb)
    staff = Caller("staff", "staff")
    submitting.publish(submitting.prepared(2024, "For the tests", staff), staff)
    post("office@example.org", "A subject", ["A text."], "staff")
    secret = Invitation(email="new@example.org", role="reader", language="en-gb").issue()
    return SimpleNamespace(**vars(filled), keys=keys_of(filled), invitation=secret)
