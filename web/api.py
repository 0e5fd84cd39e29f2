"""What every API view shares, above all one shape for errors."""

from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, SuspiciousOperation
from django.http import JsonResponse
from django.http.multipartparser import MultiPartParserError
from drf_spectacular.openapi import AutoSchema
from rest_framework import exceptions, negotiation, serializers, views

from tabular.errors import Refusal

CODES = {
    400: "invalid",
    401: "not_authenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    406: "not_acceptable",
    409: "conflict",
    413: "too_large",
    415: "unsupported_media_type",
    500: "server_error",
}


class AnyAccept(negotiation.DefaultContentNegotiation):
    """For a view that answers with a file, whose format the address alone decides."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


def rows_of(serializer: serializers.Serializer) -> list[Any]:
    """The whole page that a row is on, so that one query can serve it all."""
    return list(serializer.parent.instance or ()) if serializer.parent else [serializer.instance]


class ProblemSerializer(serializers.Serializer):
    sheet = serializers.CharField(required=False, help_text="Its sheet or file, if there are several.")
    line = serializers.IntegerField(allow_null=True)
    column = serializers.CharField(allow_blank=True)
    value = serializers.CharField(allow_blank=True)
    reason = serializers.CharField()


class MonthChangeSerializer(serializers.Serializer):
    month = serializers.CharField(help_text="Such as 2024-06.")
    rows_lost = serializers.IntegerField()
    rows_gained = serializers.IntegerField()


class FaultSerializer(serializers.Serializer):
    code = serializers.CharField()
    message = serializers.CharField()
    problems = ProblemSerializer(many=True)
    replacement = MonthChangeSerializer(
        many=True, required=False, help_text="With the code `overlap`: what replacing would change."
    )
    loses_much = serializers.BooleanField(required=False, help_text="With the code `overlap`.")


class ErrorSerializer(serializers.Serializer):
    error = FaultSerializer()


class Schema(AutoSchema):
    """Documents the error shape on every operation."""

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        schema = {"schema": self.resolve_serializer(ErrorSerializer, direction).ref}
        error = {"description": "An error", "content": {"application/json": schema}}
        return super()._get_response_bodies(direction) | {"4XX": error}


def error_response(status: int, message: str, problems: Any = (), code: str = "") -> JsonResponse:
    error = {"code": code or CODES.get(status, "error"), "message": message, "problems": list(problems)}
    return JsonResponse({"error": error}, status=status)


def handle_error(error: Exception, context: dict[str, Any]) -> Any:
    """Errors are JSON whatever format was asked for."""
    if isinstance(error, Refusal):
        return JsonResponse({"error": error.for_the_web()}, status=403 if error.code == CODES[403] else 400)
    if isinstance(error, RequestDataTooBig):
        largest_mb = (settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0) / 10**6
        return error_response(413, f"A request may have {largest_mb:.1f} MB at most, not counting its file.")
    if isinstance(error, SuspiciousOperation | MultiPartParserError | RecursionError):
        return error_response(400, "The request is malformed.")
    if (response := views.exception_handler(error, context)) is None:
        return None
    if isinstance(error, exceptions.ValidationError):
        faults = list(_problems(error.detail, ""))
        message = " ".join(
            f"{fault['column']}: {fault['reason']}".removeprefix(": ") for fault in faults[:10]
        )
        return error_response(400, message, faults)
    answer = error_response(response.status_code, str(response.data["detail"]))
    if challenge := response.get("WWW-Authenticate"):
        answer["WWW-Authenticate"] = challenge
    return answer


def _problems(detail: Any, path: str) -> Iterator[dict[str, Any]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _problems(inner, path if name == "non_field_errors" else f"{path}.{name}".lstrip("."))
    elif isinstance(detail, list):
        for number, inner in enumerate(detail):
            yield from _problems(inner, path if isinstance(inner, str) else f"{path}.{number}")
    else:
        yield {"line": None, "column": path, "value": "", "reason": str(detail)}
