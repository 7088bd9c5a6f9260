"""The commands about a stand itself: check, sim and files."""

import threading
from pathlib import Path
from typing import Annotated

import typer

from standrig.base.errors import InputError
from standrig.base.language import N_
from standrig.base.text import Amount, Text, tr

from .common import CHECK_FAILED, Db, Json, open_archive, print_json, print_table
from .running import Changes, read_truth

StandName = Annotated[str, typer.Argument(help=N_("A stand file, or the name of a shipped stand."))]
PlanName = Annotated[
    str | None, typer.Option("--plan", help=N_("A plan file, or the name of a shipped plan."))
]


def register(app: typer.Typer) -> None:
    app.command(help=N_("Read every channel once, and judge the stand."))(check)
    app.command(help=N_("Serve a simulated stand until Ctrl-C."))(sim)
    app.command(help=N_("List the stands, plans and profiles known by name, or print one."))(files)


def check(stand: StandName, plan: PlanName = None, as_json: Json = False, db: Db = None) -> None:
    from contextlib import nullcontext
    from datetime import date

    from standrig.running.plan import load_plan
    from standrig.running.preflight import check_stand
    from standrig.stand.checking import LEVEL_NAMES, certificate_state
    from standrig.stand.sensorspec import ROLE_NAMES
    from standrig.stand.standfile import load_stand

    loaded = load_stand(stand)
    with open_archive(db, create=True) if plan else nullcontext() as archive:
        found = check_stand(loaded, load_plan(plan) if plan else None, archive)
    channels = [(name, sensor, found.scan.sensors[name]) for name, sensor in loaded.sensors.items()]
    if as_json:
        sensors = [
            {
                "name": name,
                "role": sensor.role,
                "value": None if reading.value is None else sensor.scale.from_si(reading.value),
                "unit": sensor.scale.symbol,
                "quality": reading.quality.name.lower(),
                "certificate": certificate_state(sensor, date.today()),
            }
            for name, sensor, reading in channels
        ]
        remarks = [
            {"level": r.level, "code": r.code, "subject": r.subject, "message": str(r.text)}
            for r in found.remarks
        ]
        print_json({"stand": loaded.name, "ok": found.passed, "sensors": sensors, "remarks": remarks})
    else:
        rows = [
            (
                name,
                str(ROLE_NAMES[sensor.role]),
                "—" if reading.value is None else str(Amount(reading.value, sensor.scale.kind)),
                str(reading.quality.text) if sensor.is_wired else tr("read by eye"),
                str(sensor.verified_until or "—"),
            )
            for name, sensor, reading in channels
        ]
        print_table(
            loaded.name, (tr("Name"), tr("Measures"), tr("Value"), tr("Quality"), tr("Valid until")), rows
        )
        for remark in found.remarks:
            print(f"{LEVEL_NAMES[remark.level]}: {remark.text}")
        print(tr("The stand is ready.") if found.passed else tr("The stand is not ready."))
    if not found.passed:
        raise typer.Exit(CHECK_FAILED)


def sim(
    stand: StandName,
    plan: PlanName = None,
    changes: Changes = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help=N_("Where to write the stand file that reaches it."))
    ] = None,
    as_json: Json = False,
) -> None:
    from contextlib import closing

    from standrig.base.clock import RealClock
    from standrig.base.places import data_folder
    from standrig.running.plan import load_plan
    from standrig.running.preflight import runs_simulator
    from standrig.stand.simulation import sample_setup, start_simulation
    from standrig.stand.standfile import load_stand, save_stand

    from .terminal import on_signals

    loaded, ended = load_stand(stand), threading.Event()
    if not runs_simulator(loaded):
        raise InputError(Text("{name} has no [simulation] table, or is served already.", name=stand))
    setup = load_plan(plan).setup_on(loaded) if plan else sample_setup(loaded)
    path = output or data_folder() / "served" / f"{Path(stand).stem}.toml"
    with (
        on_signals(ended.set),
        closing(start_simulation(loaded, setup, read_truth(changes), RealClock())) as served,
    ):
        save_stand(served.stand, path)
        links = {name: link.settings for name, link in served.stand.links.items()}
        if as_json:
            print_json({"stand": str(path), "links": links})
        else:
            print(*(f"{name}: {settings}" for name, settings in links.items()), sep="\n")
            print(tr("Serving until Ctrl-C. Use this stand file: {file}", file=str(path)), flush=True)
        while not ended.wait(0.2):
            pass


def files(
    name: Annotated[str | None, typer.Argument(metavar="[KIND/NAME]")] = None, as_json: Json = False
) -> None:
    from standrig.base.places import SHELVES, named_files
    from standrig.base.tomlfile import read_text

    known = {f"{shelf}/{each}": path for shelf in SHELVES for each, path in named_files(shelf).items()}
    if name is None:
        print_json(list(known)) if as_json else print(*known, sep="\n")
    elif name in known:
        print(read_text(known[name]), end="")
    else:
        raise InputError(
            Text("{name}: no such file. Give a path, or one of {known}", name=name, known=list(known))
        )
