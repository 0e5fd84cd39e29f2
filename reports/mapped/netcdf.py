"""The altitude grid as a NetCDF file after the CF conventions, in the manner of CEDS."""

import datetime as dt
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from inventory.method.arrays import Floats
from inventory.method.columns import MASSES
from inventory.method.geography.altitude import (
    CELLS_A_DEGREE,
    LEVEL_KM,
    LEVELS,
    SHAPE,
    AltitudeGrid,
    cell_areas_m2,
)
from inventory.method.record.run_record import Record
from inventory.models import Run

NOTE = (
    "The stages of the national inventory, as modelled, along their great circles. Flux times "
    "cell_area times "
    "the month's seconds gives the report national. Heights are above the ground, and are assumed, as is the "
    "place where a stage burns its fuel. A cruise to an unknown place stays above its origin. The "
    "grid covers "
    "only the region in which there are emissions. NOx is as on the data sheets, and HC is given as methane."
)


def written(grid: AltitudeGrid, run: Run, record: Record) -> bytes:
    import netCDF4  # it is slow to load, and no other report needs it

    level, row, column = np.unravel_index(grid.cells, SHAPE)
    rows, columns = (np.arange(each.min(), each.max() + 2) for each in (row, column))
    days = np.array(
        [
            (dt.date(run.year + month // 12, month % 12 + 1, 1) - dt.date(run.year, 1, 1)).days
            for month in range(13)
        ]
    )
    areas_m2 = cell_areas_m2(record.rules.earth_radius_km)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "grid.nc")
        with netCDF4.Dataset(path, "w", format="NETCDF4_CLASSIC") as file:
            file.setncatts(
                {
                    "Conventions": "CF-1.8",
                    "title": f"Emissions of aviation, {record.reporting.country}, {run.year}",
                    "source": f"Skyledger {run.versions['skyledger']}, {run}",
                    "history": f"{run.created_at:%Y-%m-%dT%H:%M:%SZ} computed",
                    "comment": NOTE,
                }
            )
            file.createDimension("bound", 2)
            _axis(
                file, "time", days, "T", "time", f"days since {run.year}-01-01 00:00:00", calendar="standard"
            )
            _axis(
                file,
                "level",
                np.arange(LEVELS + 1, dtype=np.float64) * LEVEL_KM,
                "Z",
                "height",
                "km",
                positive="up",
            )
            _axis(file, "lat", rows / CELLS_A_DEGREE - 90, "Y", "latitude", "degrees_north")
            _axis(file, "lon", columns / CELLS_A_DEGREE - 180, "X", "longitude", "degrees_east")
            size = (len(rows) - 1, len(columns) - 1)
            area = file.createVariable("cell_area", "f8", ("lat", "lon"), zlib=True)
            area.setncatts({"standard_name": "cell_area", "long_name": "area of a cell", "units": "m2"})
            area[:] = np.broadcast_to(areas_m2[rows[:-1], None], size)
            for quantity in MASSES:
                flux = _flux(file, quantity.name.removesuffix("_kg"), quantity.label, size)
                for month, seconds in enumerate(np.diff(days) * 86_400):
                    values = np.zeros((LEVELS, *size), dtype=np.float32)
                    values[level, row - rows[0], column - columns[0]] = (
                        grid.kg_in(month + 1, quantity.name) / areas_m2[row] / seconds
                    )
                    flux[month] = values
        return path.read_bytes()


def _axis(
    file: Any, name: str, edges: Floats, axis: str, standard_name: str, units: str, **more: str
) -> None:
    file.createDimension(name, len(edges) - 1)
    middles = file.createVariable(name, "f8", (name,))
    names = {"standard_name": standard_name, "long_name": standard_name, "axis": axis, "units": units}
    middles.setncatts(names | {"bounds": f"{name}_bounds"} | more)
    middles[:] = (edges[1:] + edges[:-1]) / 2
    file.createVariable(f"{name}_bounds", "f8", (name, "bound"))[:] = np.column_stack([edges[:-1], edges[1:]])


def _flux(file: Any, name: str, label: str, size: tuple[int, int]) -> Any:
    dimensions = ("time", "level", "lat", "lon")
    flux = file.createVariable(
        name, "f4", dimensions, zlib=True, complevel=1, shuffle=False, chunksizes=(1, 1, *size)
    )
    flux.setncatts(
        {
            "long_name": f"{label} of aviation in each level",
            "units": "kg m-2 s-1",
            "cell_methods": "time: mean",
            "cell_measures": "area: cell_area",
        }
    )
    return flux
