"""Walk a chain and name what was changed, removed or inserted."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Literal

from standrig.base.model import Model
from standrig.base.text import Text

from .chain import BULKY, EMPTY, End, Entry

Fault = Literal["changed", "removed", "inserted"]


class Problem(Model):
    run: str | None
    """None for the register of runs and valves."""
    fault: Fault
    entry: int | None = None
    text: Text


def describe(entry: Entry) -> Text:
    with suppress(ValueError, TypeError, KeyError):
        if entry.kind == "point":
            return Text("point {key}", key=entry.fields["key"])
        if entry.kind == "attachment":
            return Text("file {name}", name=entry.fields["name"])
    return _KINDS.get(entry.kind) or Text("{kind}", kind=entry.kind)


_KINDS = {
    "header": Text("run header"),
    "samples": Text("raw samples"),
    "note": Text("note"),
    "excluded": Text("exclusion of a point"),
    "restored": Text("restoring of a point"),
    "revision": Text("stored result"),
    "finished": Text("end of the run"),
    "resumed": Text("resuming of the run"),
    "approved": Text("approval"),
    "rejected": Text("rejection"),
    "merged": Text("settling of a conflict"),
    "run": Text("listing of a run"),
    "valve": Text("saved valve"),
}


def changed(run: str | None, entry: Entry) -> Problem:
    text = Text("entry {number} ({what}) was changed", number=entry.number, what=describe(entry))
    return Problem(run=run, fault="changed", entry=_number(entry), text=text)


def walk(run: str | None, chain: Iterable[Entry], end: End | None, *, outline: bool) -> Iterator[Problem]:
    """With `outline`, the entries came without their bulky data, so only their links are checked."""
    if end is None or not isinstance(end.length, int):
        end = None
        yield Problem(run=run, fault="removed", text=Text("the record of where the chain ends is gone"))
    reached, before, suspect = EMPTY, None, False
    for entry in chain:
        number = _number(entry)
        if number is None or number < 1 or (end and number > end.length):
            text = Text("entry {number} ({what}) was inserted", number=entry.number, what=describe(entry))
            yield Problem(run=run, fault="inserted", entry=number, text=text)
            continue
        intact = (outline and entry.kind in BULKY and _has_bulk(entry)) or entry.intact
        if number > reached.length + 1:
            yield _removed(run, reached.length + 1, number - 1)
        elif intact and not suspect and entry.previous != reached.head:
            # The entry before has a hash of its own that fits, but not the one that this entry saw.
            yield changed(run, before or entry)
        if not intact:
            yield changed(run, entry)
        reached, before, suspect = entry.end, entry, not intact
    if end and reached.length < end.length:
        yield _removed(run, reached.length + 1, end.length)
    elif end and reached != end and not suspect:
        yield Problem(run=run, fault="changed", text=Text("the last entry, or the record of it, was changed"))


def _has_bulk(entry: Entry) -> bool:
    """A point or an exclusion must not escape the check by being relabelled as samples."""
    return str(entry.body).startswith(('{"rows":', '{"name":'))


def _number(entry: Entry) -> int | None:
    return entry.number if isinstance(entry.number, int) else None


def _removed(run: str | None, first: int, last: int) -> Problem:
    text = Text("entry {number} was removed", number=first)
    if last > first:
        text = Text("entries {first} to {last} were removed", first=first, last=last)
    return Problem(run=run, fault="removed", entry=first, text=text)
