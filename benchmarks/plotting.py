"""Frames of 8 live strips at 10 Hz, with one minute behind them and with 12 hours."""

from statistics import median

import numpy as np
from PySide6.QtWidgets import QApplication

from standrig.base.units import unit
from standrig.gui.run.history import History
from standrig.gui.run.trends import Strip, Trends

from .figure import Figure, seconds


def frames(span, behind, count):
    history, chance = History(8), np.random.default_rng(1)
    rows = enumerate(1e5 + chance.normal(0, 200, (10 * behind + count, 8)))

    def sample():
        tick, values = next(rows)
        history.add(tick / 10, values)

    def frame():
        sample()
        trends.refresh()
        QApplication.processEvents()
        trends.repaint()

    for _ in range(10 * behind - 5):
        sample()
    trends = Trends(history, [Strip(channel, f"P{channel}", unit("kPa")) for channel in range(8)])
    trends.span.set_value(span)
    trends.resize(1170, 660)
    trends.show()
    times = [seconds(frame) for _ in range(count + 5)][5:]
    trends.close()
    return times


def run(quick):
    application = QApplication([])
    count = 10 if quick else 400
    early, late = frames(60, 60, count), frames(12 * 3600, 600 if quick else 12 * 3600, count)
    ratio, rate, longest = median(late) / median(early), len(late) / sum(late), max(late)
    yield Figure("frame time after 12 hours", f"{ratio:.2f} × that after a minute", "≤ 1.5 ×", ratio <= 1.5)
    yield Figure("frames after 12 hours", f"{rate:.0f} a second", "≥ 20", rate >= 20)
    yield Figure("longest frame", f"{1000 * longest:.0f} ms", "≤ 100 ms", longest <= 0.1)
    application.quit()
