"""Lets the sweeper send the reminders that are on schedule."""

from typing import Any

from django.core.cache import cache
from django.dispatch import receiver

from collecting.reminders import remind_on_schedule
from tasks.sweeping import swept

LOOK_EVERY_S = 3600


@receiver(swept)
def remind_late_airports(**others: Any) -> None:
    if cache.add("looked-for-late-airports", True, LOOK_EVERY_S):
        remind_on_schedule()
