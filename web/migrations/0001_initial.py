from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Edit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(auto_now_add=True)),
                ("by", models.CharField(max_length=500)),
                (
                    "action",
                    models.CharField(
                        choices=[("added", "added"), ("changed", "changed"), ("deleted", "deleted")],
                        max_length=10,
                    ),
                ),
                ("model", models.CharField(max_length=60)),
                ("key", models.CharField(max_length=40)),
                ("what", models.CharField(max_length=300)),
                ("differences", models.JSONField(default=list)),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [models.Index(fields=["model", "key"], name="edits_of_a_row")],
            },
        ),
    ]
