from dataclasses import asdict
from typing import Any

from access.roles import Caller
from engines.jobs import declare_import
from reports.series import submitting
from reports.series.entering import import_series
from tasks.kinds import Store, declare
from tasks.models import Job
from tasks.progress import Progress
from tasks.queueing import enqueue

SUBMIT = "submit"

declare_import("import_series", import_series)


def start_submission(year: int, note: str, by: Caller, publishes: bool) -> Job:
    arguments = {"year": year, "note": note, "publishes": publishes, "by": asdict(by)}
    return enqueue(SUBMIT, f"Freeze the submission up to {year}", by.name, arguments=arguments)


@declare(SUBMIT)
def _submit(job: Job, progress: Progress) -> Store:
    by = Caller(**job.arguments["by"])
    submission = submitting.prepared(job.arguments["year"], job.arguments["note"], by, progress)

    def store() -> dict[str, Any]:
        if job.arguments["publishes"]:
            submitting.publish(submission, by)
        submission.save()
        outcome = "is published" if submission.published_at else "waits for an approver"
        return {"submission": submission.pk, "messages": [f"The {submission} {outcome}."], "warnings": []}

    return store
