"""The review screen: the search, and the run that was opened from it."""

from typing import Any

from PySide6.QtWidgets import QStackedWidget

from ..screen import Screen
from ..widgets.basic import column
from ..workspace import Workspace
from .detail import Detail
from .search import Search


class ReviewScreen(Screen):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.search, self.detail = Search(workspace, self._open), Detail(workspace, self._back)
        self._pages = QStackedWidget()
        for page in (self.search, self.detail):
            self._pages.addWidget(page)
        self.setLayout(column(self._pages))

    def activate(self, runs: list[str] | None = None) -> None:
        if runs := runs or self.state()["runs"]:
            self._open(runs)
        else:
            self._back()

    def state(self) -> dict[str, Any]:
        return {"runs": self.detail.names if self._pages.currentWidget() is self.detail else None}

    def _open(self, runs: list[str]) -> None:
        self.detail.load(runs, lambda: self._pages.setCurrentWidget(self.detail))

    def _back(self) -> None:
        self._pages.setCurrentWidget(self.search)
        self.search.refresh()
