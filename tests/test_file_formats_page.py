"""The examples in docs/file-formats.md are files that import."""

import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[1] / "docs/file-formats.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```csv\n(.*?)```", PAGE, flags=re.DOTALL)
RESULTS = [
    ("import_movements", "1 arrival, 5 circuits, 1 departure"),
    ("import_movements", "2 flights"),
    ("import_movements", "1 flight; 1 cancelled"),
    ("import_register", "3 added"),
    ("import_register", "1 added"),
    ("import_engines", "2 added"),
]


@pytest.mark.parametrize(
    ("example", "result"), list(zip(EXAMPLES, RESULTS, strict=True)), ids=range(len(RESULTS))
)
def test_an_example_imports_without_a_warning(skyledger, write, example, result):
    command, words = result
    said = skyledger(command, write(example))
    assert words in said.out
    assert said.err == ""
