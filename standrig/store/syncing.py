"""Copying runs between archives. A run moves in one transaction, so a break leaves all of it or none."""

import base64
import json
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice

from sqlalchemy import Connection, delete, select, update

from standrig.base.errors import InputError
from standrig.base.text import Text

from . import catalogue, chain, locks, register, replay
from .archive import Archive, still_running
from .chain import EMPTY, REGISTER, End, Entry
from .errors import DamageError
from .tables import chains, entries
from .verifying import require_sound

_BATCH = 200
_REVIEW_KINDS = {"excluded", "restored", "revision", "approved", "rejected", "merged"}


class Conflict(InputError):
    """Both copies of a run have entries that the other lacks."""


@dataclass
class SyncReport:
    sent: list[str] = field(default_factory=list)
    received: list[str] = field(default_factory=list)
    unchanged: int = 0
    running: list[str] = field(default_factory=list)
    conflicts: dict[str, Text] = field(default_factory=dict)
    damaged: dict[str, Text] = field(default_factory=dict)

    @property
    def summary(self) -> Text:
        return Text(
            "Sent: {sent}. Reviews received: {received}. Unchanged: {unchanged}. Still running: {running}.",
            sent=len(self.sent),
            received=len(self.received),
            unchanged=self.unchanged,
            running=len(self.running),
        )


def sync(
    local: Archive, server: Archive, progress: Callable[[int, int], None] = lambda done, total: None
) -> SyncReport:
    """Send this stand's runs, and fetch what reviewers have added to them."""
    ours, theirs, report = _ends(local), _ends(server), SyncReport()
    for done, (run, end) in enumerate(ours.items()):
        progress(done, len(ours))
        try:
            if end == theirs.get(run):
                report.unchanged += 1
            elif local.is_running(run):
                report.running.append(run)
            elif end.length > theirs.get(run, EMPTY).length:
                copy_run(local, server, run)
                report.sent.append(run)
            else:
                copy_run(server, local, run)
                report.received.append(run)
        except Conflict as conflict:
            report.conflicts[run] = conflict.text
        except DamageError as error:
            report.damaged[run] = error.text
    return report


def copy_run(source: Archive, target: Archive, run: str) -> bool:
    """Add what the target lacks; False if that is nothing."""
    with source.database.reading() as giving:
        require_sound(giving, run)
        end = chain.end_of(giving, run) or EMPTY
        with target.database.writing() as taking:
            locks.hold_until_commit(taking, run)
            known = chain.end_of(taking, run)
            if known:
                shared = min(known.length, end.length)
                if chain.hash_at(giving, run, shared) != chain.hash_at(taking, run, shared):
                    raise Conflict(
                        Text("Run {run} was changed in both places, so neither copy was touched.", run=run)
                    )
                if known.length >= end.length:
                    return False
            else:
                chain.start(taking, run)
            _extend(giving, taking, run, known.length if known else 0)
            stored = catalogue.refresh(taking, run)
            if not known:
                register.add_run(taking, next(chain.whole(taking, run)), stored.header)
    return True


def settle(local: Archive, server: Archive, run: str, *, who: str) -> None:
    """End a conflict. The server's review stands, unless the stand has measured more since.

    The other side's entries are kept, in the run's audit trail and whole in an attachment.
    """
    run = local.find(run)
    if not who.strip():
        raise InputError(Text("Give your name; it goes into the record."))
    if local.is_running(run):
        raise still_running(run)
    with local.database.reading() as ours, server.database.reading() as theirs:
        own, other = chain.outline(ours, run), chain.outline(theirs, run)
    shared = sum(a.hash == b.hash for a, b in zip(own, other, strict=False))
    if shared in (0, len(own), len(other)):
        raise InputError(Text("Run {run} has no conflict to settle.", run=run))
    measured_here = any(entry.kind not in _REVIEW_KINDS for entry in own[shared:])
    winner, loser = (local, server) if measured_here else (server, local)
    with winner.database.reading() as giving, loser.database.writing() as taking:
        locks.hold_until_commit(taking, run)
        require_sound(giving, run)
        require_sound(taking, run)
        aside = list(chain.whole(taking, run, shared))
        actions = replay.load(taking, run).actions[len(replay.replay(run, own[:shared]).actions) :]
        taking.execute(delete(entries).where(entries.c.chain == run, entries.c.number > shared))
        taking.execute(update(chains).where(chains.c.chain == run).values(own[shared - 1].end._asdict()))
        _extend(giving, taking, run, shared)
        fields = {
            "name": f"set-aside-{aside[-1].hash[:12]}.json",
            "who": who,
            "reason": "",
            "set_aside": [each.model_copy(update={"kind": f"set aside: {each.kind}"}) for each in actions],
        }
        chain.append(taking, run, [chain.content("merged", fields, _as_json(aside))])
        catalogue.refresh(taking, run)
    copy_run(loser, winner, run)


def _ends(archive: Archive) -> dict[str, End]:
    with archive.database.reading() as connection:
        rows = connection.execute(select(chains).where(chains.c.chain != REGISTER).order_by(chains.c.chain))
        return {row.chain: End(row.length, row.head) for row in rows}


def _extend(giving: Connection, taking: Connection, run: str, after: int) -> None:
    missing = chain.whole(giving, run, after)
    while batch := list(islice(missing, _BATCH)):
        chain.extend(taking, batch)


def _as_json(aside: list[Entry]) -> bytes:
    rows = [
        entry._asdict() | {"data": entry.data and base64.b64encode(entry.data).decode()} for entry in aside
    ]
    return json.dumps(rows).encode()
