"""The commands as separate processes: kills, signals, the keyboard, and a lab's own plug-ins."""

import json
import os
import random
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from standrig.base import tomlfile
from standrig.stand.standfile import load_stand, save_stand

from ..simulating import job_of

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")


@contextmanager
def process(*arguments, **options):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(
        [sys.executable, "-m", "standrig", *map(str, arguments)], **pipes, **options
    ) as child:
        try:
            yield child
        finally:
            child.kill()


def events(child):
    return (json.loads(line) for line in child.stdout if line.endswith("\n"))


def plan_file(tmp_path, name, **settings):
    tomlfile.save(job_of(name, **settings).plan, tmp_path / "plan.toml")
    return tmp_path / "plan.toml"


def test_killed_again_and_again_a_run_loses_and_doubles_nothing(cli, archive, tmp_path):
    chance, announced = random.Random(4), []
    command = (
        "run",
        plan_file(tmp_path, "cavitation", openings=[50, 100]),
        "--set",
        "kc=0.4",
        "--set",
        "km=0.7",
    )
    for _ in range(8):
        with process(*command, "--events", "--pace", 2000) as child:
            enough = len(announced) + chance.randint(1, 8)
            for event in events(child):
                run = event["run"]
                announced += [event["key"]] if event["event"] == "point" else []
                if len(announced) == enough:
                    assert archive.runs()[0].status == "running"
                    time.sleep(chance.uniform(0, 0.05))
                    child.kill()
                    enough = -1
        assert [each["status"] for each in cli("runs", "--json").json] == ["interrupted"]
        assert set(announced) <= {point.key for point in archive.run(run).points}
        command = ("resume", run)

    result, points = cli("resume", run, "--json").json, archive.run(run).points
    assert len(set(announced)) == len(announced)
    assert [len(each["points"]) for each in result["positions"]] == [7, 7]
    assert min(point.settled_for for point in points if point.sweep is None) >= 180
    assert [each["kc_refined"] for each in result["cavitation"]] == pytest.approx([0.4, 0.4], abs=0.04)
    assert not {"sweep_incomplete", "too_few_sweeps"} & {each["code"] for each in result["findings"]}
    assert archive.samples(run)["time"].is_monotonic_increasing
    assert cli("verify").status == 0
    assert cli("resume", run).status == 2


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_signal_in_real_time_on_a_served_stand(cli, archive, tmp_path, name):
    water = load_stand("sim-water")
    quick = {role: actuator.replace(ramp=None) for role, actuator in water.actuators.items()}
    save_stand(
        water.replace(actuators=quick, response_time=0.5, sample_rate=10, watchdog=1), tmp_path / "s.toml"
    )
    served, plan = tmp_path / "served.toml", plan_file(tmp_path, "kv", openings=[100], window="1 s")

    def flow():
        return cli("check", served, "--json").json["sensors"][0]["value"]

    with process("sim", tmp_path / "s.toml", "--plan", plan, "-o", served) as simulator:
        assert any("Serving" in line for line in simulator.stdout)
        with process("run", plan, "--stand", served, "--events") as child:
            run = next(events(child))["run"]
            deadline = time.monotonic() + 90
            while not (archive.samples(run)["Q1"] > 1e-3).any():
                assert time.monotonic() < deadline
                time.sleep(0.2)
            assert "in use" in cli("run", plan, "--stand", served).err
            child.send_signal(getattr(signal, name))
            ended = time.time()
            assert child.wait(30) == (-9 if name == "SIGKILL" else 3)
        # After a kill it is the output module's watchdog that shuts the supply.
        time.sleep(1.5)
        while flow() > 1:
            assert time.monotonic() < deadline
    assert archive.run(run).status == ("interrupted" if name == "SIGKILL" else "aborted")
    assert archive.samples(run)["time"].iloc[-1] > ended - 1


def test_a_wholly_manual_stand_in_the_terminal(tmp_path):
    stand = tmp_path / "stand.toml"
    dials = {"Q": ("flow", "m3/h", 100), "DP": ("dp", "kPa", 400)}
    sensors = "".join(
        f'{n} = {{role = "{r}", unit = "{u}", range = [0, {top}]}}\n' for n, (r, u, top) in dials.items()
    )
    stand.write_text(
        'format = 1\nname = "By hand"\nmedium = "water"\natmospheric = "100 kPa abs"\nsample_rate = "50 Hz"\n'
        f'safe_state = [{{instruction = "stop the pump"}}]\n[sensors]\n{sensors}'
    )
    plan = plan_file(tmp_path, "kv", openings=[100], points=2, settling="0 s", window="0 s")
    said, drop, slips = [], 0.0, ["abc"]
    with process("run", plan, "--stand", stand, "--json", stderr=subprocess.PIPE) as child:
        for line in child.stderr:
            said.append(line)
            if wanted := re.search(r"ΔP is ([\d.]+) kPa", line):
                drop = float(wanted[1])
            if line.startswith("  Flow"):
                answer = slips.pop() if slips else f"{4.037 * drop**0.5:.3f}".replace(".", ",")
            else:
                answer = drop if line.startswith("  ΔP") else ""
            if re.match(r"  \D", line):
                print(answer, file=child.stdin, flush=True)
        result = json.load(child.stdout)
    assert result["positions"][0]["mean"] == pytest.approx(40, rel=0.002), said
    assert "“abc” is not a number.\n" in said
    assert any("stop the pump" in line for line in said)


def test_with_no_display_the_demo_says_so_and_runs_in_the_terminal():
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    if sys.platform != "linux":
        pytest.skip("only Linux runs without a display")
    with process("demo", "zeta", env=bare, stderr=subprocess.PIPE) as child:
        out, err = child.communicate()
    assert "The demo runs in the terminal." in err
    assert "is not more than" in out


def test_an_outside_package_adds_a_driver_and_a_procedure(tmp_path):
    example = Path(__file__).parents[2] / "docs" / "plugin-example"
    project = tomlfile.parse_table((example / "pyproject.toml").read_text(), "example")["project"]
    # What pip would write, without needing a package index here.
    record = tmp_path / "site" / "example-1.dist-info"
    record.mkdir(parents=True)
    (record / "METADATA").write_text("Name: example\nVersion: 1\n")
    groups = project["entry-points"].items()
    (record / "entry_points.txt").write_text(
        "".join(
            f"[{group}]\n{name} = {target}\n" for group, known in groups for name, target in known.items()
        )
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (record.parent, example)))}
    with process("run", example / "plan.toml", "--json", env=environment) as child:
        assert json.load(child.stdout)["positions"][0]["n"] == 3
    (tmp_path / "barometer.txt").write_text("99.2")
    with process("check", example / "stand.toml", "--json", env=environment, cwd=tmp_path) as child:
        assert json.load(child.stdout)["sensors"][0]["value"] == pytest.approx(99.2)
