"""Each shipped profile against an impersonation that was written from the register map, apart from it."""

import pytest
from standrig.drivers.modbus import ModbusDriver
from standrig.drivers.visa import VisaDriver
from standrig.sim.wire import impersonate

from standrig.base.places import named_files
from standrig.base.quality import Quality
from standrig.stand.instrument import DeviceSpec, WriteFailed

from .lines import good, until, wired

INPUTS = {
    "eh-promag": ("flow",),
    "keller-series30": ("p1", "p2", "temperature"),
    "krohne-ifc300": ("flow", "mass_flow"),
    "owen-mv110-8a": ("ai1", "ai8"),
    "owen-mv210-101": ("ai2", "ai8"),
    "siemens-mag6000": ("flow",),
    "siemens-mass6000": ("mass_flow", "flow", "temperature"),
    "tuf-2000m": ("flow", "velocity"),
    "waveshare-ai8": ("current1", "voltage8"),
    "druck-pace": ("pressure",),
    "keithley-2700": ("103:pt100", "101:voltage", "102:frequency"),
    "keysight-34970a": ("121:current", "101:voltage", "102:pt100"),
}
OUTPUTS = {"owen-mu110-8i": ("ao3", 42.5), "waveshare-ao8": ("ao8", 12.0), "danfoss-fc51": ("speed", 50.0)}


def on_wire(profile, channels, read=None, write=None, **options):
    device = impersonate(profile, read, write, channels=channels, **options)
    transport = "scpi" if profile in VisaDriver().profiles() else "tcp"
    return device, wired(transport, {"d": (DeviceSpec(profile, 1, channels), device)}, 2)


def test_every_profile_is_tested_and_says_what_is_unverified():
    assert set(named_files("profiles")) == {*INPUTS, *OUTPUTS}
    for driver in (ModbusDriver(), VisaDriver()):
        assert all(driver.describe(DeviceSpec(name)).unverified for name in driver.profiles())


@pytest.mark.parametrize(("profile", "channels"), INPUTS.items())
def test_each_channel_gets_its_own_value(profile, channels):
    truth = {name: 1.25 + number for number, name in enumerate(channels)}
    with on_wire(profile, channels, truth.get)[1] as (_, line):
        assert good(line, "d") == pytest.approx(truth)


@pytest.mark.parametrize("profile", sorted(set(INPUTS) - {"waveshare-ai8"}))
def test_a_faulty_channel_never_shows_its_last_value(profile):
    truth = dict.fromkeys(INPUTS[profile], 5.0)
    with on_wire(profile, INPUTS[profile], truth.get)[1] as (_, line):
        good(line, "d")
        truth[INPUTS[profile][0]] = Quality.OPEN_LOOP
        reading = line.read("d")[INPUTS[profile][0]]
    assert reading.value is None
    assert reading.quality != Quality.GOOD


def test_a_frozen_input_goes_stale():
    truth = {"ai1": 5.0}
    spec = DeviceSpec("owen-mv110-8a", 1, ("ai1",), {"stale_after": "0.05 s"})
    with wired("tcp", {"d": (spec, impersonate(spec.profile, truth.get, channels=truth))}, 2) as (_, line):
        good(line, "d")
        truth["ai1"] = Quality.STALE
        assert until(lambda: line.read("d")["ai1"].quality == Quality.STALE)


@pytest.mark.parametrize(("profile", "output"), OUTPUTS.items())
def test_outputs(profile, output):
    moved = {}
    with on_wire(profile, output[:1], write=moved.__setitem__)[1] as (_, line):
        line.write("d", *output)
    assert moved == dict([output])


def test_a_tripped_drive_does_not_confirm():
    drive, wire = on_wire("danfoss-fc51", ("speed",), write=lambda *_: None)
    drive.tripped = True
    with wire as (_, line), pytest.raises(WriteFailed, match="tripped"):
        line.write("d", "speed", 30)


def test_the_watchdog_closes_the_valve_and_its_flash_is_written_once():
    moved, now = {}, [0.0]
    module, wire = on_wire("owen-mu110-8i", ("ao1",), write=moved.__setitem__, now=lambda: now[0])
    with wire as (_, line):
        for _ in range(3):
            line.arm_watchdog("d", 5, {"ao1": 10})
        line.write("d", "ao1", 80)
        now[0] = 6
        until(lambda: moved["ao1"] == 10)
    assert module.flash_writes == 2


def test_a_unit_changed_on_the_panel_is_followed():
    gauge, wire = on_wire("druck-pace", ("pressure",), lambda _: 250.0)
    with wire as (_, line):
        before, gauge.unit = good(line, "d"), "BAR"
        assert before == good(line, "d") == pytest.approx({"pressure": 250})
