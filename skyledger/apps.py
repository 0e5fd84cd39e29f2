from importlib import import_module

from django.apps import AppConfig


class SkyledgerConfig(AppConfig):
    name = "skyledger"

    def ready(self) -> None:
        import_module("skyledger.airport_noise")  # it joins two apps that do not know each other
