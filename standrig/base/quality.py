"""A sample is good, or bad for a reason. The numbers are stored, so they never change."""

from enum import IntEnum

from .text import Text


class Quality(IntEnum):
    GOOD = 0
    TIMEOUT = 1
    LINK_DOWN = 2
    BAD_REPLY = 3
    DEVICE_FAULT = 4
    OPEN_LOOP = 5
    SHORT_CIRCUIT = 6
    OUT_OF_RANGE = 7
    STALE = 8
    NOT_READ = 9

    @property
    def text(self) -> Text:
        return _WORDS[self]


_WORDS = {
    Quality.GOOD: Text("good"),
    Quality.TIMEOUT: Text("no answer"),
    Quality.LINK_DOWN: Text("no connection"),
    Quality.BAD_REPLY: Text("garbled answer"),
    Quality.DEVICE_FAULT: Text("instrument fault"),
    Quality.OPEN_LOOP: Text("open loop"),
    Quality.SHORT_CIRCUIT: Text("short circuit"),
    Quality.OUT_OF_RANGE: Text("out of range"),
    Quality.STALE: Text("stale"),
    Quality.NOT_READ: Text("not read yet"),
}
