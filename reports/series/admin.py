from typing import Any

from django import forms
from django.contrib import admin
from unfold.widgets import UnfoldAdminTextInputWidget

from inventory.method.national.annex_layout import COLUMNS
from inventory.models import EnteredRow
from reports.series.entering import NAMES, cell_from
from tasks.admin_bases import ImportingAdmin
from web.admin_bases import TrackedAdmin


class CellField(forms.CharField):
    widget = UnfoldAdminTextInputWidget

    def clean(self, value: Any) -> Any:
        try:
            return cell_from(text, "") if (text := super().clean(value)) else ""
        except ValueError as error:
            raise forms.ValidationError(
                "Write a number with a decimal point, or a notation key such as NE."
            ) from error


class CellsForm(forms.ModelForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial.update(self.instance.cells)

    def save(self, commit: bool = True) -> Any:
        self.instance.cells = {
            name: self.cleaned_data[name] for name in NAMES if self.cleaned_data[name] != ""
        }
        return super().save(commit)


@admin.register(EnteredRow)
class EnteredRowAdmin(ImportingAdmin, TrackedAdmin):
    form = type(
        "EnteredRowForm",
        (CellsForm,),
        {each.name: CellField(label=f"{each.label}, {each.unit}", required=False) for each in COLUMNS},
    )
    list_display = ["year", "nfr_code", "fuel", "nox", "source"]
    list_filter = ["nfr_code"]
    search_fields = ["year", "source"]
    import_kind = "import_series"
    import_help = [
        "Upload your last Annex I workbook, and every year's four aviation rows are taken in.",
        "Or upload a table with the columns year and nfr_code, and any columns of the report nfr. A "
        "cell holds "
        "a number or a notation key. An import replaces the cells that the file fills.",
    ]
    import_keeps_edits = False
    when_empty = "Import your last Annex I workbook, to get the years that have no run."

    def get_fields(self, request: Any, obj: Any = None) -> list[str]:
        may_edit = self.has_change_permission(request, obj)
        return ["year", "nfr_code", "source", *(NAMES if may_edit else ["cells"])]

    def snapshot(self, row: Any) -> dict[str, Any]:
        values = super().snapshot(row)
        return values.pop("cells") | values

    @admin.display(description="liquid fuels, TJ")
    def fuel(self, row: EnteredRow) -> object:
        return row.cells.get("liquid_fuels_tj", "-")

    @admin.display(description="NOx, kt")
    def nox(self, row: EnteredRow) -> object:
        return row.cells.get("nox_kt", "-")
