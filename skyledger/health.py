"""Whether the database and the queue work. Anyone may ask, so the answer names nothing."""

from typing import Any

from django.conf import settings
from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe
from redis import RedisError

from tasks.models import Job
from tasks.redis_server import client
from tasks.sweeping import live_workers


@require_safe
def health(request: HttpRequest) -> JsonResponse:
    queue: dict[str, Any] = {"kind": "redis" if settings.REDIS_URL else "embedded", "status": "ok"}
    try:
        queue |= {
            "workers": live_workers().count(),
            "waiting": Job.objects.filter(status=Job.Status.QUEUED).count(),
        }
        database = "ok"
    except Error:
        database = "down"
    if settings.REDIS_URL:
        try:
            with client(settings.REDIS_URL) as redis:
                redis.ping()
        except RedisError:
            queue["status"] = "down"
    down = "down" in (database, queue["status"])
    status = "down" if down else "ok" if queue["workers"] else "degraded"
    return JsonResponse({"status": status, "database": database, "queue": queue}, status=503 if down else 200)
