"""Writing users' files."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import InputError
from .text import Text

EMBEDDED_SHEET = "standrig"
"""Our XLSX report keeps its setup on a hidden sheet of this name, and the importer looks for it."""


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """Gives a draft that takes the file's place in one step, so that a failure leaves the old one whole."""
    draft = path.parent / f"{path.name}.saving"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield draft
        draft.replace(path)
    except OSError as error:
        raise InputError(
            Text("{file}: cannot write it: {cause}", file=str(path), cause=error.strerror)
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def as_cell_text(text: str) -> str:
    """For CSV: a spreadsheet would run text that starts like a formula.

    >>> as_cell_text("=1+1"), as_cell_text("DN 50")
    ("'=1+1", 'DN 50')
    """
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
