"""The one owner of a connection. Polling and commands take turns on it."""

import logging
import queue
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace

from standrig.base.quality import Quality

from .instrument import Connection, Reading

Job = Callable[[Connection], object]
_UNREAD = Reading(None, Quality.NOT_READ)
_STALE = Reading(None, Quality.STALE)


class Line:
    """Works in its caller's thread, in step with a simulated clock.

    `devices` gives the least real time between two polls of each; an output module needs few.
    """

    def __init__(self, connection: Connection, devices: Mapping[str, float]) -> None:
        self._connection = connection
        self._intervals = devices
        self._latest: dict[str, tuple[float, Mapping[str, Reading]]] = {}

    def refresh(self) -> None:
        for device in self._intervals:
            self._poll(device)

    def polled_at(self, device: str) -> float | None:
        return self._latest[device][0] if device in self._latest else None

    def reading(self, device: str, channel: str) -> Reading:
        return self._latest[device][1].get(channel, _UNREAD) if device in self._latest else _UNREAD

    def submit(self, job: Job) -> Future[None]:
        future: Future[None] = Future()
        self._do(job, future)
        return future

    def close(self) -> None:
        self._connection.close()

    def _poll(self, device: str) -> None:
        started = time.perf_counter()
        if device in self._latest and started - self._latest[device][0] < self._intervals[device]:
            return
        try:
            self._latest[device] = (started, self._connection.read(device))
        except Exception:  # A lab's own driver must not take the other instruments down with it.
            logging.getLogger(__name__).exception("The driver of %s failed", device)
            self._latest[device] = (started, {})

    def _do(self, job: Job, future: Future[None]) -> None:
        if future.set_running_or_notify_cancel():
            try:
                job(self._connection)
            except Exception as error:
                future.set_exception(error)
            else:
                future.set_result(None)


class PolledLine(Line):
    """Works in a thread of its own, so that a dead instrument holds up nothing else."""

    def __init__(
        self, connection: Connection, devices: Mapping[str, float], period: float, stale_after: float
    ) -> None:
        super().__init__(connection, devices)
        self._period, self._stale_after = period, stale_after
        self._jobs: queue.SimpleQueue[tuple[Job, Future[None]] | None] = queue.SimpleQueue()
        self._closing = False
        self._handed_out: dict[tuple[str, str], Reading] = {}
        self._measured: dict[tuple[str, str], Reading] = {}
        self._thread = threading.Thread(target=self._work, name="instrument line", daemon=True)
        self._thread.start()

    def refresh(self) -> None:
        """Its own thread does."""

    def reading(self, device: str, channel: str) -> Reading:
        reading, key = super().reading(device, channel), (device, channel)
        if reading.value is None:
            return reading
        if time.perf_counter() - self._latest[device][0] > self._stale_after + self._intervals[device]:
            return _STALE
        # A slow module's new value must count once, even if it was polled twice between two scans.
        reading = self._measured.get(key, reading)
        repeated = self._handed_out.get(key) is reading
        self._handed_out[key] = reading
        return replace(reading, fresh=False) if repeated else reading

    def submit(self, job: Job) -> Future[None]:
        future: Future[None] = Future()
        self._jobs.put((job, future))
        return future

    def close(self) -> None:
        self._closing = True
        self._jobs.put(None)
        self._thread.join(0.5)

    def _work(self) -> None:
        try:
            while not self._closing:
                due = time.perf_counter() + self._period
                for device in self._intervals:
                    self._poll(device)
                    readings = self._latest[device][1].items()
                    self._measured |= {(device, c): r for c, r in readings if r.fresh and r.value is not None}
                    self._serve(0.0)
                self._serve(due)
        finally:
            self._connection.close()

    def _serve(self, until: float) -> None:
        with suppress(queue.Empty):
            while not self._closing and (item := self._jobs.get(timeout=max(until - time.perf_counter(), 0))):
                self._do(*item)
