"""The queue and its jobs, for Prometheus. All is read from the database, so all web servers agree."""

import datetime as dt
import secrets
from collections.abc import Iterator

from django.conf import settings
from django.db.models import Count, F, Min, Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric, SummaryMetricFamily
from prometheus_client.registry import Collector

from tasks.models import Job
from tasks.sweeping import live_workers


class JobCollector(Collector):
    def collect(self) -> Iterator[Metric]:
        jobs = Job.objects.order_by()
        yield GaugeMetricFamily("skyledger_workers", "Workers that are alive.", live_workers().count())

        oldest = jobs.filter(status=Job.Status.QUEUED).aggregate(at=Min("created_at"))["at"]
        age = timezone.now() - oldest if oldest else dt.timedelta()
        yield GaugeMetricFamily(
            "skyledger_queue_age_seconds", "Of the oldest queued job.", age.total_seconds()
        )

        counts = GaugeMetricFamily("skyledger_jobs", "Jobs by kind and status.", labels=["kind", "status"])
        for kind, status, count in jobs.values_list("kind", "status").annotate(Count("pk")):
            counts.add_metric([kind, status], count)
        yield counts

        times = SummaryMetricFamily(
            "skyledger_job_seconds", "From being asked for to being done.", labels=["kind"]
        )
        done = jobs.filter(status=Job.Status.DONE, finished_at__isnull=False).values_list("kind")
        for kind, count, total in done.annotate(Count("pk"), total=Sum(F("finished_at") - F("created_at"))):
            times.add_metric([kind], count, total.total_seconds())
        yield times


@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        raise Http404
    given = request.headers.get("Authorization", "")
    if not secrets.compare_digest(given.encode(), f"Bearer {settings.METRICS_TOKEN}".encode()):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    registry = CollectorRegistry()
    registry.register(JobCollector())
    return HttpResponse(generate_latest(registry), CONTENT_TYPE_LATEST)
