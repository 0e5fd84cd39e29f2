"""The role of an account and its airports, on a form."""

import re
from typing import Any

from django import forms

from access.roles import AIRPORT
from flights.models.airports import airport_codes


class AirportsField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        help_text = "For the role Airport: one or more ICAO or IATA codes, such as LSZB, LSZG."
        super().__init__(required=False, max_length=2000, help_text=help_text, **options)

    def clean(self, value: Any) -> list[str]:
        given = re.findall(r"[^\s,;]+", super().clean(value).upper())
        codes = airport_codes() if given else {}
        if unknown := [code for code in given if code not in codes]:
            raise forms.ValidationError(f"No airport has the code {unknown[0]}. Give ICAO or IATA codes.")
        return sorted({codes[code] for code in given})


def check_airports_fit_role(form: forms.BaseForm) -> None:
    if not {"role", "airports"} <= form.cleaned_data.keys():
        return
    is_airport = form.cleaned_data["role"] == AIRPORT
    if is_airport and not form.cleaned_data["airports"]:
        form.add_error("airports", "The role Airport needs at least one airport.")
    elif not is_airport and form.cleaned_data["airports"]:
        form.add_error(
            "airports", "Only the role Airport has airports. Empty this field, or choose that role."
        )
