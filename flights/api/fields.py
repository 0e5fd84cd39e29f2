"""What the requests about logs and registers have in common."""

from typing import Any

import msgspec
from django.db.models import QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import parsers, serializers

from flights import terms
from flights.models.withdrawals import LONGEST_REASON

JSON_OR_FORM = [parsers.JSONParser, parsers.FormParser, parsers.MultiPartParser]


def by_registration(queryset: QuerySet, name: str, value: str) -> QuerySet:
    return queryset.filter(registration=terms.registration_key(value))


@extend_schema_field(OpenApiTypes.STR)
class PairsField(serializers.CharField):
    """A JSON object of texts, within a form."""

    def to_internal_value(self, data: Any) -> Any:
        try:
            pairs = msgspec.json.decode(super().to_internal_value(data), type=dict[str, str])
        except msgspec.DecodeError:
            raise serializers.ValidationError('Give a JSON object of texts, such as {"a": "b"}.') from None
        if not "".join([*pairs, *pairs.values()]).isprintable():
            raise serializers.ValidationError("Control characters are not allowed.")
        return pairs


class ReasonSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=LONGEST_REASON, help_text="What was wrong.")
