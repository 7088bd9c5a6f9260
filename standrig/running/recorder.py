"""Raw samples on their way to disk. A thread of its own, so that a slow disk never holds up the guards."""

import logging
import math
import threading
from collections.abc import Mapping

from standrig.base.text import Text
from standrig.stand.instrument import Reading
from standrig.store.errors import StorageError
from standrig.store.writer import RunWriter

_FLUSH_EVERY = 0.4
"""Seconds; with the commit itself, less than a second of samples is ever at risk."""


class Recorder:
    def __init__(self, writer: RunWriter) -> None:
        self._writer = writer
        self._columns = [(column.instrument, column.raw) for column in writer.header.columns]
        self._rows: list[tuple[float, list[float], list[int]]] = []
        self._flushing = threading.Lock()
        self._closing = threading.Event()
        self.failure: StorageError | None = None
        """Set until a flush succeeds. The rows are kept meanwhile."""
        self._thread = threading.Thread(target=self._work, name="recorder", daemon=True)
        self._thread.start()

    def add(self, time: float, sensors: Mapping[str, Reading], signals: Mapping[str, Reading]) -> None:
        readings = [(signals if raw else sensors)[name] for name, raw in self._columns]
        values = [math.nan if each.value is None else each.value for each in readings]
        self._rows.append((time, values, [each.quality for each in readings]))

    def flush(self) -> None:
        with self._flushing:
            if rows := self._rows[:]:
                self._writer.add_samples(*zip(*rows, strict=True))
                del self._rows[: len(rows)]
            self.failure = None

    def close(self) -> None:
        self._closing.set()
        self._thread.join()

    def _work(self) -> None:
        while not self._closing.wait(_FLUSH_EVERY):
            try:
                self.flush()
            except StorageError as error:
                self.failure = error
            except Exception:
                logging.getLogger(__name__).exception("Samples were not stored")
                self.failure = StorageError(Text("The samples could not be stored; the log file says why."))
