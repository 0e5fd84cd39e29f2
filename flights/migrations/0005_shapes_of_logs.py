from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("flights", "0004_coverage_and_ledger")]

    operations = [
        migrations.AddField(
            model_name="log", name="months_of_long_lines", field=models.JSONField(default=dict)
        ),
        migrations.AddField(
            model_name="movement",
            name="flown_km",
            field=models.FloatField(null=True, verbose_name="flown, km"),
        ),
    ]
