"""Whether today's answer still holds a release's. It may add to it and reword it, but change no figure."""

import math
import re

TOLERANCE = 1e-9
SENTENCES = {"title", "note", "notes", "step", "messages", "warnings", "counts", "overlap"}
SENTENCES_IF_ANY = {"message", "warning", "reason", "objections", "lacking"}  # their presence is a result
UNPINNED = SENTENCES | {"is_stale"}
SUBSTANCE_COLUMNS = ("substance", "quantity")
SUBTRACTED_COLUMNS = (("previous", "latest"), ("run", "scenario"))

# These pages choose each quantity's unit by the whole page. Their files and feeds are pinned exactly.
ONE_UNIT_A_PAGE = re.compile(r"GET /admin/\?run=|/report/ as|GET /portal/inventory/")

WORDS_OF_A_SENTENCE = 6
STALENESS = re.compile(r"\bstale\b|up to date", re.IGNORECASE)
FIGURE_OR_CODE = re.compile(r".*\d.*|[A-Z]{2,}")
DECIMAL_FIGURE = re.compile(r"-?\d[\d,]*[.,]\d+%?")


def first_difference(old, new, in_any_unit=False):
    """In words, or None. With `in_any_unit`, a page may show a mass in grams, kilograms or tonnes."""
    if new["form"] == "failure":
        return f"it failed:\n{new['content']}"
    if new["form"] != old["form"]:
        return f"it was {old['form']}, and is {new['form']}"
    before, now = old["content"], new["content"]
    if old["form"] == "feed":
        return next(_in_feed(before, now), None)
    if old["form"] in ("html", "workbook", "terminal"):
        short = {name: text for name, text in before.get("fields", {}).items() if not _is_sentence(str(text))}
        fields = _in_value(short, now.get("fields", {}), "fields")
        return _in_lines(before["lines"], now["lines"], _same_mass if in_any_unit else _same) or next(
            fields, None
        )
    return next(_in_value(before, now, ""), None)


def _in_feed(old, new):
    yield from _in_value(old, new, "")
    if old["rows"] != new["rows"]:
        yield "its rows have gained something, or differ in their last digits"
    if old["provenance"]["note"] != new["provenance"]["note"]:
        yield f"its note was {old['provenance']['note']!r}, and is {new['provenance']['note']!r}"


def _in_value(old, new, where, noise=0.0):
    if isinstance(old, dict) and isinstance(new, dict):
        yield from _in_mapping(old, new, where)
    elif isinstance(old, list) and isinstance(new, list):
        yield from _in_list(old, new, where)
    elif not _same(old, new, noise):
        yield f"{where} was {old!r}, and is {new!r}"


def _in_mapping(old, new, where):
    for name, value in old.items():
        here = f"{where}.{name}" if where else name
        if name not in new:
            yield f"{here} is gone"
        elif name in SENTENCES_IF_ANY:
            if bool(value) != bool(new[name]):
                yield f"{here} was {value!r}, and is {new[name]!r}"
        elif name == "columns" and isinstance(value, list):
            yield from (f"{here} has lost {column}" for column in value if column not in new[name])
        elif name not in UNPINNED:
            yield from _in_value(value, new[name], here, _noise(old, name))


def _in_list(old, new, where):
    new = _without_new_substances(old, new)
    for number, (before, now) in enumerate(zip(old, new, strict=False)):
        yield from _in_value(before, now, f"{where}[{number}]")
    if len(old) != len(new):
        yield f"{where or 'the list'} had {len(old)} entries, and has {len(new)}"


def _without_new_substances(old, new):
    """A table with a row for each substance gains rows where others gain a column."""
    for column in SUBSTANCE_COLUMNS:
        if old and all(isinstance(row, dict) and column in row for row in [*old, *new]):
            known = {row[column] for row in old}
            return [row for row in new if row[column] in known]
    return new


def _noise(row, column):
    """A difference is only as exact as the two figures that were subtracted."""
    for pair in SUBTRACTED_COLUMNS:
        figures = [row.get(name) for name in pair]
        if all(map(_is_number, figures)):
            return TOLERANCE * (100 if column.endswith("_percent") else max(map(abs, figures)))
    return 0.0


def _is_number(value):
    return isinstance(value, int | float) and not isinstance(value, bool)


def _same(old, new, noise=0.0):
    if _is_number(old) and _is_number(new):
        return math.isclose(old, new, rel_tol=TOLERANCE, abs_tol=noise)
    return type(old) is type(new) and old == new


def _same_mass(old, new):
    before, now = _as_rounded(old), _as_rounded(new)
    if not (before and now):
        return _same(old, new)
    factors = (1e-6, 1e-3, 1, 1e3, 1e6)
    return any(abs(before[0] * factor - now[0]) <= before[1] * factor + now[1] for factor in factors)


def _as_rounded(shown):
    """The figure, and how far its rounding may have moved it."""
    if _is_number(shown):
        return shown, TOLERANCE * abs(shown)
    if shown == "<0.001":
        return 0.0005, 0.0005
    if re.fullmatch(r"\d[\d,]*(\.\d+)?", shown):
        return float(shown.replace(",", "")), 0.5 / 10 ** len(shown.partition(".")[2]) * (shown != "0")
    return None


def _words(cell):
    return [word.strip("()[],.;:") for word in cell.split()] if isinstance(cell, str) else [cell]


def _is_sentence(text):
    return len(re.findall(r"\b[A-Za-z][a-z]+\b", text)) >= WORDS_OF_A_SENTENCE


def _essentials(cell):
    """What rewording leaves of a cell: a single word, a phrase's figures and codes, a sentence's decimals."""
    words = _words(cell)
    if isinstance(cell, str) and STALENESS.search(cell):
        return []
    if len(words) == 1:
        return words
    return list(filter((DECIMAL_FIGURE if _is_sentence(cell) else FIGURE_OR_CODE).fullmatch, words))


def _in_lines(old, new, same):
    """Each old line must be found, in order. There may be new lines, and new cells within a line."""
    new_words = [[word for cell in line for word in _words(cell)] for line in new]
    position = 0
    for number, line in enumerate(old, 1):
        if not (wanted := [word for cell in line for word in _essentials(cell)]):
            continue
        holding = (index for index in range(position, len(new)) if _holds(new_words[index], wanted, same))
        if (found := next(holding, None)) is None:
            nearest = max(new[position:], key=lambda other: len({*other} & {*line}), default="nothing")
            return f"line {number} was {line}, and the nearest is {nearest}"
        position = found + 1
    return None


def _holds(new, old, same):
    remaining = iter(new)
    return all(any(same(cell, other) for other in remaining) for cell in old)
