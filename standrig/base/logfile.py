"""The log file, which gets the details that users are spared."""

import logging
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

from .errors import StandrigError
from .places import data_folder
from .text import Text


def start_log() -> Path:
    path = data_folder() / "standrig.log"
    root = logging.getLogger()
    if not any(isinstance(handler, RotatingFileHandler) for handler in root.handlers):
        # A log that cannot be written must not stop a test, nor spill tracebacks on the terminal.
        logging.raiseExceptions = False
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(path, maxBytes=5_000_000, backupCount=3, encoding="utf-8", delay=True)
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
        root.addHandler(handler)
    return path


def explained(error: BaseException) -> Text:
    """Words for the user. Anything that was not meant for them goes to the log."""
    if isinstance(error, StandrigError):
        return error.text
    log = start_log()
    logging.getLogger(__name__).error("Unexpected error", exc_info=error)
    return Text("Something unexpected went wrong. The details are in {file}", file=str(log))
