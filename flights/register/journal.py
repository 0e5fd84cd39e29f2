"""What one import did to the register, so that it can be undone.

A journal is stored with its import, so its fields keep their names. It holds fields of entries, and
nothing else of the file.
"""

import datetime as dt
import gzip
from collections.abc import Mapping
from typing import Any

import msgspec

Values = dict[str, Any]  # by the name of an entry's field. Once stored, a date is its ISO text.


class Change(msgspec.Struct, array_like=True):
    mark: str
    before: Values


class Journal(msgspec.Struct):
    """Entries are named by their primary keys."""

    added: dict[int, str] = msgspec.field(default_factory=dict)  # the mark of each
    changed: dict[int, Change] = msgspec.field(default_factory=dict)
    deleted: dict[int, Values] = msgspec.field(default_factory=dict)
    # The last days that it gave to staff's entries, which is all that an import does to those.
    staff_ends: dict[int, dt.date | None] = msgspec.field(default_factory=dict)
    # Entries that a table's rows repeated, and whether the row gave a last day.
    repeated: dict[int, bool] = msgspec.field(default_factory=dict)
    # Marks on which a snapshot may have given way to other entries.
    yielded: set[str] = msgspec.field(default_factory=set)
    # The national registers whose entries or days it wrote.
    sources: set[str] = msgspec.field(default_factory=set)
    # The national register that it is a snapshot of, if any.
    snapshot_of: str = ""
    # The snapshot of the same day, if there was one.
    snapshot_before: Values = msgspec.field(default_factory=dict)
    # What the receivers of `snapshot_stored` need to undo their work, each under a name of its own.
    side_effects: dict[str, Any] = msgspec.field(default_factory=dict)

    def note_change(self, key: int, mark: str, before: Mapping[str, Any]) -> None:
        """If a field changes twice, its first value is kept."""
        change = self.changed.setdefault(key, Change(mark, {}))
        change.before = {**before, **change.before}

    def marks_written(self) -> set[str]:
        return {
            *self.added.values(),
            *(change.mark for change in self.changed.values()),
            *(values["registration"] for values in self.deleted.values()),
        }

    def builds_on(self, earlier: "Journal") -> bool:
        """Whether something of this import would be lost or wrong, if the earlier one were undone."""
        if self.snapshot_of in earlier.sources:
            return True
        if not earlier.marks_written().isdisjoint(self.marks_written() | self.yielded):
            return True
        return any(earlier._gave(key, has_last_day) for key, has_last_day in self.repeated.items())

    def _gave(self, key: int, has_last_day: bool) -> bool:
        """Whether a row that repeats this entry says something that came from this import."""
        if key not in self.changed:
            return key in self.added
        was_only_ended = self.changed[key].before == {"valid_to": None}
        return has_last_day or not was_only_ended

    def packed(self) -> bytes:
        return gzip.compress(msgspec.json.encode(self), compresslevel=1)

    @classmethod
    def unpacked(cls, content: bytes | memoryview) -> "Journal":
        return msgspec.json.decode(gzip.decompress(content), type=cls)
