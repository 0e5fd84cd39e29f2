"""A study in the API: its fields, its rows, and its result."""

from typing import Any

from django.db import transaction
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from noise import certifying, site_notes
from noise.acoustics import rating
from noise.models import (
    Certificate,
    FlightTest,
    Overflight,
    Receiver,
    RegisterNoise,
    Room,
    RoomPart,
    Site,
    Source,
)
from noise.models.bases import Row, sentence
from noise.rows import store_rows
from tabular.writing import plain_rows
from web.filtering import refuse_unread


def _figures(*names: str) -> dict[str, Any]:
    return {name: serializers.FloatField(allow_null=True) for name in names}


def _texts() -> Any:
    return serializers.ListField(child=serializers.CharField())


class Strict(serializers.ModelSerializer):
    def to_internal_value(self, data: Any) -> Any:
        values = super().to_internal_value(data)
        refuse_unread(data, [name for name, field in self.fields.items() if not field.read_only])
        return values


def _rows_of(kind: type[Row]) -> Any:
    meta = type("Meta", (), {"model": kind, "exclude": ["id", "study"]})
    serializer: Any = type(f"Noise{kind.__name__}Serializer", (Strict,), {"Meta": meta})
    return serializer(many=True, required=False, max_length=kind.most)


class StudySerializer(Strict):
    @transaction.atomic
    def create(self, validated_data: dict[str, Any]) -> Any:
        kinds: dict[str, Any] = {
            name: field.child.Meta.model  # type: ignore[union-attr]
            for name, field in self.fields.items()
            if isinstance(field, serializers.ListSerializer)
        }
        model: Any = self.Meta.model
        study = model(**{k: v for k, v in validated_data.items() if k not in kinds})
        if faults := {name: sentence(text) for name, text in study.faults()}:
            raise serializers.ValidationError(faults)
        if isinstance(study, Certificate):
            certifying.fill_from_register(study)
        study.save()
        for table, kind in kinds.items():
            given, columns = validated_data.get(table, []), kind.columns(study)
            rows = [kind(**values) for values in given]
            found = [
                (place, name, "this rule does not use it")
                for place, values in enumerate(given)
                for name, value in values.items()
                if name not in columns and value not in (None, "")
            ]
            if found := found or list(kind.faults_among(study, rows)):
                raise serializers.ValidationError(
                    {f"{table}.{n}.{k}": sentence(text) for n, k, text in found}
                )
            store_rows(study, rows)
        return study


class NoiseCertificateSerializer(StudySerializer):
    status = serializers.ChoiceField(["draft", "in force", "superseded"], read_only=True)

    class Meta:
        model = Certificate
        exclude = ["is_issued"]


class RegisterNoiseSerializer(serializers.ModelSerializer):
    class Meta:
        model = RegisterNoise
        fields = "__all__"


class JudgedOverflightSerializer(serializers.Serializer):
    counts = serializers.BooleanField()
    objections = _texts()

    def get_fields(self) -> dict[str, Any]:
        corrections = (f"{name}_correction_db" for name in ("height", "mach", "wind"))
        return super().get_fields() | _figures("measured_db", *corrections, "corrected_db", "tip_mach")


class FlightTestResultSerializer(serializers.Serializer):
    verdict = serializers.ChoiceField(["passed", "failed", "incomplete"])
    lacking = _texts()
    runs = JudgedOverflightSerializer(many=True)

    def get_fields(self) -> dict[str, Any]:
        levels = _figures("level_db", "confidence_db", "margin_db", "mach_slope_db", "reference_mach")
        return (
            super().get_fields() | levels | _figures("reference_height_m", "measured_at_m", "lowest_cruise_m")
        )


class FlightTestSerializer(StudySerializer):
    overflights = _rows_of(Overflight)
    result = FlightTestResultSerializer(read_only=True)

    class Meta:
        model = FlightTest
        fields = "__all__"


class RatedReceiverSerializer(serializers.Serializer):
    receiver = serializers.CharField()
    area = serializers.CharField()
    verdict = serializers.ChoiceField(rating.VERDICTS)

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | _figures(*rating.LEVEL_COLUMNS, "limit_day_db", "limit_night_db")


class PathTermsSerializer(serializers.Serializer):
    def get_fields(self) -> dict[str, Any]:
        names = {name: serializers.CharField() for name in rating.TERM_COLUMNS[:2]}
        return names | _figures(*rating.TERM_COLUMNS[2:])


class ForecastSerializer(serializers.Serializer):
    receivers = RatedReceiverSerializer(many=True)
    terms = PathTermsSerializer(many=True)
    notes = _texts()


class ListedSiteSerializer(StudySerializer):
    class Meta:
        model = Site
        fields = "__all__"


class SiteSerializer(ListedSiteSerializer):
    sources = _rows_of(Source)
    receivers = _rows_of(Receiver)
    result = serializers.SerializerMethodField()

    @extend_schema_field(ForecastSerializer(allow_null=True))
    def get_result(self, site: Site) -> dict[str, Any] | None:
        if not (result := site.result()):
            return None
        sources, receivers = list(site.sources.all()), list(site.receivers.all())
        notes = [
            *site_notes.cautions(sources, receivers),
            *site_notes.assumptions(sources),
            *site_notes.LEFT_OUT,
        ]
        return {"receivers": plain_rows(result.receivers), "terms": plain_rows(result.terms), "notes": notes}


class RoomResultSerializer(serializers.Serializer):
    is_met = serializers.BooleanField()
    shares_pct = serializers.ListField(child=serializers.FloatField())

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | _figures("rw_db", "rw_ctr_db", "margin_db")


class RoomSerializer(StudySerializer):
    parts = _rows_of(RoomPart)
    result = RoomResultSerializer(read_only=True, allow_null=True)

    class Meta:
        model = Room
        fields = "__all__"
