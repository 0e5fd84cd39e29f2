"""The examples in the manual are files that import."""

import re
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[2] / "docs"
PAGE = "".join(
    (DOCS / name).read_text(encoding="utf-8") for name in ("logs.md", "file-formats.md", "reporting.md")
)
EXAMPLES = re.findall(r"```csv\n(.*?)```", PAGE, flags=re.DOTALL)
RESULTS = [
    ("import_movements", "1 arrival, 5 circuits, 1 departure"),
    ("import_movements", "2 flights"),
    ("import_engines", "2 added"),
    ("import_fuel_sales", "2 added"),
]


@pytest.mark.parametrize(
    ("example", "result"), list(zip(EXAMPLES, RESULTS, strict=True)), ids=range(len(RESULTS))
)
def test_an_example_imports_without_a_warning(skyledger, write, example, result):
    command, words = result
    said = skyledger(command, write(example))
    assert words in said.out
    assert said.err == ""
