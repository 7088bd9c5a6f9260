import pytest

from standrig.base.clock import SimulatedClock
from standrig.base.quality import Quality
from standrig.base.units import unit
from standrig.running.preflight import connected
from standrig.stand.instrument import Reading
from standrig.stand.meter import Meter
from standrig.stand.sensorspec import Sensor
from standrig.stand.simulation import sample_setup
from standrig.stand.standfile import load_stand

DP = {"role": "dp", "unit": "kPa", "range": (0, 160), "signal": "4-20mA"}
FLOW = {"role": "flow", "unit": "l/s", "range": (0, 10)}
PT100 = {"role": "temperature", "unit": "degC", "range": (-50, 150), "signal": "pt100"}


def convert(fields, signal, channel_unit="mA"):
    sensor = Sensor(device="d", channel="c", **fields)
    return Meter("x", sensor, "water", unit(channel_unit)).convert(Reading(signal)).reading


@pytest.mark.parametrize(
    ("fields", "signal", "channel_unit", "value"),
    [
        (DP, 12, "mA", 80e3),
        (DP | {"reversed": True}, 8, "mA", 120e3),
        (DP | {"shunt": 250}, 2, "V", 40e3),
        (DP | {"calibration": [(0, 0), (40, 41), (160, 159)]}, 14, "mA", 100e3),
        (DP | {"calibration": [(0, 0), (40, 41), (160, 159)]}, 6, "mA", 20.5e3),
        (DP | {"role": "p1", "reference": "gauge", "height": 1.0}, 12, "mA", 89789),
        (FLOW | {"signal": "4-20mA", "square_root": True}, 8, "mA", 0.005),
        (FLOW | {"signal": "frequency", "k_factor": 50}, 200, "Hz", 0.004),
        (PT100, 138.5055, "ohm", 373.15),
        (PT100, 92.1599, "ohm", 253.15),
        (PT100 | {"alpha": "0.00391"}, 139.106, "ohm", 373.15),
    ],
)
def test_a_signal_becomes_its_value(fields, signal, channel_unit, value):
    assert convert(fields, signal, channel_unit).value == pytest.approx(value, rel=1e-5)


@pytest.mark.parametrize(
    ("fields", "milliamperes", "quality"),
    [
        (DP, 0, Quality.OPEN_LOOP),
        (DP, 3.6, Quality.OPEN_LOOP),
        (DP, 3.8, Quality.OUT_OF_RANGE),
        (DP, 20.5, Quality.OUT_OF_RANGE),
        (DP, 21, Quality.SHORT_CIRCUIT),
        (DP | {"calibration": [(0, 0), (80, 81)]}, 16, Quality.OUT_OF_RANGE),
    ],
)
def test_a_loop_fault_is_no_number(fields, milliamperes, quality):
    reading = convert(fields, milliamperes)
    assert (reading.value, reading.quality) == (None, quality)


def test_the_best_range_of_dp_is_chosen():
    stand, clock, used = load_stand("sim-water"), SimulatedClock(), {}
    with connected(stand, sample_setup(stand), clock) as (rig, simulation):
        simulation.turn("back_pressure", 1)
        simulation.turn("stroke", 0.5)
        for step in range(1, 21):
            simulation.turn("supply", (step / 20) ** 2)
            clock.sleep(60)
            dp, true = rig.scan().roles["dp"], simulation.gauge("dp")
            assert dp.value == pytest.approx(true, rel=0.09, abs=50)
            used.setdefault(dp.sensor, []).append(true)
    assert max(used["DP1"]) < 16e3 < min(used["DP2"]) * 1.1
    assert max(used["DP2"]) < 250e3 < min(used["DP3"]) * 1.1
