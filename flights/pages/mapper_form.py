"""The form on which an uploader says what a file's columns hold."""

from collections import Counter
from typing import Any

from django import forms

from flights import terms
from flights.logs.layouts import FIELDS
from flights.logs.suggestions import Sample
from flights.pages.log_forms import LogOptionsForm

NOT_READ = {"": "Do not read or store this column"}
DIRECTIONS = {"": "No direction: treat these rows as bad"} | {
    code: name for code, name in terms.MOVEMENTS.items() if code != terms.FLIGHT
}
SHOWN_VALUES = 4


class MapperForm(LogOptionsForm):
    """A choice for each column, and for each word in the column of directions."""

    def __init__(self, sample: Sample, data: Any, arguments: dict[str, Any], airport: str) -> None:
        super().__init__(data, initial=arguments | {"utc": sample.utc}, airport=airport)
        self.sample = sample
        self.option_names = list(self.fields)
        field_of = {header: name for name, header in sample.suggested.items()}
        self.headers = {
            f"column_{number}": header
            for number, header in enumerate(sample.values)
            if header not in (*sample.fixed, *sample.months)
        }
        for name, header in self.headers.items():
            self.fields[name] = forms.ChoiceField(
                label=header,
                choices=NOT_READ | FIELDS,
                required=False,
                initial=field_of.get(header, ""),
                help_text=", ".join(sample.values[header][:SHOWN_VALUES]) or "Empty",
            )
        self.words = {
            f"{name}_word_{number}": word
            for name, header in self.headers.items()
            if self[name].value() == "movement"
            for number, word in enumerate(sample.values[header])
        }
        for name, word in self.words.items():
            self.fields[name] = forms.ChoiceField(
                label=word, choices=DIRECTIONS, required=False, initial=sample.directions.get(word, "")
            )
        self.unasked = [name for name in self.words if data is not None and name not in data]
        if self.unasked:
            self.data = data.copy()
            self.data.update({name: self.fields[name].initial for name in self.unasked})

    def groups(self) -> dict[str, list[forms.BoundField]]:
        names = {"columns": self.headers, "words": self.words, "options": self.option_names}
        return {group: [self[name] for name in members] for group, members in names.items()}

    def clean(self) -> dict[str, Any]:
        chosen = Counter(self.cleaned_data.get(name) for name in self.headers)
        for name in self.headers:
            if (field := self.cleaned_data.get(name)) and chosen[field] > 1:
                self.add_error(
                    name, "Another column has the same choice. Make this choice for only one of them."
                )
        for name in self.unasked:
            if not self.cleaned_data.get(name):
                self.add_error(name, "Say what this word means.")
        return self.cleaned_data

    def arguments(self) -> dict[str, Any]:
        given = self.cleaned_data
        columns = {given[name]: header for name, header in self.headers.items() if given[name]}
        return {name: given[name] for name in self.option_names} | {
            "columns": columns if self.sample.fixed else dict.fromkeys(FIELDS, "") | columns,
            "words": {word: given[name] for name, word in self.words.items() if given[name]},
        }
