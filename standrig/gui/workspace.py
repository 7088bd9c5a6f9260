"""What the screens share: the archive, the preferences, navigation, messages and background work."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

import shiboken6
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from standrig.base.errors import StandrigError
from standrig.base.logfile import explained
from standrig.base.text import tr

from .preferences import Preferences

if TYPE_CHECKING:
    from standrig.store.archive import Archive

    from .run.live import LiveTest

T = TypeVar("T")


class StandUser(Protocol):
    """Whatever drives a stand now: a test, or the technician by hand."""

    def stop(self) -> None:
        """Ask for the safe state; returns at once."""

    def join(self) -> None:
        """Wait until the stand has been let go."""


class Workspace(QObject):
    navigated = Signal(str, object)
    notified = Signal(str, bool)
    """The message, and whether it is an error."""
    busy_changed = Signal(str)
    """What is being done now; empty when nothing is."""
    stand_user_changed = Signal()
    settings_changed = Signal()
    _finished = Signal(object)

    def __init__(self, archive: "Archive", preferences: Preferences | None = None) -> None:
        super().__init__()
        self.archive = archive
        self.preferences = preferences or Preferences()
        self.stand_user: StandUser | None = None
        self.test: LiveTest | None = None
        """The one in progress, or the last one."""
        self._pool = ThreadPoolExecutor(max_workers=4, thread_name_prefix="background")
        self._labels: list[str] = []
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return bool(self._labels)

    def go(self, screen: str, **arguments: Any) -> None:
        """Show a screen by name, and pass the arguments to its `activate`."""
        self.navigated.emit(screen, arguments)

    def tell(self, message: str) -> None:
        self.notified.emit(message, False)

    def report(self, error: BaseException) -> None:
        self.notified.emit(str(explained(error)), True)

    def hand_stand_to(self, user: StandUser | None) -> None:
        self.stand_user = user
        self.stand_user_changed.emit()

    def remember(self, **changes: Any) -> None:
        self.preferences = self.preferences.replace(**changes)
        self.preferences.apply_units()
        try:
            self.preferences.save()
        except StandrigError as error:
            self.report(error)

    def work(
        self,
        owner: QWidget,
        label: str,
        job: Callable[[], T],
        done: Callable[[T], object],
        failed: Callable[[BaseException], object] | None = None,
    ) -> None:
        """Run `job` off the window's thread, then `done` on it, unless `owner` is gone by then.

        The job must not touch widgets. A failure goes to `failed`, or else to the window's message bar.
        """

        def conclude(future: Future[T]) -> None:
            self._labels.remove(label)
            self.busy_changed.emit(self._labels[-1] if self._labels else "")
            alive = shiboken6.isValid(owner)
            if (error := future.exception()) is not None:
                (failed if failed and alive else self.report)(error)
            elif alive:
                done(future.result())

        self._labels.append(label)
        self.busy_changed.emit(label)
        self._pool.submit(job).add_done_callback(lambda future: self._finished.emit(lambda: conclude(future)))

    def save(self, owner: QWidget, path: Path, write: Callable[[], object]) -> None:
        self.work(owner, tr("Saving…"), write, lambda _: self.tell(tr("Saved as {file}", file=str(path))))

    def close(self) -> None:
        if user := self.stand_user:
            user.stop()
            user.join()
        self._pool.shutdown()

    def _deliver(self, conclude: Callable[[], None]) -> None:
        conclude()
