"""Real and made-up files with known answers."""

import pytest

from standrig.journal.options import ReadOptions
from standrig.journal.reading import open_book
from standrig.journal.sheets import Source

HISTORIAN = {
    "opening": "FIC-400B/BLOCK1/OUT.CV %",
    "q": "FIT-400B/AI1",
    "t": "TE-400B",
    "p1": "PIT-400D",
    "p2": "PIT-400C",
}


def means(result):
    return {round(each["opening"]): each["mean"] for each in result["positions"]}


def codes(result):
    return {each["code"] for each in result["findings"]}


def test_the_measured_control_valve_and_its_log(cli, outside_data):
    command = (
        "reduce",
        outside_data / "journals/control-valve-measured.csv",
        "--procedure",
        "kv",
        "--dn",
        15,
    )
    result = cli(*command, "--json").json
    assert [means(result)[h] for h in (50, 80, 100)] == pytest.approx([0.10487, 0.49788, 1.209], abs=5e-6)
    assert result["passport"]["kvy"] == pytest.approx(1.20206, abs=5e-6)
    assert {"outlet_pressure_low", "step_too_small"} <= codes(result)
    assert "1.2090" in cli(*command).out

    columns = [part for pair in HISTORIAN.items() for part in ("--column", "=".join(pair))]
    log = cli(
        "reduce", outside_data / "logs/historian-control-valve.csv", *command[2:], "--log", *columns, "--json"
    )
    expected = {h: kv for h, kv in means(result).items() if h >= 40}
    assert {h: means(log.json)[h] for h in expected} == pytest.approx(expected, rel=0.02)
    assert 0 not in means(log.json)


def test_the_measured_globe_valve(cli, outside_data):
    path = outside_data / "journals/globe-valve-measured.csv"
    result = cli("reduce", path, "--procedure", "zeta", "--dn", "23,77", "--density", 1000, "--json").json
    values = [point["value"] for point in result["positions"][0]["points"]]
    assert [*values, result["passport"]["zeta"]] == pytest.approx(
        [5.857, 5.678, 6.153, 6.463, 7.072], abs=5e-4
    )
    assert {"too_few_points", "pipe_correction_missing"} <= codes(result)


@pytest.mark.parametrize("name", ["clean.csv", "excel-russian-cp1251.csv", "form-b1-merged-cells.xlsx"])
def test_one_test_saved_three_ways(cli, outside_data, name):
    result = cli("reduce", outside_data / "forms" / name, "--procedure", "kv", "--dn", 50, "--json").json
    assert means(result) == pytest.approx({50: 20.292, 100: 39.814}, abs=5e-4)


def test_benchlink(cli, outside_data):
    found = cli("inspect", outside_data / "forms/benchlink-utf16.csv", "--json").json
    (flow,) = (column for column in found["columns"] if column["role"] == "q")
    assert (found["rows"], flow["missing"], flow["mean"]) == (4, 1, pytest.approx(28.3))


def test_labview(outside_data):
    table = open_book(Source.read(outside_data / "logs/labview-decimal-comma.lvm"), ReadOptions()).main_table
    assert len(table.rows) == 10
    assert {0.914018, 1.204792} <= {column.values[0] for column in table.columns}
