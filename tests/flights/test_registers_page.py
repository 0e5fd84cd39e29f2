"""The examples in docs/registers.md are files that import."""

import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[2] / "docs/registers.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```csv\n(.*?)```", PAGE, flags=re.DOTALL)


@pytest.mark.parametrize(
    ("example", "added"), list(zip(EXAMPLES, [2, 3, 1], strict=True)), ids=["FOCA", "own", "nycflights13"]
)
def test_an_example_imports_without_a_warning(skyledger, write, example, added):
    said = skyledger("import_register", write(example))
    assert f": {added} added" in said.out
    assert said.err == ""
