"""The four calculations by name, with the measurements that they take from the archive."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from standrig import __version__
from standrig.base.errors import InputError
from standrig.base.language import current_language
from standrig.base.numbers import localise
from standrig.base.text import Text, tr
from standrig.calc import measured
from standrig.calc.ball_valve import BallValveInputs, ball_valve
from standrig.calc.common import Inputs, Outcome
from standrig.calc.duty import SelectInputs
from standrig.calc.flow_path import FlowPathInputs, flow_path
from standrig.calc.selection import select
from standrig.calc.throttle import ThrottleInputs, throttle

from ..document import Block, Document, Heading, Paragraph, Signatures
from . import ball_valve as ball_valve_sheet
from . import flow_path as flow_path_sheet
from . import selection as selection_sheet
from . import throttle as throttle_sheet
from .content import Content
from .inputs import input_blocks

if TYPE_CHECKING:
    from standrig.store.records import StoredRun


@dataclass(frozen=True)
class Calculation:
    name: str
    title: Text
    source: Text
    inputs: type[Inputs]
    calculate: Callable[[Any], Outcome]
    content: Callable[[Any, Any], Content]

    @property
    def example(self) -> str:
        return (files("standrig.calc") / "examples" / f"{self.name}.toml").read_text(encoding="utf-8")

    def sheet(self, inputs: Inputs, outcome: Outcome) -> Document:
        """In the current language."""
        content = self.content(inputs, outcome)
        blocks: list[Block] = [
            Heading(tr("Verdict")),
            *(Paragraph(line, strong=True) for line in content.verdict),
        ]
        blocks += [Paragraph(f"⚠ {each.message}") for each in outcome.findings]
        blocks += [Heading(tr("Inputs")), *input_blocks(inputs)]
        formulas = (Paragraph(line if line.endswith(".") else localise(line)) for line in content.formulas)
        blocks += [
            Heading(tr("Formulas")),
            *formulas,
            Heading(tr("Calculation")),
            *content.steps,
            *content.charts,
        ]
        blocks.append(Signatures(((tr("Calculated by"), ""), (tr("Reviewed by"), ""))))
        subtitle = "\n".join(filter(None, (str(self.source), inputs.title)))
        return Document(
            str(self.title), current_language(), tuple(blocks), subtitle, footer=f"standrig {__version__}"
        )


_ALL = (
    Calculation(
        "select",
        Text("Choosing a control valve"),
        Text("GOST R 59126-2020"),
        SelectInputs,
        select,
        selection_sheet.content,
    ),
    Calculation(
        "ball-valve",
        Text("Ball valve and its torque"),
        Text("RD RTM 26-07-254-83"),
        BallValveInputs,
        ball_valve,
        ball_valve_sheet.content,
    ),
    Calculation(
        "throttle",
        Text("Multi-stage restrictor"),
        Text("OST 26-07-1373-75"),
        ThrottleInputs,
        throttle,
        throttle_sheet.content,
    ),
    Calculation(
        "flow-path",
        Text("Kv of a flow path"),
        Text("After Idelchik"),
        FlowPathInputs,
        flow_path,
        flow_path_sheet.content,
    ),
)
CALCULATIONS = {each.name: each for each in _ALL}


def with_measurements(inputs: Inputs, load: Callable[[str], "StoredRun"]) -> Inputs:
    """The inputs with the runs that they name turned into numbers."""
    if isinstance(inputs, SelectInputs):
        taken = [_taken(load(run), measured.candidate_of) for run in inputs.runs]
        return inputs.replace(candidates=(*inputs.candidates, *taken), runs=())
    if isinstance(inputs, BallValveInputs) and inputs.run:
        run = load(inputs.run)
        if inputs.kv or run.setup.valve.dn != inputs.dn:
            raise InputError(
                Text(
                    "Run {run} must be of the same DN, and takes the place of the given Kv. Leave those out.",
                    run=run.run,
                )
            )
        return inputs.replace(kv=_taken(run, lambda _, *rest: measured.kv_by_angle(*rest)), run=run.run)
    return inputs


def _taken(run: "StoredRun", take: Callable[..., Any]) -> Any:
    try:
        if run.standing != "approved" or run.current is None:
            raise InputError(Text("only an approved run can serve in a calculation"))
        valve = run.setup.valve
        return take(f"{valve.designation or valve.drawing} ({run.run})".strip(), run.current.result, valve)
    except InputError as error:
        raise InputError(
            Text("{source}: {problems}", source=Text("Run {run}", run=run.run), problems=error.text)
        ) from None
