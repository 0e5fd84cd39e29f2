import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="DataSheet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("bundled", "Comes with Skyledger"),
                            ("imported", "Imported"),
                            ("staff", "Entered or edited by staff"),
                        ],
                        default="staff",
                        editable=False,
                        max_length=8,
                    ),
                ),
                (
                    "uid",
                    models.CharField(
                        max_length=40,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9][A-Za-z0-9._/-]*\\Z",
                                "Use letters, digits and hyphens, with no spaces.",
                            )
                        ],
                        verbose_name="UID",
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "other_names",
                    models.CharField(
                        blank=True,
                        help_text="Separated by commas. An engine whose name starts with one of them takes this sheet.",
                        max_length=200,
                    ),
                ),
                ("manufacturer", models.CharField(blank=True, max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("jet", "Jet"),
                            ("turboprop", "Turboprop"),
                            ("piston", "Piston"),
                            ("turboshaft", "Helicopter turboshaft"),
                            ("helicopter_piston", "Helicopter piston"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "rated_thrust_kn",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="rated thrust, kN",
                    ),
                ),
                (
                    "rated_power_hp",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="rated power, hp",
                    ),
                ),
                (
                    "combustion",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("carburettor", "Four-stroke, carburettor"),
                            ("injected", "Four-stroke, injected"),
                            ("turbocharged", "Four-stroke, turbocharged"),
                            ("two_stroke", "Two-stroke"),
                            ("diesel", "Diesel"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "cooling",
                    models.CharField(
                        blank=True, choices=[("air", "Air"), ("liquid", "Liquid")], max_length=10
                    ),
                ),
                (
                    "design_year",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1900),
                            django.core.validators.MaxValueValidator(2100),
                        ],
                    ),
                ),
                ("combustor", models.CharField(blank=True, max_length=200)),
                (
                    "superseded_by",
                    models.CharField(
                        blank=True,
                        help_text="A UID. Names then lead to that sheet; this UID still leads here.",
                        max_length=40,
                    ),
                ),
                ("soot_source", models.CharField(blank=True, max_length=200)),
                ("source", models.CharField(blank=True, max_length=200)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
            ],
            options={
                "ordering": ["name", "uid"],
            },
        ),
        migrations.CreateModel(
            name="Fuel",
            fields=[
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("bundled", "Comes with Skyledger"),
                            ("imported", "Imported"),
                            ("staff", "Entered or edited by staff"),
                        ],
                        default="staff",
                        editable=False,
                        max_length=8,
                    ),
                ),
                ("code", models.CharField(max_length=12, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=60)),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="EngineAlias",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("bundled", "Comes with Skyledger"),
                            ("imported", "Imported"),
                            ("staff", "Entered or edited by staff"),
                        ],
                        default="staff",
                        editable=False,
                        max_length=8,
                    ),
                ),
                ("name", models.CharField(max_length=200, unique=True)),
                (
                    "sheet",
                    models.ForeignKey(
                        blank=True,
                        help_text="Leave empty for an electric motor.",
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="aliases",
                        to="engines.datasheet",
                        verbose_name="data sheet",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "engine aliases",
                "ordering": ["name"],
            },
        ),
        migrations.AddField(
            model_name="datasheet",
            name="fuel",
            field=models.ForeignKey(
                help_text="The register may give an aircraft another.",
                on_delete=django.db.models.deletion.PROTECT,
                to="engines.fuel",
            ),
        ),
        migrations.CreateModel(
            name="Campaign",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "density_kg_l",
                    models.FloatField(
                        blank=True,
                        help_text="If empty: 0.72 for gasoline, and 0.80 for jet fuel.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.5),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="fuel density, kg/l",
                    ),
                ),
                ("date", models.DateField()),
                ("registration", models.CharField(blank=True, max_length=20)),
                ("aircraft", models.CharField(blank=True, max_length=100, verbose_name="aircraft model")),
                (
                    "engine_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="engine hours",
                    ),
                ),
                (
                    "engine_status",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("new", "Newly manufactured"),
                            ("used", "Used"),
                            ("dedicated", "Dedicated test engine"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "production",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("current", "In production"),
                            ("ended", "Out of production"),
                            ("retired", "Out of service"),
                        ],
                        max_length=10,
                        verbose_name="engine type is",
                    ),
                ),
                (
                    "fuel_system",
                    models.CharField(blank=True, max_length=100, verbose_name="carburettor or injector"),
                ),
                ("propeller", models.CharField(blank=True, max_length=100)),
                (
                    "pitch",
                    models.CharField(
                        blank=True,
                        choices=[("fixed", "Fixed pitch"), ("variable", "Variable pitch")],
                        max_length=10,
                    ),
                ),
                (
                    "manual_mixture",
                    models.BooleanField(
                        default=True,
                        help_text="Cruise is then measured both rich and lean. A diesel has one cruise in any case.",
                        verbose_name="the pilot can lean the mixture",
                    ),
                ),
                (
                    "fuel_flow_unit",
                    models.CharField(
                        choices=[("l_h", "l/h"), ("gal_h", "US gal/h")],
                        default="l_h",
                        max_length=5,
                        verbose_name="unit of fuel flow",
                    ),
                ),
                (
                    "max_fuel_flow",
                    models.FloatField(
                        blank=True,
                        help_text="At full throttle and full rich, from the flight manual or a test. It gives the plan's targets.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(2000),
                        ],
                        verbose_name="maximum fuel flow",
                    ),
                ),
                (
                    "air_temp_c",
                    models.FloatField(
                        blank=True,
                        help_text="A reading may have its own.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-50),
                            django.core.validators.MaxValueValidator(55),
                        ],
                        verbose_name="air temperature, °C",
                    ),
                ),
                (
                    "dew_point_c",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-70),
                            django.core.validators.MaxValueValidator(40),
                        ],
                        verbose_name="dew point, °C",
                    ),
                ),
                (
                    "qnh_hpa",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(900),
                            django.core.validators.MaxValueValidator(1090),
                        ],
                        verbose_name="QNH, hPa",
                    ),
                ),
                (
                    "elevation_ft",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-1500),
                            django.core.validators.MaxValueValidator(15000),
                        ],
                        verbose_name="elevation, ft",
                    ),
                ),
                (
                    "correct_to_15_c",
                    models.BooleanField(
                        default=False,
                        help_text="For normally aspirated gasoline engines.",
                        verbose_name="correct CO and HC to 15 °C",
                    ),
                ),
                ("organisation", models.CharField(blank=True, max_length=100)),
                ("location", models.CharField(blank=True, max_length=100)),
                ("equipment", models.CharField(blank=True, max_length=200, verbose_name="analysers")),
                ("reference", models.CharField(blank=True, max_length=200)),
                ("remarks", models.CharField(blank=True, max_length=1000)),
                (
                    "sheet",
                    models.ForeignKey(
                        help_text="An aeroplane's piston engine. For a new one, add a data sheet with no modes.",
                        limit_choices_to={"kind": "piston"},
                        on_delete=django.db.models.deletion.PROTECT,
                        to="engines.datasheet",
                        verbose_name="engine",
                    ),
                ),
                ("fuel", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="engines.fuel")),
            ],
            options={
                "verbose_name": "measurement campaign",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="RecordedFlight",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "density_kg_l",
                    models.FloatField(
                        blank=True,
                        help_text="If empty: 0.72 for gasoline, and 0.80 for jet fuel.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.5),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="fuel density, kg/l",
                    ),
                ),
                ("date", models.DateField()),
                ("registration", models.CharField(blank=True, max_length=20)),
                ("aircraft", models.CharField(blank=True, max_length=100, verbose_name="aircraft model")),
                (
                    "departure_elevation_ft",
                    models.FloatField(
                        blank=True,
                        help_text="If empty, the first sample's altitude is assumed.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-1500),
                            django.core.validators.MaxValueValidator(15000),
                        ],
                        verbose_name="elevation of departure, ft",
                    ),
                ),
                (
                    "arrival_elevation_ft",
                    models.FloatField(
                        blank=True,
                        help_text="If empty, the last sample's altitude is assumed.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-1500),
                            django.core.validators.MaxValueValidator(15000),
                        ],
                        verbose_name="elevation of arrival, ft",
                    ),
                ),
                ("file_name", models.CharField(editable=False, max_length=255)),
                ("file_remarks", models.JSONField(default=list, editable=False)),
                ("samples", models.JSONField(editable=False)),
                ("fuel", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="engines.fuel")),
                (
                    "sheet",
                    models.ForeignKey(
                        help_text="An aeroplane's piston engine. For a new one, add a data sheet with no modes.",
                        limit_choices_to={"kind": "piston"},
                        on_delete=django.db.models.deletion.PROTECT,
                        to="engines.datasheet",
                        verbose_name="engine",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="FuelFactors",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("bundled", "Comes with Skyledger"),
                            ("imported", "Imported"),
                            ("staff", "Entered or edited by staff"),
                        ],
                        default="staff",
                        editable=False,
                        max_length=8,
                    ),
                ),
                (
                    "from_year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1950),
                            django.core.validators.MaxValueValidator(2100),
                        ]
                    ),
                ),
                (
                    "co2_kg_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(4),
                        ],
                        verbose_name="CO₂, kg/kg",
                    ),
                ),
                (
                    "h2o_kg_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(3),
                        ],
                        verbose_name="H₂O, kg/kg",
                    ),
                ),
                (
                    "so2_g_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(20),
                        ],
                        verbose_name="SO₂, g/kg",
                    ),
                ),
                ("so2_assumed", models.BooleanField(default=False, verbose_name="SO₂ is assumed")),
                (
                    "lead_g_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(5),
                        ],
                        verbose_name="lead, g/kg",
                    ),
                ),
                (
                    "density_kg_l",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0.5),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="density, kg/l",
                    ),
                ),
                (
                    "energy_mj_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(20),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="net calorific value, MJ/kg",
                    ),
                ),
                (
                    "soot_takeoff_mg_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="take-off",
                    ),
                ),
                (
                    "soot_climbout_mg_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="climb-out",
                    ),
                ),
                (
                    "soot_approach_mg_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="approach",
                    ),
                ),
                (
                    "soot_taxi_mg_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="taxi",
                    ),
                ),
                (
                    "soot_cruise_mg_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="cruise",
                    ),
                ),
                ("source", models.CharField(blank=True, max_length=300)),
                (
                    "fuel",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="factors", to="engines.fuel"
                    ),
                ),
            ],
            options={
                "verbose_name": "set of fuel factors",
                "verbose_name_plural": "fuel factors",
                "ordering": ["fuel_id", "from_year"],
                "constraints": [
                    models.UniqueConstraint(fields=("fuel", "from_year"), name="one_set_of_factors_a_year")
                ],
            },
        ),
        migrations.CreateModel(
            name="Mode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "mode",
                    models.CharField(
                        choices=[
                            ("takeoff", "Take-off"),
                            ("climbout", "Climb-out"),
                            ("approach", "Approach"),
                            ("taxi", "Taxi (idle)"),
                            ("cruise_lean", "Cruise, lean"),
                            ("cruise_rich", "Cruise, rich"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "fuel_flow_kg_s",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(1e-05),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="fuel flow, kg/s",
                    ),
                ),
                (
                    "hc_g_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="HC, g/kg",
                    ),
                ),
                (
                    "co_g_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(2100),
                        ],
                        verbose_name="CO, g/kg",
                    ),
                ),
                (
                    "nox_g_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0.0),
                            django.core.validators.MaxValueValidator(200),
                        ],
                        verbose_name="NOx, g/kg",
                    ),
                ),
                (
                    "soot_mg_kg",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="soot, mg/kg",
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="modes",
                        to="engines.datasheet",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [models.UniqueConstraint(fields=("sheet", "mode"), name="each_mode_once")],
            },
        ),
        migrations.CreateModel(
            name="Reading",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveSmallIntegerField(editable=False)),
                (
                    "mode",
                    models.CharField(
                        choices=[
                            ("TO", "Take-off"),
                            ("CL", "Climb-out"),
                            ("CR R", "Cruise, rich"),
                            ("CR L", "Cruise, lean"),
                            ("AP", "Approach"),
                            ("TA", "Taxi (idle)"),
                        ],
                        max_length=4,
                    ),
                ),
                ("fuel_flow", models.FloatField()),
                ("co_pct", models.FloatField(verbose_name="CO, %")),
                ("co2_pct", models.FloatField(verbose_name="CO₂, %")),
                ("hc_ndir_ppm", models.FloatField(blank=True, null=True, verbose_name="HC NDIR, ppm")),
                ("hc_fid_ppmc", models.FloatField(blank=True, null=True, verbose_name="HC FID, ppmC")),
                ("o2_pct", models.FloatField(blank=True, null=True, verbose_name="O₂, %")),
                ("no_ppm", models.FloatField(verbose_name="NO, ppm")),
                ("air_fuel_lambda", models.FloatField(blank=True, null=True, verbose_name="lambda")),
                ("air_temp_c", models.FloatField(blank=True, null=True, verbose_name="air, °C")),
                ("excluded_because", models.CharField(blank=True, max_length=200)),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="readings",
                        to="engines.campaign",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
                "constraints": [
                    models.UniqueConstraint(fields=("campaign", "number"), name="each_reading_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="SheetVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("content", models.JSONField()),
                ("made_at", models.DateTimeField(null=True)),
                ("made_by", models.CharField(blank=True, max_length=500)),
                ("campaigns", models.ManyToManyField(related_name="versions", to="engines.campaign")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="versions",
                        to="engines.datasheet",
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
                "constraints": [
                    models.UniqueConstraint(fields=("sheet", "number"), name="each_version_once")
                ],
            },
        ),
    ]
