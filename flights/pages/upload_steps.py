"""The steps that uploads of logs and of registers share: each choice queues the upload's next job."""

from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from access.guard import signed_in
from tasks.models import Job, Upload
from tasks.queueing import enqueue
from web.pages import own_url


def awaits_choice(job: Job) -> bool:
    return job.is_finished and Upload.objects.filter(jobs=job, compressed__isnull=False).exists()


@dataclass(frozen=True)
class UploadSteps:
    verbs: dict[str, str]  # for the title of each kind of job
    route: str  # of the upload's page

    def latest_job(self, request: HttpRequest, number: int) -> Job:
        own = Job.objects.seen_by(signed_in(request)).filter(upload=number, kind__in=list(self.verbs))
        return get_object_or_404(own, pk=own.values("pk")[:1])

    def go_on(self, request: HttpRequest, number: int, kind: str, **answers: Any) -> HttpResponse:
        """Queues the upload's next job, once however often the button is clicked."""
        with transaction.atomic():
            name = Upload.objects.select_for_update(no_key=True).values_list("name", flat=True).get(pk=number)
            if awaits_choice(job := self.latest_job(request, number)):
                title = f"{self.verbs[kind]} {name}"
                by = signed_in(request).name
                enqueue(kind, title, by, job.audience, upload_id=number, arguments=job.arguments | answers)
        return redirect(own_url(request, self.route, number))
