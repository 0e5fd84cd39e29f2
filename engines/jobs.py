from collections.abc import Callable

from engines.importing import import_engines
from engines.models import FuelFactors
from engines.origins import Changes
from engines.row_importing import RowTable
from tabular.files import File
from tabular.table import Conventions
from tasks.kinds import Store, declare
from tasks.models import Job
from tasks.progress import Progress
from tasks.uploads import conventions_of, file_of

FUEL_FACTORS = RowTable(FuelFactors, ["fuel", "from_year"])


def declare_import(kind: str, importer: Callable[[File, Conventions, str], Changes]) -> None:
    @declare(kind)
    def work(job: Job, progress: Progress) -> Store:
        progress("Importing")
        file = file_of(job)
        return lambda: importer(file, conventions_of(job), job.started_by).as_result()


declare_import("import_engines", import_engines)
declare_import("import_fuel_factors", FUEL_FACTORS.import_rows)
