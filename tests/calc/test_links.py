"""The calculations as commands, and their ties to tests."""

import pytest

from standrig.base import tomlfile
from standrig.charts.results import live_chart
from standrig.report.sheets.catalogue import CALCULATIONS
from standrig.store.records import RunHeader

from ..method.valves import cavitation_points, setup
from ..report.test_documents import APPROVE, pages
from .examples import example

HEADLINES = {"select": "163.3", "ball-valve": "102.2", "throttle": "7", "flow-path": "0.2053"}


@pytest.fixture
def input_file(tmp_path):
    def write(name, **changes):
        tomlfile.save(example(name, **changes), tmp_path / "in.toml")
        return tmp_path / "in.toml"

    return write


@pytest.mark.parametrize("name", CALCULATIONS)
@pytest.mark.parametrize(("language", "suffix"), [("ru", "pdf"), ("en", "docx"), ("ru", "xlsx")])
def test_a_sheet_of_each_example(cli, tmp_path, name, language, suffix):
    (tmp_path / "in.toml").write_text(cli("calc", name, "--example").out, encoding="utf-8")
    sheet = tmp_path / f"sheet.{suffix}"
    assert cli("calc", name, tmp_path / "in.toml", "-o", sheet, "--lang", language).status == 0
    text = " ".join(pages(sheet))
    assert HEADLINES[name].replace(".", "," if language == "ru" else ".") in text
    assert {"ru": "Формулы", "en": "Formulas"}[language] in text


@pytest.mark.parametrize("name", ["flow-path", "ball-valve", "throttle"])
def test_a_prediction_mounted_in_the_simulator_comes_back(cli, archive, input_file, tmp_path, name):
    changes = {"dn": 50, "kv": (), "mass_flow": 5} if name == "ball-valve" else {}
    predicted = cli(
        "calc", name, input_file(name, **changes), "--plan", tmp_path / "plan.toml", "--json"
    ).json
    run = archive.run(cli("run", tmp_path / "plan.toml", "--json").json["run"])
    result, valve = run.current.result, run.setup.valve
    kv = [p.mean if name == "throttle" else 0.03958 * valve.dn**2 / p.mean**0.5 for p in result.positions]
    assert kv == pytest.approx([each for _, each in predicted["prediction"]["kv"]], rel=0.02)
    assert "Predicted" in [series.label for series in live_chart(result, valve, 100).series]


def test_an_attached_prediction_is_compared_in_the_report(cli, input_file, save_journal, tmp_path):
    assert cli("calc", "ball-valve", input_file("ball-valve", dn=50, kv=()), "--attach", "BV 50").status == 0
    cli("report", save_journal("--designation", "BV 50"), "-o", tmp_path / "r.docx")
    assert "Against the calculation" in pages(tmp_path / "r.docx")[0]


def test_select_takes_a_candidate_from_an_approved_run(cli, archive, input_file):
    tested = setup("cavitation", dn=150, valve={"kvy": 250, "characteristic": "linear"})
    points = [
        p for h in (30, 60, 100) for p in cavitation_points(0.7 - h / 500, 0.82, kv=5 + 2.45 * h, opening=h)
    ]
    run = archive.save_journal(RunHeader(setup=tested, started="2026-05-14T10:00:00Z"), points, {})
    command = ("calc", "select", input_file("select", candidates=(), runs=[run]), "--json")
    assert "only an approved run" in cli(*command).err
    cli("approve", run, *APPROVE)
    point = cli(*command).json["candidates"][0]["points"][0]
    assert point["opening"] == pytest.approx((163.27 - 5) / 2.45, rel=0.01)
    assert point["kc"] == pytest.approx(0.7 - 64.6 / 500, abs=0.07)


def test_ball_valve_takes_a_measured_kv(cli, input_file, save_journal):
    cli("approve", run := save_journal(), *APPROVE)
    found = cli(
        "calc", "ball-valve", input_file("ball-valve", dn=50, kv=(), run=run, angle=45), "--json"
    ).json
    assert (found["at_angle"]["kv"], found["kvy"]) == pytest.approx((20, 40), rel=1e-3)
