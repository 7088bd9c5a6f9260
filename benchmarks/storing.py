"""Store and load rows of time and 8 channels, committed in blocks of 1000. The best of three."""

import contextlib
import io
import sqlite3
from datetime import datetime
from importlib.util import find_spec

import numpy as np
import pandas as pd

from standrig.base.places import data_folder
from standrig.method.setup import Setup, Valve
from standrig.store.archive import Archive
from standrig.store.records import RunHeader, SampleColumn

from .figure import Figure, seconds

NAMES = [f"c{number}" for number in range(8)]


def ours(path, blocks):
    header = RunHeader(
        setup=Setup(procedure="kv", valve=Valve(dn=50)),
        started=datetime.now().astimezone(),
        columns=[SampleColumn(name=name, unit="Pa") for name in NAMES],
    )
    good = np.zeros((1000, 8), dtype=np.uint8)
    with Archive.open(path) as archive, archive.start_run(header) as writer:
        stored = seconds(lambda: [writer.add_samples(block[:, 0], block[:, 1:], good) for block in blocks])
        return stored, seconds(lambda: archive.samples(writer.run))


def bare_sqlite(path, blocks):
    def store():
        for block in blocks:
            with file:
                file.execute("INSERT INTO blocks VALUES (?)", [block.tobytes()])

    def load():
        joined = b"".join(data for (data,) in file.execute("SELECT data FROM blocks"))
        return pd.DataFrame(np.frombuffer(joined).reshape(-1, 9))

    with contextlib.closing(sqlite3.connect(path)) as file:
        file.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE blocks (data)")
        return seconds(store), seconds(load)


def qcodes(path, blocks):
    from qcodes import dataset

    def store():
        for block in blocks:
            saver.add_result(*zip(["time", *NAMES], block.T, strict=True))
            saver.flush_data_to_database(block=True)

    dataset.initialise_or_create_database_at(path)
    measurement = dataset.Measurement(dataset.load_or_create_experiment("benchmark", "rows"))
    measurement.register_custom_parameter("time", paramtype="array")
    for name in NAMES:
        measurement.register_custom_parameter(name, setpoints=["time"], paramtype="array")
    with contextlib.redirect_stdout(io.StringIO()), measurement.run(write_in_background=False) as saver:
        stored = seconds(store)
    return stored, seconds(lambda: dataset.load_by_id(saver.run_id).to_pandas_dataframe())


def pymeasure(path, blocks):
    from pymeasure.experiment import Procedure, Results

    class Rows(Procedure):
        DATA_COLUMNS = ["time", *NAMES]  # noqa: RUF012

    def store():
        with open(path, "a") as file:
            for block in blocks:
                rows = (dict(zip(Rows.DATA_COLUMNS, row, strict=True)) for row in block.tolist())
                file.writelines(results.format(row) + "\n" for row in rows)
                file.flush()

    results = Results(Rows(), str(path))
    return seconds(store), seconds(results.reload)


def run(quick):
    count = 5000 if quick else 200_000
    table = np.column_stack([np.arange(count) / 10, np.random.default_rng(1).normal(size=(count, 8))])
    blocks, best = np.split(table, count // 1000), {}
    tools = {"standrig": ours, "bare sqlite3": bare_sqlite}
    tools |= {
        name: tool for name, tool in (("QCoDeS", qcodes), ("PyMeasure", pymeasure)) if find_spec(name.lower())
    }
    for name, tool in tools.items():
        best[name] = np.min([tool(data_folder() / f"{tool.__name__}{n}", blocks) for n in range(3)], axis=0)
    works = (
        (f"store {count:,} rows", 2.5, lambda time: f"{count / time:,.0f} rows/s"),
        ("load them into a DataFrame", 4, lambda time: f"{time:.3f} s"),
    )
    for index, (work, target, shown) in enumerate(works):
        times = "; ".join(f"{name} {shown(each[index])}" for name, each in best.items())
        if "QCoDeS" in best:
            ratio = best["QCoDeS"][index] / best["standrig"][index]
            yield Figure(work, f"{ratio:.1f} × QCoDeS ({times})", f"≥ {target} ×", bool(ratio >= target))
        else:
            yield Figure(work, f"{times}; QCoDeS is not installed", f"≥ {target} × QCoDeS")
