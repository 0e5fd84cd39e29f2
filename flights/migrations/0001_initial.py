import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("engines", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Airport",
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
                (
                    "code",
                    models.CharField(
                        max_length=8,
                        primary_key=True,
                        serialize=False,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z0-9]{3,8}\\Z", "Use 3 to 8 capital letters or digits."
                            )
                        ],
                        verbose_name="ICAO code",
                    ),
                ),
                (
                    "iata",
                    models.CharField(
                        blank=True,
                        max_length=3,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z0-9]{3,8}\\Z", "Use 3 to 8 capital letters or digits."
                            )
                        ],
                        verbose_name="IATA code",
                    ),
                ),
                (
                    "local_code",
                    models.CharField(
                        blank=True, help_text="Such as the FAA's. Read for home airports.", max_length=8
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("city", models.CharField(blank=True, max_length=200)),
                (
                    "country",
                    models.CharField(
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z]{2}\\Z", "Use the two capital letters of ISO 3166, such as CH."
                            )
                        ],
                    ),
                ),
                (
                    "latitude",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-90),
                            django.core.validators.MaxValueValidator(90),
                        ]
                    ),
                ),
                (
                    "longitude",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-180),
                            django.core.validators.MaxValueValidator(180),
                        ]
                    ),
                ),
                ("time_zone", models.CharField(blank=True, max_length=60)),
                (
                    "home_override",
                    models.BooleanField(
                        blank=True,
                        choices=[(None, "As its country"), (True, "Always"), (False, "Never")],
                        null=True,
                        verbose_name="counts as home",
                    ),
                ),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="ColumnMapping",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("airport", models.CharField(blank=True, max_length=8)),
                ("header", models.JSONField()),
                ("mapping", models.JSONField()),
                ("saved_by", models.CharField(max_length=200)),
                ("saved_at", models.DateTimeField(auto_now=True)),
            ],
            options={
                "ordering": ["-saved_at"],
            },
        ),
        migrations.CreateModel(
            name="Cycle",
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
                ("code", models.CharField(max_length=30, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=100)),
                (
                    "taxi_out_min",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="taxi-out, min",
                    ),
                ),
                (
                    "takeoff_min",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="take-off, min",
                    ),
                ),
                (
                    "climbout_min",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="climb-out, min",
                    ),
                ),
                (
                    "approach_min",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="approach, min",
                    ),
                ),
                (
                    "taxi_in_min",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="taxi-in, min",
                    ),
                ),
                ("assumed", models.BooleanField(default=False)),
                ("source", models.CharField(blank=True, max_length=200)),
            ],
            options={
                "verbose_name": "standard cycle",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="HomeCountry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="Such as GL for Greenland.",
                        max_length=2,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z]{2}\\Z", "Use the two capital letters of ISO 3166, such as CH."
                            )
                        ],
                    ),
                ),
                (
                    "is_main",
                    models.BooleanField(
                        default=False, editable=False, verbose_name="the installation's country"
                    ),
                ),
            ],
            options={
                "verbose_name": "home country or territory",
                "verbose_name_plural": "home country and territories",
                "ordering": ["-is_main", "code"],
            },
        ),
        migrations.CreateModel(
            name="Log",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file_name", models.CharField(max_length=255)),
                (
                    "airport",
                    models.CharField(
                        blank=True,
                        db_index=True,
                        help_text="That airport's users can see it.",
                        max_length=8,
                        verbose_name="own log of",
                    ),
                ),
                ("sha256", models.CharField(max_length=64, verbose_name="SHA-256 of the original")),
                ("fingerprint", models.CharField(db_index=True, max_length=64)),
                ("layout", models.CharField(max_length=60)),
                ("whole_flights", models.BooleanField(verbose_name="a list of whole flights")),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                ("rows", models.PositiveIntegerField()),
                ("cancelled", models.PositiveIntegerField(verbose_name="cancelled flights left out")),
                ("skipped_rows", models.PositiveIntegerField(default=0, verbose_name="bad rows left out")),
                (
                    "on_overlap",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("replace", "Replaces earlier logs' rows for its airports and days"),
                            ("add", "Adds to earlier logs"),
                        ],
                        max_length=10,
                    ),
                ),
                ("warnings", models.JSONField(default=list)),
                ("imported_at", models.DateTimeField(auto_now_add=True)),
                ("imported_by", models.CharField(max_length=200)),
                ("withdrawn_at", models.DateTimeField(blank=True, null=True)),
                ("withdrawn_by", models.CharField(blank=True, max_length=200)),
                ("after_movement", models.BigIntegerField()),
                ("last_movement", models.BigIntegerField()),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="AircraftType",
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
                (
                    "designator",
                    models.CharField(
                        max_length=8,
                        primary_key=True,
                        serialize=False,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z0-9]{2,8}\\Z", "Use 2 to 8 capital letters or digits."
                            )
                        ],
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "aircraft_class",
                    models.CharField(
                        choices=[
                            ("jet", "Jet"),
                            ("business_jet", "Business jet"),
                            ("turboprop", "Turboprop"),
                            ("piston", "Piston"),
                            ("helicopter", "Helicopter"),
                            ("unpowered", "Unpowered or electric"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "engine",
                    models.CharField(
                        blank=True,
                        help_text="A data sheet's UID, or an engine's name. Write mixed engines as 2 x A + 1 x B.",
                        max_length=200,
                        verbose_name="default engine",
                    ),
                ),
                (
                    "engine_count",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(8),
                        ],
                    ),
                ),
                (
                    "mtom_kg",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(10),
                            django.core.validators.MaxValueValidator(700000),
                        ],
                        verbose_name="MTOM, kg",
                    ),
                ),
                (
                    "stand_in",
                    models.ForeignKey(
                        blank=True,
                        help_text="Lends its cruise model to a type with none, and its engine if none is given above.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="flights.aircrafttype",
                        verbose_name="stand-in",
                    ),
                ),
            ],
            options={
                "ordering": ["designator"],
            },
        ),
        migrations.CreateModel(
            name="AircraftClass",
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
                (
                    "code",
                    models.CharField(
                        choices=[
                            ("jet", "Jet"),
                            ("business_jet", "Business jet"),
                            ("turboprop", "Turboprop"),
                            ("piston", "Piston"),
                            ("helicopter", "Helicopter"),
                            ("unpowered", "Unpowered or electric"),
                        ],
                        max_length=20,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                (
                    "speed_kmh",
                    models.FloatField(
                        help_text="Gives a flight time where none is logged.",
                        validators=[
                            django.core.validators.MinValueValidator(50),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="assumed speed, km/h",
                    ),
                ),
                (
                    "distance_km",
                    models.FloatField(
                        blank=True,
                        help_text="For a stage to an unknown place. Pistons and helicopters take a cruise time instead.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="assumed stage, km",
                    ),
                ),
                (
                    "default_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="flights.aircrafttype",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "aircraft classes",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="AirportAlias",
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
                ("code", models.CharField(max_length=40, unique=True, verbose_name="code or name")),
                (
                    "airport",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="aliases",
                        to="flights.airport",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "airport aliases",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="LogFile",
            fields=[
                (
                    "log",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="file",
                        serialize=False,
                        to="flights.log",
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                ("gzipped", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="DailyCount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("airport", models.CharField(max_length=40)),
                ("date", models.DateField(db_index=True)),
                ("movements", models.BigIntegerField()),
                (
                    "log",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="flights.log"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Coverage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("airport", models.CharField(db_index=True, max_length=40)),
                ("has_departures", models.BooleanField()),
                ("has_arrivals", models.BooleanField()),
                (
                    "log",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="coverage", to="flights.log"
                    ),
                ),
            ],
            options={
                "verbose_name": "airport covered",
                "verbose_name_plural": "airports covered",
                "ordering": ["airport"],
            },
        ),
        migrations.CreateModel(
            name="BadCell",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("line", models.IntegerField()),
                ("column", models.TextField()),
                ("value", models.TextField()),
                ("reason", models.TextField()),
                (
                    "log",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="bad_cells",
                        to="flights.log",
                    ),
                ),
            ],
            options={
                "ordering": ["line", "id"],
            },
        ),
        migrations.CreateModel(
            name="RegisterEntry",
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
                ("registration", models.CharField(db_index=True, max_length=20)),
                (
                    "aircraft_type",
                    models.CharField(
                        blank=True, help_text="An ICAO designator, such as C172.", max_length=40
                    ),
                ),
                ("model", models.CharField(blank=True, max_length=200)),
                (
                    "engine",
                    models.CharField(
                        blank=True,
                        help_text="A data sheet's UID, or an engine's name. Write mixed engines as 2 x A + 1 x B.",
                        max_length=200,
                    ),
                ),
                (
                    "engine_count",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(8),
                        ],
                    ),
                ),
                (
                    "aircraft_class",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("jet", "Jet"),
                            ("business_jet", "Business jet"),
                            ("turboprop", "Turboprop"),
                            ("piston", "Piston"),
                            ("helicopter", "Helicopter"),
                            ("unpowered", "Unpowered or electric"),
                            ("airliner", "Airliner"),
                            ("motor_glider", "Motor glider"),
                        ],
                        help_text="Where the type is not known.",
                        max_length=20,
                        verbose_name="category",
                    ),
                ),
                (
                    "engine_kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("jet", "Jet"),
                            ("turboprop", "Turboprop"),
                            ("piston", "Piston"),
                            ("turboshaft", "Helicopter turboshaft"),
                            ("helicopter_piston", "Helicopter piston"),
                            ("electric", "Electric"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "engine_rating",
                    models.FloatField(
                        blank=True,
                        help_text="In kN for a jet, else in hp. With the kind, it finds a stand-in for an unknown engine.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                    ),
                ),
                (
                    "mtom_kg",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(10),
                            django.core.validators.MaxValueValidator(700000),
                        ],
                        verbose_name="MTOM, kg",
                    ),
                ),
                ("valid_from", models.DateField(blank=True, null=True)),
                ("valid_to", models.DateField(blank=True, null=True)),
                ("snapshot_source", models.CharField(blank=True, editable=False, max_length=20)),
                (
                    "first_seen",
                    models.DateField(editable=False, null=True, verbose_name="first seen in the snapshot of"),
                ),
                (
                    "last_seen",
                    models.DateField(editable=False, null=True, verbose_name="last seen in the snapshot of"),
                ),
                ("registered_on", models.DateField(editable=False, null=True)),
                ("deregistered_on", models.DateField(editable=False, null=True)),
                (
                    "fuel",
                    models.ForeignKey(
                        blank=True,
                        help_text="If not the engine's own.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="engines.fuel",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "register entries",
                "ordering": ["registration", "valid_from"],
            },
        ),
        migrations.CreateModel(
            name="RegisterSnapshot",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("source", models.CharField(max_length=20)),
                ("as_of", models.DateField()),
                ("file_name", models.CharField(max_length=255)),
                ("imported_by", models.CharField(max_length=200)),
            ],
            options={
                "ordering": ["source", "as_of"],
                "constraints": [
                    models.UniqueConstraint(fields=("source", "as_of"), name="one_snapshot_a_day")
                ],
            },
        ),
        migrations.CreateModel(
            name="TypeAlias",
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
                    "code",
                    models.CharField(
                        help_text="Case and punctuation do not matter.", max_length=60, unique=True
                    ),
                ),
                (
                    "aircraft_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="aliases",
                        to="flights.aircrafttype",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "type aliases",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="AirportTimes",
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
                    "aircraft_class",
                    models.CharField(
                        choices=[
                            ("jet", "Jet"),
                            ("business_jet", "Business jet"),
                            ("turboprop", "Turboprop"),
                            ("piston", "Piston"),
                            ("helicopter", "Helicopter"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "taxi_out_min",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="taxi-out, min",
                    ),
                ),
                (
                    "takeoff_min",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="take-off, min",
                    ),
                ),
                (
                    "climbout_min",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="climb-out, min",
                    ),
                ),
                (
                    "approach_min",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="approach, min",
                    ),
                ),
                (
                    "taxi_in_min",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="taxi-in, min",
                    ),
                ),
                (
                    "airport",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="times",
                        to="flights.airport",
                    ),
                ),
            ],
            options={
                "verbose_name": "times in mode",
                "verbose_name_plural": "times in mode",
                "ordering": ["airport_id", "aircraft_class"],
                "constraints": [
                    models.UniqueConstraint(fields=("airport", "aircraft_class"), name="times_once_a_class")
                ],
            },
        ),
        migrations.CreateModel(
            name="Movement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("line", models.IntegerField()),
                ("date", models.DateField()),
                ("minute_of_day", models.SmallIntegerField(null=True)),
                ("airport", models.CharField(max_length=40)),
                (
                    "movement",
                    models.CharField(
                        choices=[
                            ("departure", "Departure"),
                            ("arrival", "Arrival"),
                            ("circuit", "Circuit"),
                            ("lto", "LTO cycle"),
                            ("flight", "Whole flight"),
                        ],
                        max_length=10,
                    ),
                ),
                ("other_airport", models.CharField(max_length=40)),
                ("airline", models.CharField(max_length=60)),
                ("registration", models.CharField(max_length=20)),
                ("aircraft_type", models.CharField(max_length=40)),
                (
                    "aircraft_class",
                    models.CharField(
                        choices=[
                            ("jet", "Jet"),
                            ("business_jet", "Business jet"),
                            ("turboprop", "Turboprop"),
                            ("piston", "Piston"),
                            ("helicopter", "Helicopter"),
                            ("unpowered", "Unpowered or electric"),
                            ("airliner", "Airliner"),
                            ("motor_glider", "Motor glider"),
                        ],
                        max_length=20,
                    ),
                ),
                ("engine", models.CharField(max_length=200)),
                ("engine_count", models.SmallIntegerField(null=True)),
                ("count", models.IntegerField()),
                ("landings", models.SmallIntegerField(null=True)),
                ("airborne_min", models.FloatField(null=True, verbose_name="airborne, min")),
                ("taxi_out_min", models.FloatField(null=True, verbose_name="taxi-out, min")),
                ("taxi_in_min", models.FloatField(null=True, verbose_name="taxi-in, min")),
                ("taxi_cycle_min", models.FloatField(null=True, verbose_name="taxi out and in, min")),
                ("service", models.CharField(max_length=10)),
                ("scope", models.CharField(max_length=15)),
                (
                    "log",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="movements",
                        to="flights.log",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["log", "date"], name="movements_of_a_log"),
                    models.Index(fields=["registration", "id"], name="movements_of_an_aircraft"),
                ],
            },
        ),
    ]
