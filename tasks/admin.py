from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from tasks.models import Job, Worker
from web.admin_bases import LongListAdmin, ReadOnlyAdmin


@admin.register(Job)
class JobAdmin(LongListAdmin):
    list_display = ["id", "title", "status", "step", "attempt", "started_by", "created_at", "finished_at"]
    list_display_links = ["id", "title"]
    list_filter = ["status"]
    search_fields = ["title", "started_by"]
    when_empty = "Imports and runs are listed here from the moment they are queued."

    def get_queryset(self, request: HttpRequest) -> QuerySet[Job]:
        return Job.objects.filter(parent=None).defer("result", "error")

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        job = self.get_object(request, object_id)
        return redirect("staff:job", job.pk) if job else redirect("admin:tasks_job_changelist")


@admin.register(Worker)
class WorkerAdmin(ReadOnlyAdmin):
    list_display = ["name", "seen_at"]
    when_empty = "Jobs wait until a worker is started with the command skyledger worker."
