import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("engines", "0001_initial"),
        ("flights", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="aircraftclass",
            name="distance_km",
            field=models.FloatField(
                blank=True,
                help_text="The length of a flight to or from an unknown place. Piston aircraft and helicopters use an assumed cruise time instead.",
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(20000),
                ],
                verbose_name="assumed stage, km",
            ),
        ),
        migrations.AlterField(
            model_name="aircraftclass",
            name="speed_kmh",
            field=models.FloatField(
                help_text="Used to work out the flight time where none is logged.",
                validators=[
                    django.core.validators.MinValueValidator(50),
                    django.core.validators.MaxValueValidator(1000),
                ],
                verbose_name="assumed speed, km/h",
            ),
        ),
        migrations.AlterField(
            model_name="aircrafttype",
            name="stand_in",
            field=models.ForeignKey(
                blank=True,
                help_text="A similar type. Its cruise model is used if this type has none, and its engine is used if no default engine is given above.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="flights.aircrafttype",
                verbose_name="stand-in",
            ),
        ),
        migrations.AlterField(
            model_name="airport",
            name="local_code",
            field=models.CharField(
                blank=True,
                help_text="A national code, such as the FAA's. Logs may use it if this is a home airport.",
                max_length=8,
            ),
        ),
        migrations.AlterField(
            model_name="registerentry",
            name="aircraft_class",
            field=models.CharField(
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
                help_text="Used only if the aircraft type is not known.",
                max_length=20,
                verbose_name="category",
            ),
        ),
        migrations.AlterField(
            model_name="registerentry",
            name="engine_rating",
            field=models.FloatField(
                blank=True,
                help_text="Thrust in kN for a jet, or else power in hp. If the engine has no data sheet, its kind and rating are used to choose a similar engine.",
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0.1),
                    django.core.validators.MaxValueValidator(20000),
                ],
            ),
        ),
        migrations.AlterField(
            model_name="registerentry",
            name="fuel",
            field=models.ForeignKey(
                blank=True,
                help_text="Leave it empty if the aircraft burns the fuel of its engine's data sheet.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                to="engines.fuel",
            ),
        ),
    ]
