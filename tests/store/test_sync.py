"""Stands and a real PostgreSQL server."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import make_url

from standrig.store import chain, syncing
from standrig.store.archive import Archive

from .test_records import BY, record


def test_two_stands_sync_at_once_and_reviews_come_back(server, cli, tmp_path):
    stands = [tmp_path / f"{name}.sqlite" for name in "ab"]
    runs = [[record(stand) for _ in range(8)] for stand in stands]
    commands = [[sys.executable, "-m", "standrig", "sync", server, "--db", stand] for stand in stands]
    with ThreadPoolExecutor() as pool:
        assert list(pool.map(subprocess.call, commands)) == [0, 0]
    assert cli("verify", "--db", server, "--json").json["runs"] == 16

    assert cli("approve", runs[0][0], *BY, "--reason", "fine", "--db", server).status == 0
    report = cli("sync", server, "--db", stands[0], "--json").json
    assert (report["sent"], report["received"], report["unchanged"]) == ([], runs[0][:1], 7)
    assert cli("show", runs[0][0], "--db", stands[0], "--json").json["standing"] == "approved"


def test_a_broken_sync_leaves_whole_runs_and_can_be_repeated(server, cli, archive, monkeypatch):
    runs, extend, calls = {record(None) for _ in range(3)}, chain.extend, []

    def break_off(connection, entries):
        extend(connection, entries)
        calls.extend(entry for entry in entries if entry.kind == "finished")
        if len(calls) == 2:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, Archive.open(server) as remote:
        patch.setattr(chain, "extend", break_off)
        with pytest.raises(KeyboardInterrupt):
            syncing.sync(archive, remote)
    assert cli("verify", "--db", server, "--json").json["runs"] == 1
    assert len(cli("sync", server, "--json").json["sent"]) == 2
    assert {each["run"] for each in cli("runs", "--db", server, "--json").json} == runs


def test_a_conflict_is_reported_and_settled_with_both_histories(server, cli):
    run = record(None)
    cli("sync", server)
    cli("exclude", run, "1/100/1", *BY, "--reason", "said at the stand")
    cli("approve", run, *BY, "--reason", "said in the office", "--db", server)
    printed = cli("sync", server)
    assert (printed.status, "changed in both places" in printed.out) == (1, True)
    assert cli("sync", server, "--settle", run, *BY).status == 0
    for where in ((), ("--db", server)):
        trail = cli("trail", run, "--json", *where).out
        assert "said at the stand" in trail
        assert "said in the office" in trail
        assert cli("verify", *where).status == 0


def test_a_password_reaches_no_message_or_file(server, cli, own_home, caplog):
    record(None)
    right = make_url(server)
    wrong = right.set(password="wrong-s3cret").render_as_string(hide_password=False)
    missing = right.set(database="absent").render_as_string(hide_password=False)
    printed = [
        cli("sync", url) for url in (wrong, missing, server + "?x=1", server.replace("//", "/"), server)
    ]
    assert [each.status for each in printed] == [2, 2, 2, 2, 0]
    assert "refused the user name or the password" in printed[0].err
    files = b"".join(path.read_bytes() for path in own_home.rglob("*") if path.is_file())
    everything = f"{printed} {caplog.text} {files}"
    assert "s3cret" not in everything
    assert right.password not in everything
