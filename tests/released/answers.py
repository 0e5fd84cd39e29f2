"""Asks an installation the questions, and keeps of each answer what no release may change."""

import csv
import hashlib
import io
import json
import re
import tempfile
import traceback
from pathlib import Path

from django.apps import apps
from python_calamine import CalamineWorkbook

from tests.released.page_reading import Page
from tests.released.users import command, program, signed_in, submit, wait_for_jobs

NUMBER = re.compile(r"-?\d+(\.\d*)?(e[-+]?\d+)?")
FEED_HEADERS = ("ETag", "Skyledger-Run", "Skyledger-Published-At")


def name_of(question):
    if "command" in question:
        return " ".join(["skyledger", *map(str, question["command"])])
    form = f"POST {question['submit'][0]}, then " if "submit" in question else ""
    return f"{form}GET {question['get']} as {question['who']}"


def answers(questions, tokens):
    """For each question its `form` and `content`. The form `failure` holds what went wrong."""
    programs = {f"token {role}": program(token) for role, token in tokens.items()}
    found, jobs_have_run = [], False
    for question in questions:
        try:
            if question.get("after_jobs") and not jobs_have_run:
                jobs_have_run = True
                wait_for_jobs(programs["token staff"])
            found.append(_of_command(question) if "command" in question else _of_address(question, programs))
        except Exception:
            found.append({"form": "failure", "content": traceback.format_exc(limit=-4)})
    return found


def _of_command(question):
    form = question["form"]
    if question.get("without_cruise_tables"):
        apps.get_model("inventory.CruiseTable").objects.all().delete()
    if form == "workbook":
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder) / "report.xlsx"
            command(*question["command"], "--output", output)
            content = output.read_bytes()
    else:
        content = command(*question["command"]).encode()
    return {"form": form, "content": READERS[form](content)}


def _of_address(question, programs):
    who, address = question["who"], question["get"]
    client = programs.get(who) or signed_in(who)
    if "submit" in question:
        form_address, fields = question["submit"]
        address = submit(client, form_address, **fields).url + address
        wait_for_jobs(programs["token staff"])
    response = client.get(address, follow=True)
    assert response.status_code == 200, f"The status is {response.status_code}."
    assert not any("sign-in" in to or "login" in to for to, _ in response.redirect_chain), "Not signed in."
    form = question.get("form") or re.search("json|csv|html", response["Content-Type"])[0]
    content = READERS[form](response.getvalue())
    if form == "bytes":
        content |= {name: response[name] for name in FEED_HEADERS if name in response}
    return {"form": form, "content": content}


def _table(header, *rows):
    return {"columns": dict.fromkeys(header, True), "rows": [dict(zip(header, r, strict=True)) for r in rows]}


def _csv(content):
    lines = filter(None, csv.reader(io.StringIO(content.decode("utf-8-sig"))))
    return _table(*([float(cell) if NUMBER.fullmatch(cell) else cell for cell in line] for line in lines))


def _sheets(content):
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: workbook.get_sheet_by_name(name).to_python(False) for name in workbook.sheet_names}


def _sheet(content):
    """A workbook that is one table."""
    (rows,) = _sheets(content).values()
    return _table(*rows)


def _annex(content):
    """A workbook whose figures, codes and notation keys have official positions."""
    return {
        f"sheet {name}, row {row}, column {column}": cell
        for name, rows in _sheets(content).items()
        for row, cells in enumerate(rows, 1)
        for column, cell in enumerate(cells, 1)
        if len(str(cell).split()) == 1
    }


def _workbook(content):
    """A workbook for people to read."""
    rows = [cells for rows in _sheets(content).values() for cells in rows]
    return {"lines": [[cell if isinstance(cell, float) else str(cell) for cell in row] for row in rows]}


def _terminal(content):
    rows = (re.split(r"\s{2,}", line) for line in content.decode().splitlines())
    return {"lines": [row for row in rows if any(NUMBER.fullmatch(cell) for cell in row[1:])]}


def _html(content):
    page = Page(content.decode())
    return {"lines": page.rows, "fields": page.filled_fields}


def _ended_job(content):
    job = json.loads(content)
    return {name: job[name] for name in ("kind", "status", "result", "error")}


READERS = {
    "annex": _annex,
    "bytes": lambda content: {"sha256": hashlib.sha256(content).hexdigest()},
    "csv": _csv,
    "ended job": _ended_job,
    "feed": json.loads,
    "html": _html,
    "json": json.loads,
    "sheet": _sheet,
    "success": lambda content: {},
    "terminal": _terminal,
    "workbook": _workbook,
}
