from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("flights", "0005_shapes_of_logs")]

    operations = [
        migrations.AddField(
            model_name="registerimport", name="mapping", field=models.JSONField(default=dict)
        ),
    ]
