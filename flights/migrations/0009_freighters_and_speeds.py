import csv
from pathlib import Path

import django.core.validators
from django.apps.registry import Apps
from django.db import migrations, models

NEW_COLUMNS = ("cruise_speed_kmh", "winglet_saving_percent")


def fill_new_columns(apps: Apps, schema_editor: object) -> None:
    """`skyledger init` leaves a type alone once staff have edited it, but nobody has edited these columns."""
    types = apps.get_model("flights", "AircraftType").objects
    if not types.exists():
        return
    with (Path(__file__).parents[1] / "data" / "aircraft_types.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if values := {name: float(row[name]) for name in NEW_COLUMNS if row[name]}:
                types.filter(designator=row["designator"], aircraft_class=row["aircraft_class"]).update(
                    **values
                )


class Migration(migrations.Migration):
    dependencies = [
        ("flights", "0008_sheets_of_a_log"),
    ]

    operations = [
        migrations.AddField(
            model_name="log",
            name="has_block_times",
            field=models.BooleanField(default=False, verbose_name="flight times include taxiing"),
        ),
        migrations.AddField(
            model_name="aircrafttype",
            name="cruise_speed_kmh",
            field=models.FloatField(
                blank=True,
                help_text="Assumed. It gives the flight time where none is logged. If it is empty, the stand-in's speed is used, or else the class's. A jet airliner takes its speed from its cruise table.",
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(50),
                    django.core.validators.MaxValueValidator(1000),
                ],
                verbose_name="cruising speed, km/h",
            ),
        ),
        migrations.AddField(
            model_name="aircrafttype",
            name="winglet_saving_percent",
            field=models.FloatField(
                blank=True,
                help_text="Assumed. It is taken off the cruise fuel. Give it only if the cruise model has none.",
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(20),
                ],
                verbose_name="saving by winglets, %",
            ),
        ),
        migrations.AddField(
            model_name="movement",
            name="freighter",
            field=models.CharField(
                default="", help_text="Yes, no, or empty if the log does not say.", max_length=3
            ),
        ),
        migrations.AddField(
            model_name="registerentry",
            name="freighter",
            field=models.BooleanField(
                blank=True,
                help_text="Whether it carries only freight. What a log says comes first.",
                null=True,
            ),
        ),
        migrations.AlterField(
            model_name="aircraftclass",
            name="speed_kmh",
            field=models.FloatField(
                help_text="Used to work out the flight time where none is logged, and the type has no speed.",
                validators=[
                    django.core.validators.MinValueValidator(50),
                    django.core.validators.MaxValueValidator(1000),
                ],
                verbose_name="assumed speed, km/h",
            ),
        ),
        migrations.RunPython(fill_new_columns, migrations.RunPython.noop),
    ]
