"""A run's reports and its record, as files."""

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_safe

from access.guard import signed_in
from inventory.models import Run
from reports.downloads import report_response
from reports.formats import formats_of
from tabular.errors import Refusal
from tasks.models import Job
from web.pages import download, page


@require_safe
def report(request: HttpRequest, number: int, name: str, ending: str) -> HttpResponseBase:
    caller = signed_in(request)
    run = get_object_or_404(Run.of_every_kind.seen_by(caller), pk=number)
    if ending not in formats_of(name):
        raise Http404
    try:
        answer = report_response(run, name, ending, caller)
        return redirect("staff:job", answer.pk) if isinstance(answer, Job) else answer
    except Refusal as refusal:
        return page(request, "web/message.html", "This report cannot be made", message=str(refusal))


@require_safe
def record(request: HttpRequest, number: int) -> HttpResponse:
    content = get_object_or_404(Run, pk=number).record.content
    return download(HttpResponse(content, content_type="application/json"), f"record-run-{number}.json")
