from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("flights", "0003_withdrawals"),
    ]

    operations = [
        migrations.AddField(
            model_name="coverage",
            name="periods",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="dailycount",
            name="movement",
            field=models.CharField(default="departure", max_length=10),
        ),
        migrations.AddField(
            model_name="log",
            name="keeps_duplicates",
            field=models.BooleanField(default=False, verbose_name="repeated rows count"),
        ),
        migrations.AddField(
            model_name="log",
            name="placeholder_minutes",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="log",
            name="replaces_every_day",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="log",
            name="rows_by_month",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="log",
            name="rows_without_flights",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="log",
            name="stray_rows",
            field=models.PositiveIntegerField(default=0, verbose_name="rows outside the days that it covers"),
        ),
        migrations.AddField(
            model_name="logfile",
            name="cancelled_lines",
            field=models.JSONField(null=True),
        ),
    ]
