"""What a release wrote, and printed about it, stays readable. Never remake these files: add a folder."""

import gzip
import json
from pathlib import Path

import pytest

from standrig.running.plan import load_plan
from standrig.stand.standfile import load_stand
from standrig.store.archive import Archive

from ..journals import write_journal

RELEASED = Path(__file__).with_name("released")
CAVITATION, INTERRUPTED, APPROVED = "d7bbcbqdmj", "bwnnqjva9w", "kbtqgq5d8r"


def unpack(folder, home):
    home.mkdir()
    (home / "standrig.sqlite").write_bytes(gzip.decompress((folder / "standrig.sqlite.gz").read_bytes()))


def known_part(now, then):
    """Later versions may print more keys."""
    if isinstance(then, dict):
        return {key: known_part(now[key], value) for key, value in then.items()}
    if isinstance(then, list):
        return [known_part(*pair) for pair in zip(now, then, strict=True)]
    return now


@pytest.mark.parametrize("folder", sorted(RELEASED.iterdir()), ids=lambda folder: folder.name)
def test_commands_print_what_the_release_printed(folder, own_home, cli):
    unpack(folder, own_home)
    for command, then in json.loads(gzip.decompress((folder / "printed.json.gz").read_bytes())).items():
        assert known_part(cli(*command.split(), "--json").json, then) == then


def test_format_1_keeps_samples_files_and_predictions(own_home, tmp_path):
    unpack(RELEASED / "1", own_home)
    with Archive.open(None) as archive:
        assert len(archive.samples(CAVITATION)) == 1055
        original = write_journal(tmp_path / "journal.csv").read_text()
        assert archive.attachments(APPROVED)["journal.csv"].decode() == original
        assert archive.run(APPROVED).excluded == {"9": "воздух в импульсной линии"}
        regulator = archive.run(APPROVED).setup.valve.replace(designation="RK 200-16", dn=200)
        assert archive.with_prediction(regulator).prediction


def test_a_format_1_run_is_resumed_and_reported(own_home, cli, tmp_path):
    unpack(RELEASED / "1", own_home)
    assert cli("resume", INTERRUPTED, "--json").json["positions"][0]["mean"] == pytest.approx(40, rel=0.01)
    assert cli("report", APPROVED, "-o", tmp_path / "report.pdf").status == 0
    assert cli("verify").status == 0


def test_format_1_stand_and_plan(cli):
    stand, plan = RELEASED / "1" / "stand.toml", RELEASED / "1" / "plan.toml"
    assert (len(load_stand(stand).sensors), load_plan(plan).valve.serial) == (9, "007")
    result = cli("run", plan, "--stand", stand, "--set", "km=0.7", "--json").json
    assert result["cavitation"][0]["km_refined"] == pytest.approx(0.7, abs=0.04)
