"""The steps that need a process of their own, because its environment chooses the code and the database.

python -m tests.released.steps STEP FOLDER [ARGUMENT ...]
"""

import gc
import json
import os
import socket
import sys
from pathlib import Path

import django
from django.conf import settings


def build(folder):
    from tests.released import building

    socket.gethostname = lambda: "server"  # jobs store their worker's name
    (settings.SKYLEDGER_HOME / "tokens.json").write_text(json.dumps(building.build()))


def record(folder):
    """It follows `build` in a new process, where no server takes the jobs that are to wait."""
    from tests.released import answers, building, interface, questions, storage

    tokens = json.loads((settings.SKYLEDGER_HOME / "tokens.json").read_text())
    building.leave_jobs_waiting(tokens)
    building.rows_of("sessions.Session").all().delete()
    data = storage.dump()
    asked = questions.questions(interface.report_names())
    given = answers.answers(asked, tokens)
    for question, answer in zip(asked, given, strict=True):
        assert answer["form"] != "failure", f"{answers.name_of(question)}: {answer['content']}"
        question |= {"name": answers.name_of(question), "answer": answer}
    folder.mkdir(exist_ok=True)
    storage.write(folder / storage.DATA, data)
    storage.write(folder / storage.ANSWERS, {"tokens": tokens, "questions": asked})
    storage.write(folder / storage.INTERFACE, interface.interface())


def load(folder):
    """Into an empty database, as the release left it."""
    from tests.released import storage

    storage.load(storage.read(folder / storage.DATA))


def check(folder, output, *groups):
    """Loads the release's data into an empty database, upgrades it, and writes what differs to `output`."""
    from tests.released import answers, differences, storage, users

    load(folder)
    users.command("init")
    pinned = storage.read(folder / storage.ANSWERS)
    asked = [question for question in pinned["questions"] if not groups or question["group"] in groups]
    found = {question["group"]: [] for question in asked}
    for question, answer in zip(asked, answers.answers(asked, pinned["tokens"]), strict=True):
        in_any_unit = bool(differences.ONE_UNIT_A_PAGE.search(question["name"]))
        if difference := differences.first_difference(question["answer"], answer, in_any_unit):
            found[question["group"]].append(f"{question['name']}: {difference}")
    Path(output).write_text(json.dumps(found))


def main(step, folder, *arguments):
    gc.set_threshold(50_000)  # as the command `skyledger` does
    os.environ["DJANGO_SETTINGS_MODULE"] = "skyledger.settings"
    django.setup()
    settings.WHITENOISE_AUTOREFRESH = True  # or each client would list all static files anew
    {"build": build, "record": record, "load": load, "check": check}[step](Path(folder), *arguments)


if __name__ == "__main__":
    main(*sys.argv[1:])
