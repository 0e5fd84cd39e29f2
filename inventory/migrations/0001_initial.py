import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("flights", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="MethodSettings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "separate_circuits",
                    models.BooleanField(
                        default=False,
                        help_text="A piston circuit is a short cycle with no taxi; other piston flights take the full one.",
                    ),
                ),
                (
                    "full_throttle_climb",
                    models.BooleanField(
                        default=False,
                        help_text="Piston engines up to 200 hp climb on their take-off figures.",
                        verbose_name="full-throttle climb",
                    ),
                ),
                (
                    "detour_km",
                    models.FloatField(
                        default=95,
                        help_text="Assumed.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="jet detour, km",
                    ),
                ),
                (
                    "detour_limit_percent",
                    models.FloatField(
                        default=30,
                        help_text="Assumed.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="largest jet detour, % of the great circle",
                    ),
                ),
                (
                    "time_detour_percent",
                    models.FloatField(
                        default=10,
                        help_text="Assumed.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="detour where time comes from distance, %",
                    ),
                ),
                (
                    "local_cruise_min",
                    models.FloatField(
                        default=20,
                        help_text="FOCA 2007, section 2.1.2, note 2.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(600),
                        ],
                        verbose_name="cruise of an untimed local flight, min",
                    ),
                ),
                (
                    "turbine_soot_mg_kg",
                    models.FloatField(
                        default=50,
                        help_text="Assumed.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="soot of a turbine that has no figure, mg/kg",
                    ),
                ),
                (
                    "jet_from_km",
                    models.FloatField(
                        default=400,
                        help_text="Assumed. On a shorter stage it is a piston aircraft, unless the log is one of airlines.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="an unknown aircraft is a jet from, km",
                    ),
                ),
                (
                    "light_range_km",
                    models.FloatField(
                        default=1500,
                        help_text="Assumed. It applies unless the logged time shows a light aircraft's speed.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="a light aircraft is implausible from, km",
                    ),
                ),
            ],
            options={
                "verbose_name": "method settings",
                "verbose_name_plural": "method settings",
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1950),
                            django.core.validators.MaxValueValidator(2100),
                        ]
                    ),
                ),
                ("airport", models.CharField(blank=True, max_length=8)),
                ("is_complete", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("started_by", models.CharField(max_length=200)),
                (
                    "edits_seen",
                    models.BigIntegerField(help_text="How many edits the reference data had had by then."),
                ),
                ("versions", models.JSONField(default=dict)),
                ("warnings", models.JSONField(default=list)),
                ("logs", models.ManyToManyField(related_name="runs", to="flights.log")),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="CruiseTable",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=20)),
                ("version", models.CharField(max_length=100)),
                ("content", models.TextField()),
                ("built_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "ordering": ["name", "version"],
                "constraints": [models.UniqueConstraint(fields=("name", "version"), name="each_table_once")],
            },
        ),
        migrations.CreateModel(
            name="RunRecord",
            fields=[
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="record",
                        serialize=False,
                        to="inventory.run",
                    ),
                ),
                ("content", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="Doubt",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=12)),
                ("name", models.CharField(max_length=200)),
                ("cause", models.CharField(max_length=20)),
                ("aircraft_type", models.CharField(max_length=40)),
                ("engine", models.TextField()),
                ("count", models.BigIntegerField()),
                ("fuel_kg", models.FloatField()),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="doubts", to="inventory.run"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Result",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.SmallIntegerField()),
                (
                    "view",
                    models.CharField(
                        choices=[("stage", "National, by stage"), ("place", "Airport, by place")],
                        max_length=5,
                    ),
                ),
                ("airport", models.CharField(max_length=40)),
                ("scope", models.CharField(max_length=15)),
                ("movement", models.CharField(max_length=10)),
                ("phase", models.CharField(max_length=6)),
                ("mode", models.CharField(max_length=10)),
                ("fuel", models.CharField(max_length=12)),
                ("aircraft_class", models.CharField(max_length=20)),
                ("aircraft_type", models.CharField(max_length=40)),
                ("engine", models.TextField()),
                (
                    "basis",
                    models.CharField(
                        choices=[
                            ("logged", "logged"),
                            ("register", "register"),
                            ("type", "type"),
                            ("similar", "similar"),
                            ("class", "class"),
                            ("unpowered", "unpowered"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "cruise_basis",
                    models.CharField(
                        choices=[
                            ("modelled", "modelled"),
                            ("similar", "similar"),
                            ("assumed", "assumed"),
                            ("none", "none"),
                        ],
                        max_length=10,
                    ),
                ),
                ("assumed", models.IntegerField()),
                ("count", models.BigIntegerField()),
                ("fuel_kg", models.FloatField(verbose_name="fuel, kg")),
                ("co2_kg", models.FloatField(verbose_name="CO₂, kg")),
                ("h2o_kg", models.FloatField(verbose_name="H₂O, kg")),
                ("so2_kg", models.FloatField(verbose_name="SO₂, kg")),
                ("nox_kg", models.FloatField(verbose_name="NOx, kg")),
                ("co_kg", models.FloatField(verbose_name="CO, kg")),
                ("hc_kg", models.FloatField(verbose_name="HC, kg")),
                ("soot_kg", models.FloatField(verbose_name="soot, kg")),
                ("lead_kg", models.FloatField(verbose_name="lead, kg")),
                (
                    "run",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="results",
                        to="inventory.run",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["run", "view", "airport"], name="results_of_a_run")],
            },
        ),
    ]
