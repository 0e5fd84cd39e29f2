"""The forms on which staff send a register, and say what its columns hold."""

from typing import Any

from django import forms

from flights.pages.mapper_form import NOT_READ, reject_repeated_choices
from flights.register.suggestions import Sample
from flights.register.vocabulary import FIELDS
from tasks.uploads import ConventionsForm, FileForm

SETTABLE = [name for name in FIELDS if name != "registration"]


class RegisterOptionsForm(ConventionsForm):
    as_of = forms.DateField(
        label="Snapshot date",
        help_text=(
            "If the file is a State's whole register, give the day on which it was exported. "
            "For FOCA's and the FAA's files, an empty field means today."
        ),
        required=False,
        widget=forms.DateInput({"type": "date"}),
    )
    prefix = forms.CharField(  # type: ignore[assignment]  # Django keeps fields apart from its own `prefix`
        help_text="The nationality prefix, such as VH, if the file writes the marks without it.",
        max_length=5,
        required=False,
    )

    def clean_as_of(self) -> str:
        return str(self.cleaned_data["as_of"] or "")


class RegisterFileForm(RegisterOptionsForm, FileForm):
    preview = forms.BooleanField(
        label="Show a preview first",
        help_text="There you can also say what each column holds, and go on without bad rows.",
        initial=True,
        required=False,
    )


class RegisterMapperForm(RegisterOptionsForm):
    """A choice for each column, and a value for each field that has no column."""

    def __init__(self, sample: Sample, data: Any, arguments: dict[str, Any]) -> None:
        super().__init__(data, initial=arguments | {"prefix": sample.prefix})
        self.sample = sample
        self.option_names = list(self.fields)
        field_of = {header: name for name, header in sample.suggested.items()}
        self.headers = {}
        for number, (header, values) in enumerate(sample.columns):
            self.headers[f"column_{number}"] = header
            self.fields[f"column_{number}"] = forms.ChoiceField(
                label=header,
                choices=NOT_READ | FIELDS,
                required=False,
                initial=field_of.get(header, ""),
                help_text=", ".join(values),
            )
        self.settable = {f"value_{name}": name for name in SETTABLE if sample.columns}
        for key, name in self.settable.items():
            value = arguments.get("set", {}).get(name, "")
            self.fields[key] = forms.CharField(
                label=FIELDS[name], max_length=200, required=False, initial=value
            )

    def groups(self) -> dict[str, list[forms.BoundField]]:
        names = {"columns": self.headers, "settable": self.settable, "options": self.option_names}
        return {group: [self[name] for name in members] for group, members in names.items()}

    def clean(self) -> dict[str, Any]:
        reject_repeated_choices(self, list(self.headers))
        return self.cleaned_data

    def arguments(self) -> dict[str, Any]:
        given = self.cleaned_data
        columns = {given[key]: header for key, header in self.headers.items() if given[key]}
        return {name: given[name] for name in self.option_names} | {
            "columns": dict.fromkeys(FIELDS, "") | columns if self.headers else {},
            "set": {name: given[key] for key, name in self.settable.items() if given[key]},
        }
