"""Resident memory of the whole window (Linux), over one long test and over many short ones."""

import os
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from standrig.gui.window import MainWindow
from standrig.gui.workspace import Workspace
from standrig.stand.standfile import load_stand
from standrig.store.archive import Archive
from tests.simulating import job_of

from .figure import Figure


def megabytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def conduct(workspace, job):
    """Gives the memory at the end of each hour of stand time."""
    workspace.go("run", job=job)
    clock, hourly, loop = workspace.test.session.clock, [], QEventLoop()
    clock.pace, start = None, clock.now()
    while workspace.stand_user:
        QTimer.singleShot(100, loop.quit)
        loop.exec()
        if clock.now() - start > 3600 * (len(hourly) + 1):
            hourly.append(megabytes())
    assert workspace.test.session.view.status == "complete"
    return hourly


def growth(work, early, late):
    return Figure(
        work, f"{late / early - 1:+.1%} ({early:.0f} and {late:.0f} MB)", "< 10%", late < 1.1 * early
    )


def run(quick):
    application = QApplication([])
    with Archive.open(None) as archive:
        window = MainWindow(workspace := Workspace(archive))
        window.show()
        # Averaging is the one wait that a hurried simulation scans at the full rate.
        stand = load_stand("sim-water").replace(sample_rate=0.5 if quick else 10, stale_after=5)
        hourly = conduct(
            workspace, job_of("kv", stand, settling="0 s", window="600 s", points=2 if quick else 7)
        )
        yield growth("memory, hour 1 to hour 12", hourly[0], hourly[:12][-1])
        after = []
        for _ in range(6 if quick else 50):
            conduct(workspace, job_of("kv", openings=[100]))
            after.append(megabytes())
        yield growth("memory, run 5 to run 50", after[4], after[-1])
        window.close()
    application.quit()
