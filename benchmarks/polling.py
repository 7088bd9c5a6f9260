"""Scans of an 8-channel module: read, scaled, guarded and stored. The server is pymodbus's own."""

import asyncio
import struct
import time
from contextlib import closing
from multiprocessing import get_context
from statistics import median

from pymodbus.client import ModbusTcpClient
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from standrig.base.clock import SimulatedClock
from standrig.running import snapshot
from standrig.running.controls import Controls
from standrig.running.plan import load_plan
from standrig.running.pulse import Display, Pulse
from standrig.running.recorder import Recorder
from standrig.running.view import RunView
from standrig.stand.rig import Rig
from standrig.stand.standfile import Device, Link, load_stand
from standrig.store.archive import Archive

from .figure import Figure, seconds


def serve(ports, delay):
    async def measure(function, start, address, count, registers, written):
        if delay:
            time.sleep(delay)
        for tick in range(3, 48, 6):
            registers[tick] = (registers[tick] + 1) % 0x10000

    async def listen():
        words = [1, 120, 0, 0, *struct.unpack(">HH", struct.pack(">f", 12.0))] * 8
        device = SimDevice(1, simdata=[SimData(0, values=words, datatype=DataType.REGISTERS)], action=measure)
        server = ModbusTcpServer([device], address=("127.0.0.1", 0))
        await server.serve_forever(background=True)
        ports.put(server.transport.sockets[0].getsockname()[1])
        await asyncio.Event().wait()

    asyncio.run(listen())


def stand_at(port):
    water = load_stand("sim-hand-valved")
    wiring = {"device": "inputs", "signal": "4-20mA", "channel_unit": "mA", "shunt": None}
    names = [name for name in water.sensors if name != "Q2"]
    return water.replace(
        links={"plc": Link(driver="modbus", settings={"host": "127.0.0.1", "port": port})},
        devices={"inputs": Device(link="plc", profile="owen-mv110-8a", address=1)},
        sensors={
            name: water.sensors[name].replace(channel=f"ai{n}", **wiring) for n, name in enumerate(names, 1)
        },
    )


def compare(count, delay):
    context = get_context("spawn")
    ports = context.Queue()
    server = context.Process(target=serve, args=[ports, delay])
    server.start()
    try:
        port, plan = ports.get(timeout=60), load_plan("kv")
        stand = stand_at(port)
        with (
            Archive.open(None) as archive,
            # On this clock nothing waits between scans, so the rate is the greatest that the path allows.
            Rig(stand, SimulatedClock(), plan.valve) as rig,
            archive.start_run(
                snapshot.header_of(plan, stand, plan.setup_on(stand), rig.meters, {})
            ) as writer,
            closing(Recorder(writer)) as recorder,
            ModbusTcpClient("127.0.0.1", port=port) as bare,
        ):
            pulse = Pulse(rig, recorder, Controls(), Display(RunView()), lambda scan: None)

            def rate(once):
                return count / seconds(lambda: all(once() for _ in range(count)))

            rounds = [
                (rate(pulse.tick), rate(lambda: bare.read_holding_registers(0, count=48))) for _ in range(7)
            ]
            recorder.flush()
            assert archive.samples(writer.run)["Q1"].count() == 7 * count
    finally:
        server.kill()
    ours, theirs = map(median, zip(*rounds, strict=True))
    measured = f"{ours / theirs:.0%} of a bare pymodbus loop ({ours:,.0f} and {theirs:,.0f} a second)"
    work = (
        f"poll Modbus TCP, replies after {1000 * delay:g} ms" if delay else "poll Modbus TCP, instant replies"
    )
    return Figure(work, measured, "≥ 80%", ours >= 0.8 * theirs)


def run(quick):
    yield compare(200 if quick else 3000, 0)
    yield compare(20 if quick else 500, 0.002)
