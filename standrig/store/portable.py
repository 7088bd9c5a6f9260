"""One run as one file, and its raw samples as CSV. The file is an archive that holds that run alone."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from standrig.base.errors import InputError
from standrig.base.files import as_cell_text, writing
from standrig.base.quality import Quality
from standrig.base.text import Text

from . import blocks
from .archive import Archive, still_running
from .syncing import copy_run
from .writer import no_such_point

SUFFIX = ".standrig"


def export_run(archive: Archive, run: str, path: Path) -> None:
    run = archive.find(run)
    if archive.is_running(run):
        raise still_running(run)
    if path.resolve() == archive.database.location.path:
        raise InputError(Text("{file} is the archive itself. Choose another name.", file=str(path)))
    with TemporaryDirectory() as folder:
        with Archive.open(Path(folder, "run")) as parcel:
            copy_run(archive, parcel, run)
        with writing(path) as draft:
            shutil.copyfile(Path(folder, "run"), draft)


def import_runs(archive: Archive, path: Path) -> list[str]:
    """Gives the runs in the file. Importing one twice changes nothing."""
    with TemporaryDirectory() as folder:
        try:
            # A copy, since opening may migrate it, and the file may be on a read-only medium.
            copy = shutil.copyfile(path, Path(folder, path.name))
        except OSError as error:
            raise InputError(
                Text("{file}: cannot read it: {cause}", file=str(path), cause=error.strerror)
            ) from None
        with Archive.open(copy, create=False) as parcel:
            found = [summary.run for summary in parcel.runs()]
            for run in found:
                copy_run(parcel, archive, run)
    return found


def export_samples(archive: Archive, run: str, path: Path, point: str | None = None) -> int:
    """Of the whole run, or of one point's window. Gives the number of rows."""
    import pandas as pd

    stored = archive.run(run)
    window = next((each.window for each in stored.points if each.key == point), None)
    if point is not None and window is None:
        raise no_such_point(stored.run, point)
    frame, columns = archive.samples(stored.run, *(window or ())), stored.header.columns
    table = {"time [UTC]": pd.to_datetime(frame[blocks.TIME], unit="s").dt.strftime("%Y-%m-%dT%H:%M:%S.%fZ")}
    names = {quality.value: quality.name.lower() for quality in Quality}
    for label, column in zip(blocks.labels(columns), columns, strict=True):
        table[as_cell_text(f"{label} [{column.unit}]")] = frame[label]
        table[as_cell_text(blocks.quality_label(label))] = frame[blocks.quality_label(label)].map(names)
    with writing(path) as draft:
        pd.DataFrame(table).to_csv(draft, index=False, encoding="utf-8-sig")
    return len(frame)
