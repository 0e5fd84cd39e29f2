"""The form on which an uploader says what a file's columns hold."""

from collections import Counter
from typing import Any

from django import forms

from flights.logs.layouts import FIELDS
from flights.logs.suggestions import Sample
from flights.logs.words import MEANINGS, with_fields
from flights.pages.log_forms import LogOptionsForm
from tabular.table import EMPTY_CELLS
from web.parts import verbatim

NOT_READ = {"": "Do not read or store this column"}
NO_MEANING = {
    "movement": "No direction: treat these rows as bad",
    "launch": "Not known: the aircraft's type decides",
    "status": "Not known: count these flights",
}
TITLES = {
    "movement": "What each direction means",
    "launch": "What each launch method means",
    "status": "What each status means",
}
SHOWN_VALUES = 4


class MapperForm(LogOptionsForm):
    """A choice for each column, and for each word in the columns of directions, launches and statuses."""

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
            values = ", ".join(sample.values[header][:SHOWN_VALUES])
            self.fields[name] = forms.ChoiceField(
                label=verbatim(header),
                choices=NOT_READ | FIELDS,
                required=False,
                initial=field_of.get(header, ""),
                help_text=verbatim(values) if values else "Empty, or people's names",
            )
        self.words: dict[str, str] = {}
        self.words_by_title: dict[str, list[str]] = {}
        for name, header in self.headers.items():
            if self[name].value() in MEANINGS:
                self._ask_for_words(name, self[name].value(), sample.values[header])
        self.unasked = [name for name in self.words if data is not None and name not in data]
        if self.unasked:
            self.data = data.copy()
            self.data.update({name: self.fields[name].initial for name in self.unasked})

    def _ask_for_words(self, column: str, field: str, words: list[str]) -> None:
        for number, word in enumerate(words):
            if word in EMPTY_CELLS:
                continue
            name = f"{column}_{'word' if field == 'movement' else field}_{number}"
            self.words[name] = word
            self.words_by_title.setdefault(TITLES[field], []).append(name)
            self.fields[name] = forms.ChoiceField(
                label=verbatim(word),
                choices={"": NO_MEANING[field]} | MEANINGS[field],
                required=False,
                initial=self.sample.meanings(field).get(word, ""),
            )

    def groups(self) -> dict[str, list[forms.BoundField]]:
        return self._bound({"columns": list(self.headers), "options": self.option_names})

    def word_groups(self) -> dict[str, list[forms.BoundField]]:
        return self._bound(self.words_by_title)

    def _bound(self, names: dict[str, list[str]]) -> dict[str, list[forms.BoundField]]:
        return {group: [self[name] for name in members] for group, members in names.items()}

    def clean(self) -> dict[str, Any]:
        reject_repeated_choices(self, list(self.headers))
        for name in self.unasked:
            if not self.cleaned_data.get(name):
                self.add_error(name, "Say what this word means.")
        return self.cleaned_data

    def arguments(self) -> dict[str, Any]:
        given = self.cleaned_data
        columns = {given[name]: header for name, header in self.headers.items() if given[name]}
        return {name: given[name] for name in self.option_names} | {
            "columns": columns if self.sample.fixed else dict.fromkeys(FIELDS, "") | columns,
            "words": with_fields((word, given[name]) for name, word in self.words.items() if given[name]),
        }


def reject_repeated_choices(form: forms.Form, columns: list[str]) -> None:
    chosen = Counter(form.cleaned_data.get(name) for name in columns)
    for name in columns:
        if (field := form.cleaned_data.get(name)) and chosen[field] > 1:
            form.add_error(name, "Another column has the same choice. Make this choice for only one of them.")
