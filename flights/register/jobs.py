"""The jobs that check and import an uploaded register."""

import datetime as dt
from typing import Any

import msgspec

from flights.register.importing import RegisterOptions, import_register, preview_register
from flights.register.layouts import Layout, Mapping
from flights.register.suggestions import Sample, sample_of
from tabular.errors import without_flags
from tabular.table import Table
from tasks.kinds import Store, declare
from tasks.models import Job, Upload
from tasks.progress import Progress
from tasks.uploads import conventions_of, file_of

PREVIEW = "preview_register"
IMPORT = "import_register"
VERBS = {PREVIEW: "Check", IMPORT: "Import"}


def register_options(arguments: dict[str, Any]) -> RegisterOptions:
    """From the arguments of a command or of a job."""
    mapping = Mapping(
        columns=dict(arguments.get("columns") or {}),
        values=dict(arguments.get("set") or {}),
        prefix=arguments.get("prefix", ""),
    )
    return RegisterOptions(mapping, arguments.get("skip_bad_rows", False))


def _as_of(job: Job) -> dt.date | None:
    day = job.arguments.get("as_of")
    return dt.date.fromisoformat(day) if day else None


def _for_the_web(result: dict[str, Any]) -> dict[str, Any]:
    return result | {"warnings": list(map(without_flags, result["warnings"]))}


@declare(IMPORT)
def import_file(job: Job, progress: Progress) -> Store:
    progress("Importing")
    file = file_of(job)
    options = register_options(job.arguments)
    return lambda: _for_the_web(
        import_register(file, conventions_of(job), job.started_by, _as_of(job), options).as_result()
    )


@declare(PREVIEW, keeps_upload=True)
def preview(job: Job, progress: Progress) -> Store:
    progress("Checking")
    file = file_of(job)

    def store_sample(table: Table | None, layout: Layout | None) -> None:
        if job.arguments.get("in_browser"):
            sample = sample_of(table, layout) if table and layout else Sample()
            Upload.objects.filter(jobs=job, compressed__isnull=False).update(
                sample=msgspec.to_builtins(sample)
            )

    options = register_options(job.arguments)
    result = preview_register(file, conventions_of(job), _as_of(job), options, store_sample)
    return lambda: _for_the_web(result)
