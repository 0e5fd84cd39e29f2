import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("flights", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[("airport", "Airport"), ("reader", "Feed reader")], max_length=10
                    ),
                ),
                (
                    "airport",
                    models.ForeignKey(
                        blank=True,
                        help_text="For the role Airport.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="flights.airport",
                    ),
                ),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="membership",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "role outside the authority",
                "verbose_name_plural": "role outside the authority",
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("airport__isnull", False), ("role", "airport")),
                            models.Q(models.Q(("role", "airport"), _negated=True), ("airport__isnull", True)),
                            _connector="OR",
                        ),
                        name="membership_has_an_airport_for_that_role_alone",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("staff", "Authority staff"),
                            ("airport", "Airport"),
                            ("reader", "Feed reader"),
                        ],
                        max_length=10,
                    ),
                ),
                ("name", models.CharField(help_text="Who or what uses it.", max_length=100)),
                ("sha256", models.CharField(editable=False, max_length=64, unique=True)),
                ("starts_with", models.CharField(editable=False, max_length=10)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "expires_at",
                    models.DateTimeField(blank=True, help_text="In UTC. Leave empty for never.", null=True),
                ),
                ("revoked_at", models.DateTimeField(editable=False, null=True)),
                (
                    "airport",
                    models.ForeignKey(
                        blank=True,
                        help_text="For the role Airport.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="flights.airport",
                    ),
                ),
            ],
            options={
                "verbose_name": "API token",
                "ordering": ["-id"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("airport__isnull", False), ("role", "airport")),
                            models.Q(models.Q(("role", "airport"), _negated=True), ("airport__isnull", True)),
                            _connector="OR",
                        ),
                        name="token_has_an_airport_for_that_role_alone",
                    )
                ],
            },
        ),
    ]
