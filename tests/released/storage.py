"""An installation's rows in a file that loads into SQLite and into PostgreSQL alike."""

import base64
import json
import lzma
from pathlib import Path

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

DATA, ANSWERS, INTERFACE = "data.json.xz", "answers.json.xz", "interface.json.xz"
RELEASES = sorted(path.parent for path in Path(__file__).parent.glob(f"*/{DATA}"))


def read(path):
    return json.loads(lzma.decompress(path.read_bytes()))


def write(path, content):
    path.write_bytes(lzma.compress(json.dumps(content, separators=(",", ":"), default=_as_text).encode()))


def _as_text(value):
    """In the form that a model field's `to_python` reads."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def dump():
    """The last migration of each app, and each table by columns, which compress better than rows."""
    tables = {}
    for model in apps.get_models(include_auto_created=True):
        names = [field.attname for field in model._meta.local_concrete_fields]
        rows = list(model._base_manager.order_by("pk").values(*names))
        tables[model._meta.label] = {name: [row[name] for row in rows] for name in names}
    return {"migrations": MigrationExecutor(connection).loader.graph.leaf_nodes(), "tables": tables}


def load(stored):
    """Brings an empty database to the release's migrations, and no further, and fills it."""
    executor = MigrationExecutor(connection)
    leaves = [tuple(leaf) for leaf in stored["migrations"]]
    as_released = executor.migrate(leaves).apps
    tables = {as_released.get_model(label): columns for label, columns in stored["tables"].items()}
    with transaction.atomic(), connection.cursor() as cursor:
        for model, columns in tables.items():
            _fill(cursor, model, columns)
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables)):
            cursor.execute(statement)


def _fill(cursor, model, columns):
    """In plain SQL, because saving a model would set its timestamps anew."""
    fields = [model._meta.get_field(name) for name in columns]
    prepared = [_for_database(field, values) for field, values in zip(fields, columns.values(), strict=True)]
    table = connection.ops.quote_name(model._meta.db_table)
    names = ", ".join(connection.ops.quote_name(field.column) for field in fields)
    places = ", ".join(["%s"] * len(fields))
    cursor.execute(f"DELETE FROM {table}")  # a migration may have added rows
    cursor.executemany(f"INSERT INTO {table} ({names}) VALUES ({places})", list(zip(*prepared, strict=True)))


def _for_database(field, values):
    if isinstance(field, models.CharField | models.FloatField):
        return values
    return [field.get_db_prep_save(field.to_python(value), connection) for value in values]
