"""Gathers the English texts that an airport can see, and brings the catalogues up to date.

`make translations` runs it. It adds new texts to `web/locale/*/LC_MESSAGES/django.po`, drops those that are
gone, and compiles the catalogues. See `web.wording` for how they are used.
"""

import ast
import calendar
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path

import polib

from tabular.errors import without_flags
from web.wording import SENTENCE_END, TRANSLATED, bare

ROOT = Path(__file__).parents[1]
MARKED_IN = ("accounts", "collecting", "flights", "portal", "reports", "skyledger", "tasks", "web")
# Every text in these modules counts, without a mark. Commands print the same texts in English.
WHOLLY_READ = (
    *("tabular/*.py", "flights/logs/*.py", "flights/names/places.py", "flights/names/unknown.py"),
    *("flights/jobs.py", "flights/terms.py", "flights/models/withdrawals.py", "flights/pages/log_forms.py"),
    *("flights/pages/mapper_form.py", "flights/pages/uploading.py", "flights/pages/withdrawing.py"),
    *("tasks/uploads.py", "tasks/running.py", "tasks/sweeping.py", "tasks/disk_room.py", "portal/pages.py"),
    *("inventory/withdrawals.py", "inventory/runs/previewing.py", "inventory/runs/ledger*.py"),
    *("inventory/method/record/assumptions.py", "inventory/method/record/rows.py"),
    *("reports/annual.py", "reports/units.py", "reports/pages/annual.py", "reports/pages/charts.py"),
    *("reports/pages/ledger.py", "reports/pages/masses.py", "reports/pages/movement_fate.py"),
    *(
        "skyledger/airport_noise.py",
        "portal/own_figures.py",
        "reports/airport/s*.py",
        "reports/airport/replayed.py",
    ),
)
LISTED = ROOT / "web" / "locale" / "by-hand.txt"
MARKS = ("_", "gettext_lazy")
# What these are given is never shown.
UNSHOWN = re.compile(
    r"re\.\w+|by_word|.*\.(startswith|endswith|removeprefix|removesuffix|partition|warning|exception)|(Lookup|Type|Key)Error"
)
UNSHOWN_NAMES = re.compile(r"\w*(WORDS|HEADERS|SPELLINGS|PATTERN|HINTS|_SQL)")


def catalogue_path(language: str) -> Path:
    return ROOT / "web" / "locale" / language / "LC_MESSAGES" / "django.po"


def english_texts() -> list[str]:
    found = [*calendar.month_name[1:], *calendar.month_abbr[1:]]
    listed = LISTED.read_text("utf-8").splitlines()
    found += [line.removeprefix("+ ") for line in listed if line.startswith("+ ")]
    for package in MARKED_IN:
        for path in sorted((ROOT / package).rglob("*.html")):
            found += _marked_in_template(path.read_text("utf-8"))
        for path in sorted((ROOT / package).rglob("*.py")):
            found += _marked_in_module(ast.parse(path.read_text("utf-8")))
    for path in (path for pattern in WHOLLY_READ for path in sorted(ROOT.glob(pattern))):
        for text in _texts_in(ast.parse(path.read_text("utf-8"))):
            found += filter(_is_for_people, map(_numbered, SENTENCE_END.split(without_flags(text))))
    return [text for text in dict.fromkeys(found) if f"- {text}" not in listed]


def _marked_in_template(template: str) -> Iterator[str]:
    for match in re.finditer(r"""(?:{% translate |\b_\()(["'])(.*?)\1(?: %}|\))""", template):
        yield match[2]
    for match in re.finditer(r"{% blocktranslate.*?%}(.*?){% endblocktranslate", template):
        yield re.sub(r"{{ (\w+) }}", r"%(\1)s", match[1])


def _marked_in_module(module: ast.AST) -> Iterator[str]:
    for node in ast.walk(module):
        if isinstance(node, ast.Call) and ast.unparse(node.func) in MARKS:
            yield ast.literal_eval(node.args[0])


def _texts_in(node: ast.AST) -> Iterator[str]:
    """With {} for each value."""
    match node:
        case ast.Expr(value=ast.Constant()):  # a docstring
            return
        case ast.AnnAssign(value=None) | ast.arg():  # a type
            return
        case ast.Call(func=function) if UNSHOWN.fullmatch(ast.unparse(function)):
            return
        case ast.Assign(targets=[ast.Name(id=name)]) if UNSHOWN_NAMES.fullmatch(name):
            return
        case ast.Call(func=ast.Name(id="plural"), args=[_, ast.Constant(value=str(noun)), *others]):
            yield f"{{}} {noun}"
            yield f"{{}} {ast.literal_eval(others[0]) if others else noun + 's'}"
            return
        case ast.Constant(value=str(text)):
            yield text
        case ast.JoinedStr(values=parts):
            yield "".join(str(part.value) if isinstance(part, ast.Constant) else "{}" for part in parts)
            for part in parts:
                if isinstance(part, ast.FormattedValue):
                    yield from _texts_in(part.value)
            return
    for child in ast.iter_child_nodes(node):
        yield from _texts_in(child)


def _numbered(sentence: str) -> str:
    numbers = count()
    return re.sub("{}", lambda _: f"{{{next(numbers)}}}", bare(sentence))


def _is_for_people(text: str) -> bool:
    """A single word in small letters is a code."""
    is_label = re.fullmatch(r"[A-Z][a-z]+(-[a-z]+)?", text)
    return bool(is_label or (" " in text and re.search(r"(?<![\w%\\])[A-Za-z][a-z]+\b", text)))


def update_catalogues() -> None:
    texts = english_texts()
    for language in TRANSLATED:
        path = catalogue_path(language)
        earlier = {entry.msgid: entry.msgstr for entry in polib.pofile(str(path))}
        catalogue = polib.POFile(wrapwidth=0)
        catalogue.header = "A language model made these translations. No native speaker has checked them."
        catalogue.metadata = {"Language": language, "Content-Type": "text/plain; charset=UTF-8"}
        catalogue.extend(polib.POEntry(msgid=text, msgstr=earlier.get(text, "")) for text in sorted(texts))
        catalogue.save(str(path))
        catalogue.save_as_mofile(str(path.with_suffix(".mo")))
        print(
            f"{path.relative_to(ROOT)}: {len(catalogue.untranslated_entries())} of {len(texts)} to translate"
        )


if __name__ == "__main__":
    update_catalogues()
