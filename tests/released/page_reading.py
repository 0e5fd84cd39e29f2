"""What a page shows outside its paragraphs: table rows, facts, headline figures, charts and form fields."""

import json
import re
from html.parser import HTMLParser

FACTS_OF_TODAY = {"Printed"}
UNPINNED_FIELDS = re.compile(r"csrf|_FORMS$|__prefix__|^_|^action$|^select_across$")


def numbers_in(value):
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list):
        return [number for each in value for number in numbers_in(each)]
    return [value] if isinstance(value, float) else []


class Page(HTMLParser):
    """`rows` has a list of cells for each row, fact or chart. `fields` is what its forms would send."""

    def __init__(self, html):
        super().__init__()
        self.rows, self.fields = [], {}
        self._texts = []
        self._open = []  # of each open element: its tag, its attributes, and where its text starts
        self._cells, self._fact = [], ""
        self.feed(html)

    @property
    def text(self):
        return self._text_from(0)

    @property
    def filled_fields(self):
        return {name: value for name, value in self.fields.items() if not UNPINNED_FIELDS.search(name)}

    def _text_from(self, start):
        return " ".join(" ".join(self._texts[start:]).split())

    def _innermost(self, wanted):
        return next((attributes for tag, attributes, _ in reversed(self._open) if tag == wanted), None)

    def handle_starttag(self, tag, attrs):
        attributes = dict(attrs)
        if tag == "input":
            self._read_input(attributes)
        elif tag == "option" and "selected" in attributes:
            self.fields[self._innermost("select").get("name", "_")] = attributes.get("value", "")
        else:
            self._open.append((tag, attributes, len(self._texts)))

    def _read_input(self, attributes):
        name, kind = attributes.get("name"), attributes.get("type")
        if not name or kind in ("submit", "file"):
            return
        if kind not in ("checkbox", "radio"):
            self.fields[name] = attributes.get("value") or ""
        elif "checked" in attributes:
            self.fields.setdefault(name, []).append(attributes.get("value", "on"))

    def handle_data(self, data):
        self._texts.append(data)

    def handle_endtag(self, tag):
        if self._innermost(tag) is None:
            return
        while (element := self._open.pop())[0] != tag:
            pass
        _, attributes, start = element
        if tag in ("td", "th") and self._innermost("thead") is None:
            self._cells.append(self._text_from(start))
        elif tag == "tr":
            self._add(self._cells)
            self._cells = []
        elif tag == "dt":
            self._fact = self._text_from(start)
        elif tag == "textarea":
            self.fields[attributes.get("name", "_")] = self._text_from(start)
        elif tag == "script" and attributes.get("type") == "application/json":
            self._add(numbers_in(json.loads(self._text_from(start))))
        elif self._stands_alone(tag, attributes):
            self._add([self._text_from(start)])

    def _stands_alone(self, tag, attributes):
        """A fact, a headline figure, a place on a map, or a field that cannot be edited."""
        if tag == "dd":
            return self._fact not in FACTS_OF_TODAY
        if tag == "title":
            return self._innermost("svg") is not None
        if tag == "strong":
            return self._innermost("p") is None and self._innermost("tr") is None
        return "readonly" in (attributes.get("class") or "").split() and self._innermost("tr") is None

    def _add(self, row):
        if row:
            self.rows.append(row)
