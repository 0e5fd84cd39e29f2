"""Starting a run."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from access.guard import signed_in
from flights.models.logs import logged_years
from inventory import jobs
from inventory.models import MethodSettings
from inventory.options import OF_RUNS
from web.pages import page


@require_http_methods(["GET", "POST"])
def start_run(request: HttpRequest) -> HttpResponse:
    if not (years := logged_years()):
        return page(
            request,
            "web/message.html",
            "Start a run",
            message="A run needs a movement log. Upload one first.",
        )
    options = forms.modelform_factory(MethodSettings, fields=list(OF_RUNS))
    initial = vars(MethodSettings.current()) | {
        name: request.GET[name] for name in ("year", "fill_gaps") if name in request.GET
    }
    form = options(request.POST if request.method == "POST" else None, initial=initial)
    form.fields = {
        "year": forms.TypedChoiceField(coerce=int, choices=[(year, year) for year in years])
    } | form.fields
    if form.is_valid():
        return redirect("staff:job", jobs.start_run(by=signed_in(request), **form.cleaned_data).pk)
    return page(
        request,
        "web/form.html",
        "Start a run",
        form=form,
        introduction=[
            "A run computes a year from the logs and the reference data as they are now, and keeps a copy "
            "of the reference data that it used."
        ],
        submit="Start the run",
        links={"Check which logs are missing": reverse("staff:completeness")},
    )
