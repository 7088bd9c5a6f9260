"""Stand, plan and calculation files, as people edit and save them."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from standrig.base import tomlfile
from standrig.base.errors import InputError
from standrig.base.places import named_files
from standrig.report.sheets.catalogue import CALCULATIONS
from standrig.running.plan import load_plan
from standrig.stand.standfile import load_stand, save_stand

WATER = named_files("stands")["sim-water"].read_text(encoding="utf-8")
THROTTLE = CALCULATIONS["throttle"]
FILES = {
    "stand": (WATER.replace("Δ", "d").replace('"sim-water"', '"Стенд № 2"'), load_stand),
    "plan": (named_files("plans")["kv"].read_text(encoding="utf-8").replace("CV", "Клапан"), load_plan),
    "calculation": (THROTTLE.example, lambda path: tomlfile.load(THROTTLE.inputs, path)),
}
in_one_folder = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.mark.parametrize("name", named_files("stands"))
def test_a_shipped_stand_loads_and_saves_unchanged(name, tmp_path):
    save_stand(load_stand(name), tmp_path / "copy.toml")
    assert load_stand(tmp_path / "copy.toml") == load_stand(name)


@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16-le", "utf-16-be", "cp1251"])
def test_a_file_saved_by_notepad(kind, encoding, tmp_path):
    text, load = FILES[kind]
    (tmp_path / "plain.toml").write_bytes(text.encode())
    mark = "\ufeff" if "16" in encoding else ""
    (tmp_path / "notepad.toml").write_bytes((mark + text.replace("\n", "\r\n")).encode(encoding, "replace"))
    assert load(tmp_path / "notepad.toml") == load(tmp_path / "plain.toml")


@pytest.mark.parametrize("kind", FILES)
@in_one_folder
@given(st.floats(0, 1), st.integers(0, 30), st.binary(max_size=8))
def test_a_damaged_file_loads_or_is_refused_by_name(kind, tmp_path, place, cut, junk):
    text, load = FILES[kind]
    data, path = text.encode(), tmp_path / "edited.toml"
    start = int(place * len(data))
    path.write_bytes(data[:start] + junk + data[start + cut :])
    try:
        outcome = load(path)
    except InputError as error:
        outcome = str(error)
    assert not isinstance(outcome, str) or "edited.toml" in outcome


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("[limits]", "[limits]\npresure = 1", "limits.presure"),
        ('p1 = "2.6 MPa gauge"', "p1 = 2.6", "limits.p1"),
        ('p1 = "2.6 MPa gauge"', 'p1 = "2.6 MPa abs"', "limits.p1"),
        ('channel = "ai7"', 'channel = "ai9"', "ai9"),
        ('channel = "ai7"', 'channel = "ai1"', "already used"),
        ('link = "scanner"', 'link = "lan"', "devices.scanner.link"),
        ("format = 1", "format = 2", "format"),
    ],
)
def test_a_wrong_key_is_named(cli, tmp_path, old, new, named):
    (tmp_path / "stand.toml").write_text(WATER.replace(old, new), encoding="utf-8")
    printed = cli("check", tmp_path / "stand.toml")
    assert (printed.status, printed.out) == (2, "")
    assert named in printed.err


def test_check_passes_a_sound_stand_and_repeats_what_is_unverified(cli):
    found = cli("check", "sim-water", "--plan", "cavitation", "--json").json
    assert {each["quality"] for each in found["sensors"]} == {"good"}
    assert any("OWEN MV110-8A" in each["message"] for each in found["remarks"])


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("verified_until = 2099-12-31", "verified_until = 2021-01-01", "not valid today"),
        ("error_of_span = 0.065", "error_of_span = 1.5", "the best sensor errs"),
        (
            "[simulation]",
            '[simulation]\nfaults = [{link = "plc", kind = "exception", count = 99}]',
            "Q1 gives no",
        ),
    ],
)
def test_check_fails(cli, tmp_path, old, new, said):
    (tmp_path / "stand.toml").write_text(WATER.replace(old, new), encoding="utf-8")
    printed = cli("check", tmp_path / "stand.toml", "--plan", "kv")
    assert printed.status == 1
    assert said in printed.out
