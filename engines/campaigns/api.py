from typing import Any

import django_filters
from django.core.exceptions import ValidationError
from django.db import transaction
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, parsers, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from access.api import caller
from access.roles import STAFF
from engines.campaigns import approval, readings
from engines.campaigns.models import MOST_READINGS, Campaign
from engines.campaigns.uploads import uploaded
from engines.measurement import files, ground_test
from engines.measurement.exhaust import INDICES
from engines.measurement.ground_test import SETTINGS, spread_column
from engines.models import DataSheet
from engines.sheets import FUELS, PISTON
from tasks.api import FileSerializer, validated
from web.filtering import refuse_unread
from web.paging import NewestFirst

FACTS = [field.name for field in Campaign._meta.fields if field.name != "sheet"]
FIGURES = ["fuel_flow_kg_s", *INDICES, "nox_as_no2_g_kg"]


def _figures(*names: str) -> dict[str, Any]:
    return {name: serializers.FloatField(read_only=True, allow_null=True) for name in names}


class ReadingSerializer(serializers.Serializer):
    """The columns of a file of readings, and what is computed from them."""

    number = serializers.IntegerField(read_only=True)
    mode = serializers.ChoiceField(list(SETTINGS))
    excluded_because = serializers.CharField(max_length=200, allow_blank=True, default="")

    def get_fields(self) -> dict[str, Any]:
        """`lambda` cannot be declared as an attribute."""
        given = {
            name: serializers.FloatField(
                required=name in files.NEEDED_GASES, allow_null=name not in files.NEEDED_GASES
            )
            for name in files.READING_NUMBERS
        }
        given["fuel_flow_gal_h"] = serializers.FloatField(required=False, write_only=True)
        return super().get_fields() | given | _figures(*FIGURES, "hc_ndir_g_kg", "share_of_max_pct")

    def to_internal_value(self, data: Any) -> Any:
        row = super().to_internal_value(data)
        refuse_unread(data, files.READING_COLUMNS)
        flows = [size * row[name] for name, size in files.FLOWS.items() if row.get(name) is not None]
        if len(flows) != 1:
            raise serializers.ValidationError({"fuel_flow_l_h": "Give either this or fuel_flow_gal_h."})
        row["fuel_flow_l_h"] = flows[0]
        if faults := readings.reading_from(Campaign(), row).faults():
            raise serializers.ValidationError(faults)
        return row


class StatisticsSerializer(serializers.Serializer):
    mode = serializers.ChoiceField(list(SETTINGS))
    readings = serializers.IntegerField()

    def get_fields(self) -> dict[str, Any]:
        spreads = [spread_column(index, name) for index in INDICES for name in ("sd", "se", "ci90")]
        return super().get_fields() | _figures(*FIGURES, "lambda", *spreads)


class TargetSerializer(serializers.Serializer):
    mode = serializers.ChoiceField(list(SETTINGS))
    target_pct = serializers.IntegerField(allow_null=True)
    least_pct = serializers.IntegerField()
    target_l_h = serializers.FloatField(allow_null=True)
    least_l_h = serializers.FloatField(allow_null=True)


class FindingSerializer(serializers.Serializer):
    message = serializers.CharField()
    fails = serializers.BooleanField()
    mode = serializers.CharField(allow_blank=True)
    reading = serializers.IntegerField(allow_null=True)


class ListedCampaignSerializer(serializers.ModelSerializer):
    engine = serializers.CharField(source="sheet.uid", max_length=40, help_text="A piston engine's UID.")
    fuel = serializers.ChoiceField(FUELS, source="fuel_id")
    versions = serializers.SerializerMethodField(
        help_text="The data sheet's versions that use this campaign. A draft campaign has none."
    )

    class Meta:
        model = Campaign
        fields = ["engine", "versions", *FACTS]

    @extend_schema_field(serializers.ListField(child=serializers.IntegerField()))
    def get_versions(self, campaign: Campaign) -> list[int]:
        return sorted(version.number for version in campaign.versions.all())


class NewCampaignSerializer(ListedCampaignSerializer):
    readings = serializers.ListField(child=ReadingSerializer(), max_length=MOST_READINGS, required=False)

    class Meta(ListedCampaignSerializer.Meta):
        fields = [*ListedCampaignSerializer.Meta.fields, "readings"]


class ResultsSerializer(serializers.Serializer):
    passes = serializers.BooleanField()
    findings = FindingSerializer(many=True)
    plan = TargetSerializer(many=True)
    readings = ReadingSerializer(many=True)
    modes = StatisticsSerializer(many=True)
    warnings = serializers.ListField(
        child=serializers.CharField(), help_text="Warnings about the file that was just imported."
    )


class CampaignSerializer(ListedCampaignSerializer, ResultsSerializer):
    class Meta(ListedCampaignSerializer.Meta):
        fields = [*ListedCampaignSerializer.Meta.fields, *ResultsSerializer().fields]


