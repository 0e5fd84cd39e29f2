"""Creates an installation, or brings one up to this release."""

from django.core.management import call_command
from django.db import transaction

from access.models import Authority
from engines.importing import load_bundled_engines
from engines.origins import Changes
from flights.bundled import load_bundled_flights, load_home_runways, set_home_country
from flights.logs.earlier_logs import describe_earlier_logs
from flights.models import HomeCountry
from inventory.bundled import load_bundled_reporting
from inventory.models import MethodSettings
from tabular.errors import Refusal
from tasks.bulk import take_turn
from tasks.progress import Progress, silent


def initialise(country: str = "", progress: Progress = silent) -> list[str]:
    """Returns what it did, in words."""
    progress("Preparing the database")
    call_command("migrate", verbosity=0, interactive=False)
    progress("Loading the reference data")
    with transaction.atomic():
        take_turn("installation")
        before = HomeCountry.objects.filter(is_main=True).values_list("code", flat=True).first()
        if not (country := country.upper() or before or ""):
            raise Refusal("Name the inventory's country with --country, such as --country CH.")
        loaded: list[Changes] = load_bundled_engines() + load_bundled_flights() + load_bundled_reporting()
        set_home_country(country)
        loaded.append(load_home_runways())
        MethodSettings.objects.get_or_create(pk=1)
        Authority.objects.get_or_create(pk=1)
        describe_earlier_logs(progress)
    change = f" It was {before}; existing runs stay as they are." if before not in (None, country) else ""
    return [*(changes.summary() for changes in loaded), f"The home country is {country}.{change}"]
