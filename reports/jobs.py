from inventory.models import Run
from reports.comparing import compare
from reports.series import jobs as series_jobs  # noqa: F401  (it declares its kinds of job)
from reports.verifying import verify
from tabular.writing import frozen
from tasks.kinds import Store, declare
from tasks.models import Job
from tasks.progress import Progress
from tasks.queueing import enqueue

COMPARE, VERIFY = "compare", "verify"


def start_comparison(previous: Run, latest: Run, by: str) -> Job:
    title = f"Compare {previous} with {latest}"
    return enqueue(COMPARE, title, by, arguments={"previous": previous.pk, "latest": latest.pk})


def start_verification(run: Run, by: str) -> Job:
    return enqueue(VERIFY, f"Verify {run}", by, arguments={"run": run.pk})


@declare(COMPARE)
def compare_runs(job: Job, progress: Progress) -> Store:
    previous, latest = (Run.objects.get(pk=job.arguments[name]) for name in ("previous", "latest"))
    table = compare(previous, latest, progress)
    return lambda: frozen(table) | {"warnings": []}


@declare(VERIFY)
def verify_run(job: Job, progress: Progress) -> Store:
    message = verify(Run.objects.get(pk=job.arguments["run"]), progress)
    return lambda: {"messages": [message], "warnings": []}
