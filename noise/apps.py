from importlib import import_module

from django.apps import AppConfig


class NoiseConfig(AppConfig):
    name = "noise"

    def ready(self) -> None:
        import_module("noise.register_importing")  # it listens for the register's imports
