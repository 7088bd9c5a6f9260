"""The makers' published frames, byte for byte, and a server that is not ours."""

import asyncio
import socket
import threading
from contextlib import contextmanager, suppress

import pytest
from pymodbus.framer import FramerRTU
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from standrig.stand.instrument import DeviceSpec

from .lines import connect, good, until


def framed(text):
    body = bytes.fromhex(text)
    return (body + FramerRTU.compute_CRC(body).to_bytes(2)).hex().upper()


@contextmanager
def transcript(replies):
    """RTU over TCP that knows these requests and refuses any other. Gives its link and what it heard."""
    heard = []

    def answer():
        with suppress(OSError):
            while True:
                with listener.accept()[0] as client, suppress(ConnectionError):
                    while request := client.recv(256):
                        heard.append(request.hex().upper())
                        refusal = framed(f"01{request[1] | 0x80:02X}02")
                        client.sendall(bytes.fromhex(replies.get(heard[-1], refusal)))

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=answer, daemon=True).start()
        yield {"transport": "rtu-over-tcp", "host": "127.0.0.1", "port": listener.getsockname()[1]}, heard


@pytest.mark.parametrize(
    ("profile", "channel", "replies", "value"),
    [
        ("keller-series30", "p1", {"01030002000265CB": "0103043F75F07BE3DE"}, 0.960701),
        ("keller-series30", "tob1", {"01030008000245C9": "01030441B5C0796E0B"}, 22.719),
        ("siemens-mass6000", "mass_flow", {"01030BB80002460A": "01030440C3528B62C8"}, 6.10383),
        ("siemens-mass6000", "temperature", {"01030BBE0002A60B": "010304BDD87322FB4D"}, -0.10569),
        (
            "tuf-2000m",
            "velocity",
            {"01030004000285CA": "01030406513F9E3B32", framed("010300470001"): framed("0103020000")},
            1.2345678,
        ),
    ],
)
def test_a_published_frame(profile, channel, replies, value):
    with (
        transcript(replies) as (link, _),
        connect(link, {"d": DeviceSpec(profile, 1, (channel,))}, 1) as line,
    ):
        assert good(line, "d")[channel] == pytest.approx(value, rel=2e-5)


def test_waveshare_frames():
    channels = tuple(f"current{n}" for n in range(1, 9))
    replies = {
        "010400000008F1CC": "010410" + "00" * 16 + "552C",
        framed("010310000008"): framed("010310" + "0002" * 8),
        "0106000003E88974": "0106000003E88974",
        framed("010300000001"): framed("01030203E8"),
    }
    with transcript(replies) as (link, heard):
        with connect(link, {"d": DeviceSpec("waveshare-ai8", 1, channels)}, 1) as line:
            assert good(line, "d") == dict.fromkeys(channels, 0)
        with connect(link, {"d": DeviceSpec("waveshare-ao8", 1, ("ao1",))}, 1) as line:
            line.write("d", "ao1", 1.0)
    assert heard.count("0106000003E88974") == 1


@pytest.mark.parametrize(("ending", "value"), [("A077", None), ("A0C7", pytest.approx(0.960508))])
def test_kellers_misprinted_crc_is_rejected(ending, value):
    channels = {"p1": {"at": 256, "unit": "bar"}, "tob1": {"at": 258, "unit": "degC"}}
    options = {"channels": channels, "blocks": [[256, 259]], "most_registers": 4}
    spec = DeviceSpec("keller-series30", 1, ("p1", "tob1"), options)
    replies = {framed("010301000004"): "0103083F75E3D241B61C20" + ending}
    with transcript(replies) as (link, heard), connect(link, {"d": spec}, 0.5) as line:
        assert line.read("d")["p1"].value == value
    assert heard[-1] in replies


def test_the_siemens_misprint_is_rejected():
    spec = DeviceSpec("siemens-mass6000", 1, ("mass_flow",))
    replies = {"01030BB80002460A": "01030440C3529362C8"}
    with transcript(replies) as (link, heard), connect(link, {"d": spec}, 0.5) as line:
        assert line.read("d")["mass_flow"].value is None
    assert heard[-1] in replies


@contextmanager
def pymodbus_server(words):
    started = []

    async def run():
        device = SimDevice(1, simdata=[SimData(2, values=words, datatype=DataType.REGISTERS)])
        server = ModbusTcpServer([device], address=("127.0.0.1", 0))
        await server.serve_forever(background=True)
        started.append(server.transport.sockets[0].getsockname()[1])
        await asyncio.to_thread(done.wait)
        await server.shutdown()

    done = threading.Event()
    thread = threading.Thread(target=lambda: asyncio.run(run()))
    thread.start()
    try:
        yield {"host": "127.0.0.1", "port": until(lambda: started)[0]}
    finally:
        done.set()
        thread.join()


@pytest.mark.parametrize(
    ("order", "words", "value"),
    [
        ("ABCD", [0x3F75, 0xF07B], 0.960701),
        ("DCBA", [0xDA77, 0xFB41], 31.43352),
        ("BADC", [0x8EBF, 0x7B14], -1.11),
        ("CDAB", [0x8300, 0x4609], 8800.75),
    ],
)
def test_every_byte_order_from_pymodbus_own_server(order, words, value):
    spec = DeviceSpec("keller-series30", 1, ("p1",), {"byte_order": order})
    with pymodbus_server(words) as link, connect(link, {"d": spec}, 2) as line:
        assert good(line, "d")["p1"] == pytest.approx(value)
