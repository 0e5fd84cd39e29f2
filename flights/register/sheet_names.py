"""What the names of a register's sheets say of their rows, as `Gliders` and `Deregistered` do."""

from dataclasses import replace

from flights.register.layouts import Layout
from flights.register.vocabulary import category_of, status_of
from tabular.table import Table


def with_sheet_names(table: Table, layout: Layout) -> Layout:
    """Adds a column to the table, if the names give a field that its rows do not."""
    names = [origin.name.replace("_", " ") for origin in table.origins]
    cells = {
        "status": [name if status_of(name) in ("deregistered", "not_in_use") else "" for name in names],
        "aircraft_class": [name if category_of(name) else "" for name in names],
    }
    headers = dict(layout.headers)
    for field, texts in cells.items():
        if any(texts) and field not in headers | layout.mapping.values and field not in table:
            table.add_column_by_origin(field, texts)
            headers[field] = field
    return replace(layout, headers=headers)
