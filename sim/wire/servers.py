"""Servers on plain blocking threads: they share a process, and its interpreter, with what they serve."""

import os
import select
import socket
import struct
import sys
import threading
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from random import Random
from typing import Any, ClassVar, Self

from standrig.base.errors import InputError
from standrig.base.text import Text

from .faults import Fault, FaultKind, flip_bit, stray_bytes
from .framing import Framing

Send = Callable[[bytes], object]
_IDLE_PERIOD = 0.05


class Dropped(Exception):
    """The connection is to be reset, or left mute."""

    def __init__(self, kind: FaultKind) -> None:
        self.kind = kind


class Server:
    link: dict[str, Any]
    """The keys of a link in the stand file that reach this server."""
    port: int | None = None
    _stream_faults: ClassVar[frozenset[FaultKind]] = frozenset(
        {"late", "stall", "silent", "truncated", "noise", "short", "exception"}
    )

    def __init__(self, framing: Framing[Any]) -> None:
        self.fault_kinds = sorted(self._stream_faults | framing.faults)
        self.committed: Counter[FaultKind] = Counter()
        self.requests: Counter[int | None] = Counter()
        """How many requests each address has had."""
        self._framing = framing
        self._lock = threading.RLock()
        self._closed = threading.Event()
        self._threads: list[threading.Thread] = []
        self._faults: list[Fault] = []
        self._held: dict[int | None, list[bytes]] = {}
        self._random = Random(0)

    def inject(
        self,
        kind: FaultKind,
        address: int | None = None,
        count: int | None = 1,
        delay: float = 1.0,
        skip: int = 0,
    ) -> None:
        """Spoil `count` replies (None: until healed) of one device or any, after sparing `skip`."""
        if kind not in self.fault_kinds:
            raise InputError(
                Text(
                    "this link cannot have the fault “{kind}”; use one of {known}",
                    kind=kind,
                    known=self.fault_kinds,
                )
            )
        with self._lock:
            self._faults.append(Fault(kind, address, count, delay, skip))

    def heal(self) -> None:
        with self._lock:
            self._faults.clear()

    def close(self) -> None:
        if not self._closed.is_set():
            self._closed.set()
            self._interrupt()
            for thread in list(self._threads):
                thread.join()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _interrupt(self) -> None:
        """Wake the threads that are blocked in reading."""

    def _send_late(self, data: bytes) -> None:
        """To whoever is listening by now, as a converter does with bytes from its serial side."""
        raise NotImplementedError

    def _spawn(self, work: Callable[..., None], *arguments: object) -> None:
        thread = threading.Thread(target=work, args=arguments, name="simulated wire", daemon=True)
        with self._lock:
            thread.start()
            self._threads = [each for each in self._threads if each.is_alive()] + [thread]

    def _idle(self) -> None:
        with self._lock:
            for device in self._framing.devices.values():
                device.idle()

    def _feed(self, received: bytes, send: Send) -> bytes:
        """Answer the complete requests and return the rest."""
        while received and 0 < (length := self._framing.request_length(received)) <= len(received):
            with self._lock:
                reply = self._answer(received[:length])
            if reply:
                send(reply)
            received = received[length:]
        return received

    def _answer(self, request: bytes) -> bytes:
        address = self._framing.address(request)
        self.requests[address] += 1
        fault = self._next_fault(address) if self._faults and self._framing.expects_reply(request) else None
        reply = self._spoiled(request, fault) if fault else self._framing.reply(request, None)
        if address in self._held:
            # A busy device answers in order, so nothing overtakes its late reply.
            self._held[address].append(reply)
            return b""
        if fault and fault.kind in ("late", "stall") and reply:
            sent = self._cut(reply) if fault.kind == "stall" else 0
            self._held[address] = [reply[sent:]]
            self._spawn(self._release, address, fault.delay)
            return reply[:sent]
        return reply

    def _next_fault(self, address: int | None) -> Fault | None:
        fault = next((each for each in self._faults if each.address in (None, address)), None)
        if fault is None:
            return None
        if fault.skip:
            fault.skip -= 1
            return None
        if fault.count is not None:
            fault.count -= 1
            if fault.count <= 0:
                self._faults.remove(fault)
        self.committed[fault.kind] += 1
        return fault

    def _spoiled(self, request: bytes, fault: Fault) -> bytes:
        if fault.kind in ("reset", "mute"):
            raise Dropped(fault.kind)
        reply = b"" if fault.kind == "silent" else self._framing.reply(request, fault.kind)
        if not reply:
            return reply
        if fault.kind == "truncated":
            return reply[: self._cut(reply)]
        if fault.kind == "noise":
            place = self._cut(reply) if self._framing.noise_inside and self._random.random() < 0.5 else 0
            return reply[:place] + stray_bytes(self._random) + reply[place:]
        return flip_bit(reply, self._random) if fault.kind == "bad_crc" else reply

    def _cut(self, reply: bytes) -> int:
        return self._random.randrange(1, max(len(reply) - 2, 2))

    def _release(self, address: int | None, delay: float) -> None:
        while not self._closed.wait(delay):
            with self._lock, suppress(OSError):
                held = self._held[address]
                reply = held.pop(0)
                if not held:
                    del self._held[address]
                self._send_late(reply)
            if not held:
                return
            delay = 0.002


