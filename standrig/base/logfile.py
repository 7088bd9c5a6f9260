"""The log file, which gets the details that users are spared."""

import logging
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

from .places import data_folder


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
