import pandas as pd
import pytest


def test_a_passport_number_leads_to_its_samples_and_instruments(simulated, cli, tmp_path):
    run = simulated["kv"]
    key = cli("show", run, "--json").json["positions"][-1]["points"][0]["key"]
    record = cli("points", run, "--json").json
    point = next(each for each in record["points"] if each["key"] == key)
    meter = point["accuracy"]["flow"]["instrument"]
    assert cli("samples", run, "--point", key, "-o", tmp_path / "raw.csv").status == 0
    raw = pd.read_csv(tmp_path / "raw.csv")
    assert raw[f"{meter} [m3/s]"].mean() == pytest.approx(point["q"], rel=0.005)
    assert record["header"]["snapshot"]["stand"]["sensors"][meter]["verified_until"] == "2099-12-31"


def test_the_runs_that_used_an_instrument(simulated, cli):
    def used(*conditions):
        return [each["run"] for each in cli("runs", "--instrument", "SIM-030", *conditions, "--json").json]

    assert used("--since", "2020-01-01") == [simulated["safety"]]
    assert used("--until", "2020-01-01") == []


def test_a_simulated_run_is_never_approved_or_mixed_with_a_real_one(simulated, cli, save_journal):
    assert "simulated" in cli("approve", simulated["kv"], "--by", "Reviewer 1", "--reason", "x").err
    assert "cannot be combined" in cli("show", simulated["kv"], save_journal()).err


def test_two_runs_are_two_samples(cli, save_journal):
    runs = save_journal("--serial", "1"), save_journal("--serial", "2", scale=0.98)
    together = cli("show", *runs, "--json").json
    assert together["passport"]["kvy"] == cli("show", runs[1], "--json").json["passport"]["kvy"]
    assert "too_few_samples" not in {each["code"] for each in together["findings"]}
