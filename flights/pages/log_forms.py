"""What a browser is asked about a log."""

from typing import Any

from django import forms

from flights.logs.layouts import Mapping
from flights.logs.reading import parse_period
from flights.models.airports import airport_codes
from tabular.errors import Refusal
from tasks.uploads import ConventionsForm, FileForm


class ValuesField(forms.CharField):
    """Pairs such as `movement=lto`, with semicolons between them."""

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, dict):
            return "; ".join(f"{name}={each}" for name, each in value.items())
        return value

    def clean(self, value: Any) -> dict[str, str]:
        pairs = [pair.partition("=") for pair in super().clean(value).split(";") if pair.strip()]
        values = {name.strip(): each.strip() for name, _, each in pairs}
        try:
            Mapping(values=values).check()
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from refusal
        return values


class AirportAndPeriodForm(forms.Form):
    def __init__(self, *args: Any, airport: str, **kwargs: Any) -> None:
        """An airport's own users cannot name another `airport`."""
        super().__init__(*args, **kwargs)
        if airport:
            del self.fields["airport"]

    def clean_period(self) -> str:
        try:
            if period := self.cleaned_data["period"]:
                parse_period(period)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from refusal
        return period


class EmptyPeriodForm(AirportAndPeriodForm):
    airport = forms.CharField(max_length=8, help_text="The code of the airport that had no movements.")
    period = forms.CharField(
        max_length=30,
        help_text="The days without any movement. For example 2024-06, or 2024-06-10..2024-06-21.",
    )

    def clean_airport(self) -> str:
        given = self.cleaned_data["airport"]
        if not (code := airport_codes().get(given.upper())):
            raise forms.ValidationError(f"No airport has the code {given}. Give its ICAO or IATA code.")
        return code


class LogOptionsForm(AirportAndPeriodForm, ConventionsForm):
    airport = forms.CharField(
        required=False,
        max_length=8,
        help_text="The code of the airport whose own log this is, if the file does not say.",
    )
    period = forms.CharField(
        required=False,
        max_length=30,
        help_text=(
            "The days that the log covers, if they go beyond the dates of its first and last rows. For "
            "example 2024-06, or 2024-01-01..2024-03-31."
        ),
    )
    set = ValuesField(
        required=False,
        max_length=500,
        help_text=(
            "A value for every row, for a field that has no column. For example movement=lto, or "
            "movement=circuit; aircraft_type=C172."
        ),
    )
    utc = forms.BooleanField(
        label="Times are UTC",
        required=False,
        help_text="Without this, times are read as local, unless the file says that they are UTC.",
    )
    keep_duplicates = forms.BooleanField(
        required=False,
        help_text="Without this, rows of one aircraft in the same minute, such as code-shares, count once.",
    )
    field_order = ["file", "airport", "period"]


class LogForm(LogOptionsForm, FileForm):
    pass
