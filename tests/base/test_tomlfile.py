from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from standrig.base import tomlfile
from standrig.base.errors import InputError
from standrig.method.setup import Valve

VALVE = 'designation = "Клапан 25ч"\ndn = 50\nseat_diameter = "12,5 мм"\nset_pressure = "16 кгс/см2 изб."\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_a_file_saved_by_notepad_reads_the_same(tmp_path, encoding):
    path = tmp_path / "valve.toml"
    path.write_bytes(VALVE.replace("\n", "\r\n").encode(encoding))
    assert tomlfile.load(Valve, path) == Valve(
        designation="Клапан 25ч", dn=50, seat_diameter=0.0125, set_pressure=16 * 98_066.5
    )


def test_a_saved_file_reads_back(tmp_path):
    valve = tomlfile.parse(Valve, VALVE, "valve.toml")
    tomlfile.save(valve, tmp_path / "new" / "valve.toml")
    assert tomlfile.load(Valve, tmp_path / "new" / "valve.toml") == valve


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("seat_diametr = 1", "“seat_diametr”: there is no such key"),
        ("seat_diameter = 12", "“seat_diameter”: write a number with its unit"),
        ('seat_diameter = "12 kPa"', "“kPa” does not fit"),
        ('set_pressure = "1 MPa abs"', "as gauge"),
        ("kvy = nan", "“kvy”: must be"),
        ("kvy = true", "“kvy”: must be a number"),
        ("kvy = 1,5", "line 2"),
    ],
)
def test_a_wrong_line_is_named(line, named):
    with pytest.raises(InputError, match=f"valve.toml.*{named}"):
        tomlfile.parse(Valve, f"dn = 50\n{line}\n", "valve.toml")


@given(content=st.binary(max_size=200))
def test_arbitrary_bytes_are_refused_cleanly(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "noise.toml"
    path.write_bytes(b"dn = 50\n" + content)
    with suppress(InputError):
        assert tomlfile.load(Valve, path).dn == 50
