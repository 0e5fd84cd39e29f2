from importlib import import_module

from django.apps import AppConfig


class EnginesConfig(AppConfig):
    name = "engines"

    def import_models(self) -> None:
        """These build on `engines.models`, which therefore cannot import them."""
        super().import_models()
        import_module("engines.campaigns.models")
        import_module("engines.versions")
