"""Gives a list in the admin a button to import a file."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from unfold.decorators import action

from access.guard import signed_in
from tasks.uploads import FileForm, queue_file
from web.admin_bases import ListAdmin
from web.pages import page


class ImportingAdmin(ListAdmin):
    import_kind: str
    import_help: list[str]
    import_form: type[FileForm] = FileForm
    import_keeps_edits = True
    actions_list = ["import_file"]

    def import_links(self) -> dict[str, str]:
        return {}

    def queue_import(self, request: HttpRequest, answers: dict[str, Any]) -> HttpResponse:
        job = queue_file(self.import_kind, "Import", signed_in(request), **answers)
        return redirect("staff:job", job.pk)

    @action(description="Import a file", url_path="import", icon="upload", permissions=["change"])
    def import_file(self, request: HttpRequest) -> HttpResponse:
        form = (
            self.import_form(request.POST, request.FILES) if request.method == "POST" else self.import_form()
        )
        if form.is_valid():
            return self.queue_import(request, form.cleaned_data)
        rule = "If the file has an error, nothing is imported."
        rule += " An import does not change rows that staff have edited here." * self.import_keeps_edits
        return page(
            request,
            "web/form.html",
            f"Import {self.opts.verbose_name_plural}",
            form=form,
            introduction=[*self.import_help, rule],
            submit="Import",
            links=self.import_links(),
        )
