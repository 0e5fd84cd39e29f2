from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("inventory", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="publication",
            name="findings",
            field=models.JSONField(null=True),
        ),
    ]
