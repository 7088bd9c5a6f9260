"""Keeps two programs on one computer from driving one stand. The lock ends with its process."""

import tempfile
from contextlib import ExitStack
from hashlib import sha256
from pathlib import Path

from filelock import FileLock, Timeout

from standrig.base.errors import InputError
from standrig.base.text import Text

from .standfile import StandFile

_ADDRESS_KEYS = ("host", "port", "serial_port", "resource")


def lock_stand(stand: StandFile) -> ExitStack:
    """By each link's address too, since a copy of the file under another name is the same stand."""
    names = set() if stand.simulated else {stand.name}
    for link in stand.links.values():
        settings = link.parsed().model_dump()
        address = [str(settings[key]).lower() for key in _ADDRESS_KEYS if settings.get(key)]
        names.add(repr(address or settings))
    with ExitStack() as held:
        for name in sorted(names):
            path = Path(tempfile.gettempdir()) / f"standrig-{sha256(name.encode()).hexdigest()[:16]}.lock"
            try:
                held.enter_context(FileLock(path, timeout=0, thread_local=False, mode=0o666))
            except (Timeout, PermissionError):
                raise InputError(
                    Text(
                        "The stand “{name}” is in use by another test or program. Stop that one first.",
                        name=stand.name,
                    )
                ) from None
        return held.pop_all()
