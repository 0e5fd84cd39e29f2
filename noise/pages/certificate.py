"""A certificate as it is printed, and its issue."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from access.guard import signed_in
from noise import certifying
from noise.models import Certificate, NoiseSettings
from noise.models.certificates import LEVELS
from noise.pages.parts import Drawn, form_url, shown
from tabular.errors import Refusal
from web.layout import Buttons, Notice
from web.pages import page
from web.parts import Cell, Table

# The form's number, German and English label, and its width in thirtieths.
FORM = {
    "marks": (4, "Staatszugehörigkeits- und Eintragungszeichen", "Nationality and registration marks", 9),
    "aircraft": (5, "Hersteller und Herstellerbezeichnung", "Manufacturer and designation of aircraft", 13),
    "serial_number": (6, "Seriennummer", "Aircraft serial number", 8),
    "engine": (7, "Motor", "Engine", 15),
    "propeller": (8, "Propeller", "Propeller", 15),
    "mtom_kg": (9, "Höchstzulässige Startmasse (kg)", "Maximum take-off mass (kg)", 10),
    "mlm_kg": (10, "Höchstzulässige Landemasse (kg)", "Maximum landing mass (kg)", 10),
    "standard": (11, "Lärmzertifizierungsvorschrift", "Noise certification standard", 10),
    "modifications": (12, "Änderungen zur Einhaltung der Vorschrift", "Modifications made to comply", 30),
    "lateral_db": (13, "Seitlicher Lärmpegel / bei voller Leistung", "Lateral / full-power noise level", 6),
    "approach_db": (14, "Landeanflug-Lärmpegel", "Approach noise level", 6),
    "flyover_db": (15, "Start-Überfluglärmpegel", "Flyover noise level", 6),
    "overflight_db": (16, "Überflug-Lärmpegel", "Overflight noise level", 6),
    "takeoff_db": (17, "Start-Lärmpegel", "Take-off noise level", 6),
    "remarks": (None, "Bemerkungen", "Remarks", 30),
}


def _form(certificate: Certificate) -> Drawn:
    def text(name: str) -> str:
        value = getattr(certificate, name)
        return f"{value:.1f} {certificate.unit}" if value and name in LEVELS else shown(certificate, name)

    if not certificate.is_issued:
        vars(certificate).update(NoiseSettings.current().for_certificates(certificate.basis))
    boxes = [(*box, text(name)) for name, box in FORM.items()]
    return Drawn("certificate", {"certificate": certificate, "boxes": boxes})


def _history(certificate: Certificate) -> Table:
    rows = [
        [Cell(each.number or each.pk, each.page_url), each.issued_on.isoformat(), each.status, each.issued_by]
        for each in Certificate.objects.filter(registration=certificate.registration)
    ]
    return Table(
        f"Certificates of {certificate.marks}", ["Number", "Date", "Status", "Issued by"], rows, (), 4
    )


def _controls(certificate: Certificate) -> tuple[list[Any], dict[str, str]]:
    """Parts, and the texts of the buttons that post, by their names."""
    links = {"Flight test": certificate.test.page_url} if certificate.test else {}
    if certificate.is_issued:
        actions = {"supersede": "Supersede with a new draft"} if certificate.status == "in force" else {}
        return [Buttons(links, can_print=True)], actions
    links |= {
        "Edit": form_url(certificate),
        "Noise settings": reverse("admin:noise_noisesettings_changelist"),
    }
    if obstacles := [Notice(text, "warning") for text in certifying.obstacles(certificate)]:
        return [
            Buttons(links, "Edit", can_print=True),
            Notice("This draft is not ready to be issued."),
            *obstacles,
        ], {}
    earlier = certifying.in_force(certificate)
    text = (
        "This is a draft. Once it is issued, it can no longer change."
        + f" It will supersede: {earlier}." * bool(earlier)
    )
    return [Buttons(links, "Issue", can_print=True), Notice(text)], {"issue": "Issue"}


def show(request: HttpRequest, number: int) -> HttpResponse:
    certificate = get_object_or_404(Certificate, pk=number)
    if "supersede" in request.POST:
        return redirect(form_url(certifying.successor_of(certificate)))
    if "issue" in request.POST:
        try:
            messages.success(request, f"{certifying.issue(number, signed_in(request).name)} is issued.")
        except Refusal as refusal:
            messages.error(request, str(refusal))
        return redirect(certificate.page_url)
    controls, actions = _controls(certificate)
    context = {"controls": controls, "actions": actions, "history": _history(certificate)}
    return page(request, "noise/certificate_page.html", str(certificate), form=_form(certificate), **context)
