"""The result of one stored run, or of several taken as samples of one valve."""

from collections.abc import Sequence

from standrig.base.errors import InputError
from standrig.base.text import Text
from standrig.method.result import Result

from .records import Standing, StoredRun
from .replay import damaged


def result_of(runs: Sequence[StoredRun]) -> Result:
    """One run gives its stored numbers while they cover its points; anything else is reduced now."""
    for run in runs:
        if run.damage:
            raise damaged(run.run, run.damage)
    ids = [run.run for run in runs]
    if not runs or len(set(ids)) < len(ids):
        raise InputError(Text("Name at least one run, and each run once: a run is one sample."))
    if len({run.header.simulated for run in runs}) > 1:
        simulated = [run.run for run in runs if run.header.simulated]
        raise InputError(
            Text("Simulated and real runs cannot be combined. Leave out {runs}.", runs=simulated)
        )
    if len(runs) == 1 and runs[0].current:
        return runs[0].current.result

    from standrig.method.reduction import reduce, reduce_together

    if len(runs) == 1:
        return reduce(runs[0].points, runs[0].setup)
    return reduce_together([(run.points, run.setup) for run in runs])


def standing_of(runs: Sequence[StoredRun]) -> Standing:
    standings = {run.standing for run in runs}
    return "rejected" if "rejected" in standings else "approved" if standings == {"approved"} else "draft"
