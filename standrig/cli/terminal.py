"""Following a running test in a terminal. It talks on stderr, so that stdout holds only the result."""

import queue
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn
from rich.table import Column

from standrig.base.numbers import parse_number
from standrig.base.text import Amount, Text, tr
from standrig.running.session import Session
from standrig.running.view import Prompt, RunView

from .common import warn

_POLL = 0.05
_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


@contextmanager
def on_signals(react: Callable[[], None]) -> Iterator[None]:
    """Ctrl-C and its kin ask for an orderly end, however often they come."""
    numbers = [getattr(signal, name) for name in _SIGNALS if hasattr(signal, name)]
    earlier: dict[int, Any] = {}
    if threading.current_thread() is threading.main_thread():
        earlier = {number: signal.signal(number, lambda *_: react()) for number in numbers}
    try:
        yield
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)


class Terminal:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._said: object = None
        self._prompt: Prompt | None = None
        self._typed: dict[str, float] = {}
        self._entry = 0
        self._input_ended = False
        self._attended = session.job.stand.served or not session.job.stand.simulated

    def follow(self) -> None:
        session = self._session
        with on_signals(lambda: session.stop(Text("Stopped by a signal."))):
            session.start()
            try:
                if self._attended:
                    warn(
                        tr(
                            "Type g (go on as it is), r (repeat the point), p (pause or continue) or s "
                            "(stop), then Enter."
                        )
                    )
                    threading.Thread(target=self._listen, name="keyboard", daemon=True).start()
                if not self._attended and sys.stderr.isatty():
                    self._show_bar()
                while not session.join(_POLL):
                    self._narrate(session.view)
                    self._obey(session.view)
            finally:
                session.stop()
                session.join()

    def _show_bar(self) -> None:
        step = TextColumn("{task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1))
        with Progress(
            BarColumn(),
            TaskProgressColumn(),
            step,
            console=Console(stderr=True),
            transient=True,
            expand=True,
            redirect_stdout=False,
        ) as bar:
            task = bar.add_task("", total=1.0)
            while not self._session.join(_POLL):
                view = self._session.view
                bar.update(task, completed=view.progress, description=str(view.step or ""))

    def _narrate(self, view: RunView) -> None:
        if not self._attended:
            news: object = int(view.progress * 20)
            line = f"{view.progress:4.0%} {view.step or ''}"
        else:
            line, distance = f"{view.progress:4.0%} {view.step or ''}: {view.instruction or ''}", None
            if (target := view.target) and target.actual is not None:
                distance = round(
                    (target.actual - target.value) / max(target.tolerance, 0.02 * target.value, 1e-12)
                )
                line += " " + tr("Now {value}.", value=Amount(target.actual, target.kind))
            news = (view.step, view.instruction and view.instruction.template, distance, view.prompt)
        if news != self._said and view.step:
            self._said = news
            warn(line)

    def _listen(self) -> None:
        try:
            # Unbuffered, since a buffered read that is still waiting would hold up the interpreter's exit.
            with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as keyboard:
                for line in keyboard:
                    self._lines.put(line.decode(sys.stdin.encoding or "utf-8", "replace").strip())
        except (OSError, ValueError, AttributeError):
            pass
        self._lines.put(None)

    def _obey(self, view: RunView) -> None:
        prompt = view.prompt
        if prompt and (self._prompt is None or prompt.id != self._prompt.id):
            self._prompt, self._typed, self._entry = prompt, {}, 0
            if prompt.refusal:
                warn(prompt.refusal)
            self._ask()
        asking = prompt is not None and self._entry < max(len(prompt.entries), 1)
        # Answers that are piped in wait for their prompts; a stray Enter on a keyboard must not.
        while (asking or (self._attended and sys.stdin.isatty())) and not self._lines.empty():
            line = self._lines.get()
            if line is None:
                self._input_ended = True
            elif not self._command(line, view) and prompt and asking:
                asking = not self._answer(prompt, line)
        if asking and self._input_ended:
            self._session.stop(Text("The test needs an answer, and the terminal's input has ended."))

    def _command(self, line: str, view: RunView) -> bool:
        session = self._session
        # The same keys in a Russian layout.
        commands: dict[str, Callable[[], None]] = {
            "gп": session.go_on,
            "rк": session.repeat,
            "pз": lambda: session.pause(view.phase != "paused"),
            "sы": session.stop,
        }
        found = next((act for keys, act in commands.items() if len(line) == 1 and line.lower() in keys), None)
        if found:
            found()
        return found is not None

    def _answer(self, prompt: Prompt, line: str) -> bool:
        """Whether the prompt is now answered."""
        if prompt.entries:
            entry = prompt.entries[self._entry]
            if (number := parse_number(line)) is not None:
                self._typed[entry.name] = entry.unit.to_si(number)
            elif line or not entry.optional:
                warn(tr("“{text}” is not a number.", text=line))
                self._ask()
                return False
        self._entry += 1
        if self._entry < len(prompt.entries):
            self._ask()
            return False
        self._session.answer(prompt.id, self._typed)
        return True

    def _ask(self) -> None:
        if not (self._prompt and self._attended):
            return
        if self._prompt.entries:
            entry = self._prompt.entries[self._entry]
            warn(f"  {entry.label}, {entry.unit.label}?")
        else:
            warn("  " + tr("Press Enter when that is done."))
