from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_save


def keep_noise_classes(instance: Any, created: bool, raw: bool, **others: Any) -> None:
    """With each publication, so that the airports' reports of a published run never change."""
    from noise.classes import classes_now

    if created and not raw:
        classes_now(instance.run_id).save()


class SkyledgerConfig(AppConfig):
    name = "skyledger"

    def ready(self) -> None:
        post_save.connect(keep_noise_classes, sender="inventory.Publication")
