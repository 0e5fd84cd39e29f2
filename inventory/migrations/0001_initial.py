import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("flights", "0001_initial"),
        ("tasks", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="ApuFigures",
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
                ("name", models.CharField(max_length=30, primary_key=True, serialize=False)),
                (
                    "from_mtom_kg",
                    models.FloatField(
                        help_text="Assumed.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(700000),
                        ],
                        verbose_name="from MTOM, kg",
                    ),
                ),
                (
                    "minutes",
                    models.FloatField(
                        help_text="For the reader. It scales nothing.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(600),
                        ],
                    ),
                ),
                (
                    "fuel_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(5000),
                        ],
                        verbose_name="fuel, kg",
                    ),
                ),
                (
                    "nox_g",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50000),
                        ],
                        verbose_name="NOx, g",
                    ),
                ),
                (
                    "hc_g",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50000),
                        ],
                        verbose_name="HC, g",
                    ),
                ),
                (
                    "co_g",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50000),
                        ],
                        verbose_name="CO, g",
                    ),
                ),
                (
                    "pm_g",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50000),
                        ],
                        verbose_name="PM, g",
                    ),
                ),
            ],
            options={
                "verbose_name": "APU figures",
                "verbose_name_plural": "APU figures",
                "ordering": ["from_mtom_kg"],
            },
        ),
        migrations.CreateModel(
            name="FuelBurn",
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
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1950),
                            django.core.validators.MaxValueValidator(2100),
                        ],
                    ),
                ),
                ("aircraft_type", models.CharField(max_length=40)),
                (
                    "departures",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100000000),
                        ]
                    ),
                ),
                (
                    "distance_km",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="mean great circle, km",
                    ),
                ),
                (
                    "fuel_kg",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000000000),
                        ],
                        verbose_name="block fuel of them all, kg",
                    ),
                ),
            ],
            options={
                "verbose_name": "report of fuel burnt",
                "verbose_name_plural": "reported fuel",
                "ordering": ["aircraft_type", "year", "id"],
            },
        ),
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
                    "calibrated",
                    models.BooleanField(
                        default=False,
                        help_text="Scale each type's block fuel to what operators report, in the cruise.",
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
            name="NotationKey",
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
                ("substance", models.CharField(max_length=30, primary_key=True, serialize=False)),
                ("name", models.CharField(editable=False, max_length=60)),
                (
                    "key",
                    models.CharField(
                        choices=[
                            ("NE", "NE, not estimated"),
                            ("NA", "NA, not applicable"),
                            ("NO", "NO, not occurring"),
                            ("IE", "IE, included elsewhere"),
                            ("NR", "NR, not relevant"),
                            ("C", "C, confidential"),
                        ],
                        default="NE",
                        max_length=2,
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="ReportingFactors",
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
                        unique=True,
                        validators=[
                            django.core.validators.MinValueValidator(1950),
                            django.core.validators.MaxValueValidator(2100),
                        ],
                    ),
                ),
                (
                    "ch4_lto_percent",
                    models.FloatField(
                        default=10,
                        help_text="Assumed. The rest is NMVOC.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="CH₄ in the LTO, % of HC",
                    ),
                ),
                (
                    "ch4_cruise_percent",
                    models.FloatField(
                        default=0,
                        help_text="Assumed.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="CH₄ in cruise, % of HC",
                    ),
                ),
                (
                    "n2o_kg_tj",
                    models.FloatField(
                        default=2,
                        help_text="IPCC 2006.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="N₂O, kg/TJ",
                    ),
                ),
                (
                    "sulphate_mg_kg",
                    models.FloatField(
                        default=49,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="sulphate of turbines, mg/kg",
                    ),
                ),
                (
                    "organics_takeoff_mg_g",
                    models.FloatField(
                        default=115,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="organics at take-off, mg per g of HC",
                    ),
                ),
                (
                    "organics_climbout_mg_g",
                    models.FloatField(
                        default=76,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="organics in climb-out and cruise",
                    ),
                ),
                (
                    "organics_approach_mg_g",
                    models.FloatField(
                        default=56.25,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="organics in approach",
                    ),
                ),
                (
                    "organics_taxi_mg_g",
                    models.FloatField(
                        default=6.17,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="organics in taxi",
                    ),
                ),
                (
                    "piston_nox_factor",
                    models.FloatField(
                        default=1,
                        help_text="1 keeps FOCA's mass of NO and NO₂; 1.42 gives it as NO₂.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="factor on piston NOx",
                    ),
                ),
                (
                    "gwp_ch4",
                    models.FloatField(
                        default=28,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="GWP of CH₄",
                    ),
                ),
                (
                    "gwp_n2o",
                    models.FloatField(
                        default=265,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="GWP of N₂O",
                    ),
                ),
                (
                    "corsia_jet_kg_kg",
                    models.FloatField(
                        default=3.16,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(4),
                        ],
                        verbose_name="State pairs: CO₂ of jet fuel, kg/kg",
                    ),
                ),
                (
                    "corsia_gasoline_kg_kg",
                    models.FloatField(
                        default=3.1,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(4),
                        ],
                        verbose_name="State pairs: CO₂ of gasoline, kg/kg",
                    ),
                ),
            ],
            options={
                "verbose_name": "set of reporting factors",
                "verbose_name_plural": "reporting factors",
                "ordering": ["from_year"],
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
            name="FuelSale",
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
                    "year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1950),
                            django.core.validators.MaxValueValidator(2100),
                        ]
                    ),
                ),
                (
                    "fuel",
                    models.CharField(
                        choices=[
                            ("jet", "Jet fuel"),
                            ("gasoline", "Gasoline, all grades as one figure"),
                            ("avgas", "AVGAS, leaded and unleaded as one figure"),
                            ("avgas_100ll", "AVGAS 100LL"),
                            ("avgas_ul", "AVGAS UL"),
                            ("mogas", "MOGAS"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "amount",
                    models.FloatField(
                        help_text="Civil aviation alone.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000000),
                        ],
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        choices=[("t", "t"), ("kg", "kg"), ("l", "l"), ("m3", "m3"), ("TJ", "TJ")],
                        max_length=2,
                    ),
                ),
                (
                    "biogenic_share",
                    models.FloatField(
                        default=0,
                        help_text="Of the mass: 0.02 is 2%.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                    ),
                ),
                (
                    "gap_to",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("international", "International flights"),
                            ("cruise", "Cruise"),
                            ("pro_rata", "All civil flights, pro rata"),
                        ],
                        help_text="Empty is international flights for jet fuel, and pro rata for gasoline.",
                        max_length=15,
                        verbose_name="the gap goes to",
                    ),
                ),
            ],
            options={
                "ordering": ["-year", "fuel"],
                "constraints": [models.UniqueConstraint(fields=("year", "fuel"), name="one_sale_a_year")],
            },
        ),
        migrations.CreateModel(
            name="Publication",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("note", models.TextField()),
                ("published_at", models.DateTimeField(auto_now_add=True, db_index=True)),
                ("published_by", models.CharField(max_length=200)),
                ("record_sha256", models.CharField(max_length=64)),
                (
                    "supersedes",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="superseded_by",
                        to="inventory.publication",
                    ),
                ),
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="publication",
                        to="inventory.run",
                    ),
                ),
                (
                    "year_before",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inventory.run",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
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
            name="Scenario",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("assumptions", models.JSONField()),
                ("rows", models.JSONField(null=True)),
                ("made_by", models.CharField(max_length=200)),
                ("made_at", models.DateTimeField(auto_now_add=True)),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="tasks.job"
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="scenarios",
                        to="inventory.run",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Uncertainty",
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
                    "source",
                    models.CharField(
                        choices=[
                            ("turbine", "Data sheet of a jet or turboprop"),
                            ("piston", "Data sheet of a piston engine"),
                            ("helicopter", "Helicopters"),
                            ("logged", "Engine named in the log"),
                            ("register", "Engine from the register"),
                            ("type", "Type's default engine"),
                            ("similar", "Stand-in engine"),
                            ("class", "Assumed engine"),
                            ("cruise_modelled", "Cruise by the aircraft's own model"),
                            ("cruise_similar", "Cruise by a stand-in's model"),
                            ("cruise_assumed", "Cruise over an assumed distance or time"),
                            ("factors", "Fuel and reporting factors"),
                            ("fuel_sold", "Statistics of fuel sold"),
                        ],
                        max_length=20,
                        verbose_name="source of error",
                    ),
                ),
                (
                    "substance",
                    models.CharField(
                        choices=[
                            ("fuel", "fuel"),
                            ("co2", "co2"),
                            ("h2o", "h2o"),
                            ("so2", "so2"),
                            ("nox", "nox"),
                            ("co", "co"),
                            ("hc", "hc"),
                            ("soot", "soot"),
                            ("lead", "lead"),
                            ("n2o", "n2o"),
                            ("pm", "pm"),
                            ("ch4", "ch4"),
                        ],
                        help_text="An error in the fuel applies to every substance. The others are errors of the index.",
                        max_length=4,
                    ),
                ),
                (
                    "percent",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="± % at 95%",
                    ),
                ),
                ("assumed", models.BooleanField(default=True)),
                ("reference", models.CharField(blank=True, max_length=200)),
            ],
            options={
                "verbose_name_plural": "uncertainties",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(fields=("source", "substance"), name="each_uncertainty_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="PublishedReport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=20)),
                ("content", models.TextField()),
                (
                    "publication",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reports",
                        to="inventory.publication",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("publication", "name"), name="each_report_once")
                ],
            },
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
                ("to_state", models.CharField(max_length=2)),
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
                ("minutes", models.FloatField()),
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
