"""Storing, searching, reviewing and verifying, alike on SQLite and PostgreSQL."""

import math
from datetime import UTC, datetime

import pytest

from standrig.method import reduction
from standrig.store.archive import Archive
from standrig.store.records import RunHeader, SampleColumn

from ..method.valves import kv_points, setup

AWKWARD = 'Кран "№1"\'; DROP TABLE runs; -- <b>100%_ \\ \U0001f527 007'
BY = ("--by", "Reviewer 1")


def record(db):
    columns = (SampleColumn(name="Q", unit="m3/s"), SampleColumn(name="DP", unit="Pa"))
    header = RunHeader(setup=setup("kv"), started=datetime(2026, 5, 14, tzinfo=UTC), columns=columns)
    with Archive.open(db) as archive, archive.start_run(header) as writer:
        for second, point in enumerate(kv_points(40)):
            writer.add_samples([second, second + 0.5], [[0.1 + 0.2, 1e-300], [math.nan, 5]], [[0, 0], [1, 0]])
            writer.add_point(point.replace(window=(second, second + 0.5)))
        writer.finish("complete", reduction.reduce(kv_points(40), header.setup))
    return writer.run


def tamper(db, statement):
    with Archive.open(db) as archive, archive.database.writing() as connection:
        connection.exec_driver_sql(statement)


def test_text_and_numbers_come_back_exactly(db, cli, save_journal):
    run = save_journal("--designation", AWKWARD, "--serial", "007", "--operator", "Испытатель 1")
    save_journal("--designation", "100 per cent")
    (found,) = cli("runs", "--valve", "100%_", "--operator", "ИСПЫТАТЕЛЬ", "--json").json
    assert (found["run"], found["designation"], found["serial"]) == (run, AWKWARD, "007")
    with Archive.open(db) as archive:
        samples = archive.samples(record(db), 2, 2.5)
    assert samples.iloc[0].tolist() == [2, 0.1 + 0.2, 1e-300, 0, 0]
    assert (math.isnan(samples["Q"][1]), samples["Q quality"][1]) == (True, 1)


def test_search(db, cli, save_journal):
    may, june = save_journal("--date", "2025-05-14"), save_journal("--date", "2025-06-02")

    def found(*conditions):
        return {each["run"] for each in cli("runs", *conditions, "--json").json}

    assert found("--since", "2025-06-01") == {june}
    assert found("--until", "2025-05-14") == {may}
    assert found("--procedure", "kv", "--status", "complete") == {may, june}
    assert (
        found("--procedure", "zeta")
        == found("--status", "aborted")
        == found("--standing", "approved")
        == set()
    )


def test_a_review_overwrites_nothing(db, cli, save_journal, monkeypatch):
    run = save_journal()
    first = cli("show", run, "--json").json
    assert cli("exclude", run, "9", *BY).status == 2
    assert cli("exclude", run, "9", *BY, "--reason", "a bubble").status == 0
    assert "Reduce it again" in cli("approve", run, *BY, "--reason", "fine").err
    assert cli("revise", run, *BY).status == 0
    assert "needs a reason" in cli("approve", run, *BY).err
    assert cli("approve", run, *BY, "--reason", "fine").status == 0

    approved = cli("show", run, "--json").json
    assert (approved["standing"], approved["positions"][1]["n"]) == ("approved", 5)
    assert cli("show", run, "--revision", 1, "--json").json["positions"] == first["positions"]
    assert "Kvy" in cli("compare", f"{run}@1", f"{run}@2").out
    assert "a bubble" in cli("trail", run).out
    with monkeypatch.context() as another_version:
        another_version.setattr(reduction, "reduce", None)
        assert cli("show", run, "--json").json == approved

    assert cli("restore", run, "9", *BY, "--reason", "no bubble after all").status == 0
    restored = cli("show", run, "--json").json
    assert (restored["standing"], restored["positions"]) == ("draft", first["positions"])
    assert cli("verify").status == 0


@pytest.mark.parametrize(
    ("statement", "said"),
    [
        (
            "UPDATE entries SET body = replace(body, '293.15', '293.16') WHERE {run} AND number = 3",
            "point 1/100/1",
        ),
        (
            "UPDATE entries SET data = substr(data, 2) WHERE {run} AND number = 4",
            "entry 4 (raw samples) was changed",
        ),
        ("DELETE FROM entries WHERE {run} AND number = 5", "entry 5 was removed"),
        ("DELETE FROM entries WHERE {run} AND number > 15", "entries 16 to 17 were removed"),
        ("DELETE FROM entries WHERE {run}", "the whole run was removed"),
        (
            "INSERT INTO entries SELECT chain, 18, 'approved', at, first_time, last_time, hash, hash, "
            "body, data FROM entries WHERE {run} AND number = 17",
            "entry 18 (approval)",
        ),
        ("UPDATE runs SET standing = 'approved'", "standing"),
    ],
)
def test_verify_names_what_was_done_behind_its_back(db, cli, statement, said):
    run = record(db)
    assert cli("verify").status == 0
    tamper(db, statement.format(run=f"chain = '{run}'"))
    printed = cli("verify", "--json")
    assert printed.status == 1
    assert run in printed.out
    assert said in printed.out


def test_a_changed_run_gives_no_document(db, cli, tmp_path):
    run = record(db)
    tamper(db, "UPDATE entries SET body = replace(body, '40', '44') WHERE kind = 'revision'")
    for command in (["show", run], ["report", run, "-o", tmp_path / "r.pdf"], ["approve", run, *BY]):
        assert "damaged" in cli(*command).err


def test_a_run_travels_in_one_file(db, cli, tmp_path):
    run, parcel, elsewhere = record(db), tmp_path / "run.standrig", tmp_path / "other.sqlite"
    assert cli("export", run, "-o", parcel).status == 0
    for _ in range(2):
        assert cli("import", parcel, "--db", elsewhere, "--json").json == {"runs": [run]}
    with Archive.open(db) as here, Archive.open(elsewhere) as there:
        assert here.run(run) == there.run(run)
        assert here.samples(run).equals(there.samples(run))
    assert cli("verify", "--db", elsewhere, "--json").json["runs"] == 1


def test_the_archives_hash_covers_reviews_too(db, cli, save_journal):
    run = save_journal()
    before = [cli("verify", "--json").json["head"] for _ in range(2)]
    cli("exclude", run, "9", *BY, "--reason", "air in the line")
    assert before[0] == before[1] != cli("verify", "--json").json["head"]
