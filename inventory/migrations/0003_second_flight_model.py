import django.core.validators
from django.apps.registry import Apps
from django.db import migrations, models

FIRST_DETOUR = {"detour_km": 95, "detour_limit_percent": 30}


def take_the_new_detour(apps: Apps, schema_editor: object) -> None:
    """A detour that staff have edited stays theirs, and nothing is added to it."""
    settings = apps.get_model("inventory", "MethodSettings").objects
    edits = apps.get_model("web", "Edit").objects.filter(model="inventory.methodsettings")
    edited = {name for edit in edits for name, _, _ in edit.differences}
    if settings.filter(**FIRST_DETOUR).exists() and edited.isdisjoint(FIRST_DETOUR):
        settings.update(detour_km=40.5)
    else:
        settings.update(detour_percent=0)


class Migration(migrations.Migration):
    dependencies = [
        ("inventory", "0002_findings_of_a_publication"),
        ("web", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="fuelburn",
            name="airborne_min",
            field=models.FloatField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(1440),
                ],
                verbose_name="mean airborne time, min",
            ),
        ),
        migrations.AddField(
            model_name="fuelburn",
            name="airline",
            field=models.CharField(
                blank=True, help_text="The same code or name as in the logs.", max_length=60
            ),
        ),
        migrations.AddField(
            model_name="fuelburn",
            name="freighter",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="fuelburn",
            name="taxi_min",
            field=models.FloatField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(360),
                ],
                verbose_name="mean time of taxi-out and taxi-in, min",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="below_best_level_ft",
            field=models.FloatField(
                default=2000,
                help_text="Assumed. Air traffic control seldom grants the best level.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(6000),
                ],
                verbose_name="height below the best flight level, ft",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="business_jet_extra_min",
            field=models.FloatField(
                default=14,
                help_text="Assumed. It is added to the time at cruising speed, where no time is logged.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(60),
                ],
                verbose_name="a business jet's time for climb, approach and detour, min",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="business_jet_ground_min",
            field=models.FloatField(
                default=10,
                help_text="Assumed.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(60),
                ],
                verbose_name="a business jet's fuel on the ground, in minutes of flight",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="detour_percent",
            field=models.FloatField(
                default=3.87,
                help_text="Seymour et al. 2020, equation 6.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(50),
                ],
                verbose_name="further jet detour, % of the great circle",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="feat_wear_percent",
            field=models.FloatField(
                default=2.5,
                help_text="Assumed. The Poll-Schumann model adds 2.5% by itself.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(20),
                ],
                verbose_name="engine wear that is added to FEAT's fuel, %",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="freighter_lighter_percent",
            field=models.FloatField(
                default=6,
                help_text="Assumed. It has no cabin.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(20),
                ],
                verbose_name="a freighter's empty mass is lower by, %",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="freighter_load_3500_km_percent",
            field=models.FloatField(
                default=54,
                help_text="Assumed, after Dray et al. 2024.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(100),
                ],
                verbose_name="load of a freighter at 3,500 km, % of its greatest payload",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="freighter_load_500_km_percent",
            field=models.FloatField(
                default=46,
                help_text="Assumed, after Dray et al. 2024.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(100),
                ],
                verbose_name="load of a freighter at 500 km, % of its greatest payload",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="freighter_load_9000_km_percent",
            field=models.FloatField(
                default=66,
                help_text="Assumed, after Dray et al. 2024.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(100),
                ],
                verbose_name="load of a freighter at 9,000 km, % of its greatest payload",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="heaviest_takeoff_percent",
            field=models.FloatField(
                default=120,
                help_text="Assumed. The Poll-Schumann model has the light variants of many types.",
                validators=[
                    django.core.validators.MinValueValidator(100),
                    django.core.validators.MaxValueValidator(150),
                ],
                verbose_name="greatest take-off mass, % of the model's MTOM",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="jet_stream_latitude",
            field=models.FloatField(
                default=40,
                help_text="Assumed. It is the same north and south of the equator.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(90),
                ],
                verbose_name="latitude of the jet stream, degrees",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="jet_stream_m_s",
            field=models.FloatField(
                default=25,
                help_text="Assumed. It blows from the west. For still air, enter 0 here and for the scatter.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(60),
                ],
                verbose_name="yearly mean speed of the jet stream, m/s",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="jet_stream_season_percent",
            field=models.FloatField(
                default=30,
                help_text="Assumed. It is weaker by as much in summer.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(100),
                ],
                verbose_name="the jet stream is stronger in winter by, %",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="jet_stream_width",
            field=models.FloatField(
                default=17,
                help_text="Assumed. This far from its latitude, the wind has 37% of its speed.",
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(90),
                ],
                verbose_name="width of the jet stream, degrees",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="longest_holding_min",
            field=models.FloatField(
                default=60,
                help_text="Assumed.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(600),
                ],
                verbose_name="holding that is added to the longest plausible time, min",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="longest_time_percent",
            field=models.FloatField(
                default=150,
                help_text="Assumed. An airliner with a longer logged time is flown by its distance.",
                validators=[
                    django.core.validators.MinValueValidator(100),
                    django.core.validators.MaxValueValidator(1000),
                ],
                verbose_name="longest plausible airborne time, % of the usual one",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="mach_above_design",
            field=models.FloatField(
                default=0.04,
                help_text="Assumed. Enter 0 to fly at the design Mach number.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(0.1),
                ],
                verbose_name="Mach number above the design Mach number",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="mach_below_limit",
            field=models.FloatField(
                default=0.04,
                help_text="Assumed. A jet never cruises below its design Mach number.",
                validators=[
                    django.core.validators.MinValueValidator(0.02),
                    django.core.validators.MaxValueValidator(0.2),
                ],
                verbose_name="least margin to the highest permitted Mach number",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="shortest_time_percent",
            field=models.FloatField(
                default=65,
                help_text="Assumed. A jet with a shorter logged time is flown by its distance.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(100),
                ],
                verbose_name="shortest plausible airborne time, % of the usual one",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="wind_reach_km",
            field=models.FloatField(
                default=600,
                help_text="Assumed. Shorter flights stay lower, and meet less of it.",
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(5000),
                ],
                verbose_name="stage that meets 63% of the wind, km",
            ),
        ),
        migrations.AddField(
            model_name="methodsettings",
            name="wind_scatter_m_s",
            field=models.FloatField(
                default=15,
                help_text="Assumed.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(60),
                ],
                verbose_name="scatter of the wind from day to day, m/s",
            ),
        ),
        migrations.AlterField(
            model_name="methodsettings",
            name="calibrated",
            field=models.BooleanField(
                default=False,
                help_text="Scale each fleet's block fuel to what operators report, in the cruise.",
            ),
        ),
        migrations.AlterField(
            model_name="methodsettings",
            name="detour_km",
            field=models.FloatField(
                default=40.5,
                help_text="Seymour et al. 2020, equation 6. It is added to the great circle.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(1000),
                ],
                verbose_name="jet detour, km",
            ),
        ),
        migrations.AlterField(
            model_name="methodsettings",
            name="detour_limit_percent",
            field=models.FloatField(
                default=30,
                help_text="Assumed. It limits the kilometres above, on short stages.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(100),
                ],
                verbose_name="largest jet detour, % of the great circle",
            ),
        ),
        migrations.RunPython(take_the_new_detour, migrations.RunPython.noop),
    ]