class SocketServer(Server):
    _stream_faults = Server._stream_faults | {"reset", "mute"}

    def __init__(self, framing: Framing[Any], port: int) -> None:
        super().__init__(framing)
        try:
            self._listener = socket.create_server(("127.0.0.1", port))
        except OSError as error:
            raise InputError(
                Text("the simulator cannot listen on port {port}: {cause}", port=port, cause=error.strerror)
            ) from None
        self._listener.settimeout(_IDLE_PERIOD)
        self._clients: list[socket.socket] = []
        self.port = int(self._listener.getsockname()[1])
        self.link = framing.link(self.port)
        self._spawn(self._accept)

    def _accept(self) -> None:
        with self._listener:
            while not self._closed.is_set():
                with suppress(OSError):
                    client, _ = self._listener.accept()
                    with self._lock:
                        self._clients.append(client)
                        self._spawn(self._converse, client)
                self._idle()

    def _converse(self, client: socket.socket) -> None:
        with client, suppress(OSError):
            try:
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                pending = b""
                while not self._closed.is_set() and (data := client.recv(4096)):
                    pending = self._feed(pending + data, client.sendall)
            except Dropped as dropped:
                self._drop(client, dropped.kind)
            finally:
                with self._lock:
                    self._clients.remove(client)

    @staticmethod
    def _drop(client: socket.socket, kind: FaultKind) -> None:
        if kind == "reset":
            linger = struct.pack("HH" if sys.platform == "win32" else "ii", 1, 0)
            client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, linger)
        while kind == "mute" and client.recv(4096):
            pass

    def _send_late(self, data: bytes) -> None:
        if self._clients:
            self._clients[-1].sendall(data)

    def _interrupt(self) -> None:
        with self._lock:
            for each in (self._listener, *self._clients):
                with suppress(OSError):
                    each.shutdown(socket.SHUT_RDWR)


class PtyServer(Server):
    """A serial line. Closing it is unplugging the adapter."""

    def __init__(self, framing: Framing[Any]) -> None:
        super().__init__(framing)
        if sys.platform == "win32":
            raise InputError(Text("the simulator cannot make a serial port on Windows; use a TCP link"))
        import tty

        self._line, self._far_end = os.openpty()
        tty.setraw(self._far_end)
        os.set_blocking(self._line, False)
        self.link = framing.link(os.ttyname(self._far_end))
        self._spawn(self._converse)

    def _converse(self) -> None:
        pending = b""
        while not self._closed.is_set():
            if select.select([self._line], [], [], _IDLE_PERIOD)[0]:
                pending = self._feed(pending + os.read(self._line, 4096), self._send_late)
            else:
                pending = b""
            self._idle()

    def _send_late(self, data: bytes) -> None:
        with suppress(BlockingIOError):
            os.write(self._line, data)

    def close(self) -> None:
        if not self._closed.is_set():
            super().close()
            os.close(self._line)
            os.close(self._far_end)
