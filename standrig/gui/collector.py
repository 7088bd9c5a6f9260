"""Garbage is collected on the window's thread only: a Qt object freed on another would crash the program."""

import gc

from PySide6.QtCore import QObject, QTimer

_EVERY_MS = 500


class Collector(QTimer):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        self._ticks = 0
        self.timeout.connect(self._collect)
        self.start(_EVERY_MS)

    def release(self) -> None:
        self.stop()
        gc.collect()
        gc.enable()

    def _collect(self) -> None:
        # It also wakes Python, which runs a signal's handler only while it runs Python code.
        self._ticks += 1
        gc.collect(2 if self._ticks % 600 == 0 else 1 if self._ticks % 10 == 0 else 0)