class MoreReadingsSerializer(serializers.Serializer):
    readings = serializers.ListField(child=ReadingSerializer(), min_length=1, max_length=MOST_READINGS)


class ReadingsFileSerializer(FileSerializer):
    date_order = None  # type: ignore[assignment]
    replace = serializers.BooleanField(default=False)


class InclusionSerializer(serializers.Serializer):
    reading = serializers.IntegerField(min_value=1, max_value=MOST_READINGS)


class ExclusionSerializer(InclusionSerializer):
    reason = serializers.CharField(max_length=200)


class ApprovalSerializer(serializers.Serializer):
    pool_with = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=2**31), max_length=100, default=list
    )


class CampaignFilter(django_filters.FilterSet):
    engine = django_filters.CharFilter("sheet__uid")


def _answer(number: int, status: int = 200, warnings: Any = ()) -> Response:
    campaign = Campaign.objects.get(pk=number)
    evaluation = readings.evaluation_of(campaign)
    results = {
        "passes": evaluation.passes,
        "findings": evaluation.findings,
        "plan": readings.records(ground_test.plan(evaluation.readings, campaign.setup)),
        "readings": readings.records(evaluation.readings),
        "modes": readings.records(ground_test.statistics(evaluation.readings)),
        "warnings": warnings,
    }
    return Response(ListedCampaignSerializer(campaign).data | ResultsSerializer(results).data, status)


class Campaigns(mixins.ListModelMixin, viewsets.GenericViewSet):
    """Ground tests of piston engines, for staff. Every post is answered with the whole campaign."""

    readers = writers = (STAFF,)
    queryset = Campaign.objects.select_related("sheet").prefetch_related("versions")
    serializer_class = ListedCampaignSerializer
    pagination_class = NewestFirst
    filterset_class = CampaignFilter

    @extend_schema(responses=CampaignSerializer)
    def retrieve(self, request: Request, pk: str) -> Response:
        return _answer(self.get_object().pk)

    @extend_schema(request=NewCampaignSerializer, responses={201: CampaignSerializer})
    def create(self, request: Request) -> Response:
        """Starts a campaign, with or without readings."""
        facts = validated(NewCampaignSerializer, request.data)
        rows, uid = facts.pop("readings", []), facts.pop("sheet")["uid"]
        if not (sheet := DataSheet.objects.filter(uid=uid, kind=PISTON).first()):
            raise serializers.ValidationError({"engine": "No aeroplane's piston engine has this UID."})
        campaign = Campaign(sheet=sheet, **facts)
        try:
            campaign.clean()
        except ValidationError as error:
            raise serializers.ValidationError(error.message_dict) from error
        with transaction.atomic():
            campaign.save()
            readings.add_readings(campaign, rows)
        return _answer(campaign.pk, 201)

    @extend_schema(request=MoreReadingsSerializer, responses=CampaignSerializer)
    @action(detail=True, methods=["post"], url_path="readings")
    def add_readings(self, request: Request, pk: str) -> Response:
        """Adds readings."""
        campaign = self.get_object()
        readings.add_readings(campaign, validated(MoreReadingsSerializer, request.data)["readings"])
        return _answer(campaign.pk)

    @extend_schema(request=ReadingsFileSerializer, responses=CampaignSerializer)
    @action(detail=True, methods=["post"], url_path="import", parser_classes=[parsers.MultiPartParser])
    def import_file(self, request: Request, pk: str) -> Response:
        """Adds the readings of a file that are not there yet, or replaces all."""
        campaign, fields = self.get_object(), validated(ReadingsFileSerializer, request.data)
        _, warnings = readings.import_readings(campaign, *uploaded(fields), fields["replace"])
        return _answer(campaign.pk, warnings=warnings)

    @extend_schema(request=ExclusionSerializer, responses=CampaignSerializer)
    @action(detail=True, methods=["post"])
    def exclude(self, request: Request, pk: str) -> Response:
        """Leaves a reading out of the statistics and the checks."""
        campaign, fields = self.get_object(), validated(ExclusionSerializer, request.data)
        readings.exclude_reading(campaign, fields["reading"], fields["reason"])
        return _answer(campaign.pk)

    @extend_schema(request=InclusionSerializer, responses=CampaignSerializer)
    @action(detail=True, methods=["post"])
    def include(self, request: Request, pk: str) -> Response:
        """Lets an excluded reading count again."""
        campaign = self.get_object()
        readings.exclude_reading(campaign, validated(InclusionSerializer, request.data)["reading"], "")
        return _answer(campaign.pk)

    @extend_schema(request=ApprovalSerializer, responses=CampaignSerializer)
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, pk: str) -> Response:
        """Makes the next version of the engine's data sheet from this campaign, and those in `pool_with`."""
        campaign, others = self.get_object(), validated(ApprovalSerializer, request.data)["pool_with"]
        approval.approve([campaign.pk, *others], caller(request).name)
        return _answer(campaign.pk)
