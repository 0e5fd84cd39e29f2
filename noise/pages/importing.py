"""Imports a study's rows from a file."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from engines.campaigns.uploads import FILE_HELP, uploaded
from noise.models import Overflight, Source
from noise.models.bases import Row
from noise.rows import import_rows
from tabular.errors import Refusal, without_flags
from tasks.uploads import FileForm
from web.pages import download, page

HINTS: dict[type[Row], str] = {
    Source: "A point source needs x_m, y_m and lwa_db. An area source needs outline, as x y; x y; x y, and "
    "lwa_m2_db. z_m is the source's own height above sea level, and height_m that above the ground.",
    Overflight: "Write yes or no for precipitation. A text in excluded_because leaves the row out.",
}


class RowsForm(FileForm):
    date_order = None  # type: ignore[assignment]


def _introduction(kind: Any, study: Any) -> list[str]:
    columns, needed, nouns = kind.columns(study), kind.needed(study), kind._meta.verbose_name_plural
    others = [name for name in columns if name not in needed]
    choices = [
        f"{field.name} is one of {', '.join(str(code) for code, _ in field.choices)}."
        for field in kind._meta.fields
        if field.choices and field.name in columns
    ]
    stored = kind.objects.filter(study=study).count()
    paragraphs = [
        f"One row for each {kind._meta.verbose_name}, with the columns {', '.join(needed)}."
        + f" It may also have {', '.join(others)}." * bool(others),
        " ".join([HINTS.get(kind, ""), *choices]).strip(),
        f"The file replaces the present {nouns} ({stored}). " * bool(stored)
        + "The whole file is imported, or none of it.",
    ]
    return [text for text in paragraphs if text]


def import_file(request: HttpRequest, number: int, kind: Any) -> HttpResponse:
    study = get_object_or_404(kind.study.field.related_model, pk=number)
    nouns = kind._meta.verbose_name_plural
    if "template" in request.GET:
        header = ",".join(kind.columns(study))
        return download(HttpResponse(f"{header}\n", content_type="text/csv; charset=utf-8"), f"{nouns}.csv")
    form = RowsForm(request.POST, request.FILES) if request.method == "POST" else RowsForm()
    form.fields["file"].help_text = FILE_HELP
    if form.is_valid():
        try:
            done, warnings = import_rows(kind, study, *uploaded(form.cleaned_data))
        except Refusal as refusal:
            for line in without_flags(str(refusal)).splitlines():
                form.add_error(None, line.strip())
        else:
            messages.success(request, done)
            for warning in warnings:
                messages.warning(request, warning)
            return redirect(study.page_url)
    context = {
        "form": form,
        "introduction": _introduction(kind, study),
        "links": {"Download a template": "?template", "Back": study.page_url},
    }
    return page(request, "web/form.html", f"Import {nouns}: {study}", submit="Import", **context)
