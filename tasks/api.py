from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from access.api import caller
from access.roles import AIRPORT, STAFF
from tabular.files import CODE_PAGES
from tasks import running
from tasks.models import Job
from tasks.uploads import DATE_ORDERS, DECIMAL_MARKS
from web.api import FaultSerializer, error_response
from web.filtering import refuse_unread
from web.paging import NewestFirst


class ListedJobSerializer(serializers.ModelSerializer):
    """A list leaves out `result` and `error`, which can hold a line for every row of a file."""

    class Meta:
        model = Job
        fields = [
            "id",
            "kind",
            "title",
            "status",
            "step",
            "percent",
            "attempt",
            "started_by",
            "created_at",
            "finished_at",
        ]


class JobSerializer(ListedJobSerializer):
    """A job, with its result or its error."""

    result = serializers.DictField()
    error = FaultSerializer(allow_null=True)

    class Meta(ListedJobSerializer.Meta):
        fields = [*ListedJobSerializer.Meta.fields, "result", "error"]


class FileSerializer(serializers.Serializer):
    file = serializers.FileField()
    date_order = serializers.ChoiceField(list(DATE_ORDERS), allow_blank=True, default="")
    decimal_mark = serializers.ChoiceField(list(DECIMAL_MARKS), allow_blank=True, default="")
    encoding = serializers.ChoiceField(list(CODE_PAGES), allow_blank=True, default="")
    sheet = serializers.CharField(
        max_length=255,
        allow_blank=True,
        default="",
        help_text="Read only this sheet, or this file of a ZIP file.",
    )


def accepted(job: Job) -> Response:
    return Response(
        JobSerializer(job).data, 202, headers={"Location": reverse("api:job-detail", args=[job.pk])}
    )


def validated(serializer: type[serializers.Serializer], data: Any) -> dict[str, Any]:
    checked = serializer(data=data)
    checked.is_valid(raise_exception=True)
    refuse_unread(data, list(checked.fields))
    return dict(checked.validated_data)


class Jobs(viewsets.ReadOnlyModelViewSet):
    """Imports and runs. A job has ended when its status is `done`, `failed` or `cancelled`."""

    readers = writers = (STAFF, AIRPORT)
    queryset = Job.objects.filter(parent=None)
    pagination_class = NewestFirst
    filterset_fields = ["status", "kind"]

    def get_queryset(self) -> QuerySet[Job]:
        own = self.queryset.seen_by(caller(self.request))
        return own.defer("result", "error") if self.action == "list" else own

    def get_serializer_class(self) -> type[ListedJobSerializer]:
        return ListedJobSerializer if self.action == "list" else JobSerializer

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Any:
        """Stops a job. Nothing of it is stored."""
        if not running.cancel(self.get_object()):
            return error_response(409, "The job has already ended.")
        return Response(JobSerializer(self.get_object()).data)
