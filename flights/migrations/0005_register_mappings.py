from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("flights", "0004_coverage_and_ledger")]

    operations = [
        migrations.AddField(
            model_name="registerimport", name="mapping", field=models.JSONField(default=dict)
        ),
    ]
