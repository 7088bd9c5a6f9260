"""A journal as a stored run, with its original files."""

from collections.abc import Sequence
from datetime import datetime

from standrig.method.result import Result
from standrig.store.archive import Archive
from standrig.store.records import RunHeader

from .options import ReadOptions
from .reading import Book, Journal


def save_journal(
    archive: Archive,
    books: Sequence[Book],
    journal: Journal,
    result: Result,
    options: ReadOptions,
    operator: str = "",
) -> str:
    header = RunHeader(
        setup=journal.setup.replace(valve=archive.with_prediction(journal.setup.valve)),
        started=datetime.now().astimezone(),
        origin="journal",
        simulated=any(book.simulated for book in books),
        operator=operator,
        snapshot={"options": options.model_dump(mode="json"), "notes": [str(note) for note in journal.notes]},
    )
    originals: dict[str, bytes] = {}
    for number, book in enumerate(books, 1):
        name = book.source.name
        originals[f"{number} {name}" if name in originals else name] = book.source.content
    return archive.save_journal(header, journal.points, originals, result)
