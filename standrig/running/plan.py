"""The plan file: which test, on which valve, by whom."""

from datetime import date
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from standrig.base import plugins, tomlfile
from standrig.base.errors import InputError
from standrig.base.language import N_
from standrig.base.model import FROM_FILE, Density, Model
from standrig.base.places import find_file
from standrig.base.text import Text
from standrig.base.validation import validate
from standrig.method.reduction import check_setup
from standrig.method.setup import Ambient, PipeSet, Purpose, Roughness, Setup, Valve
from standrig.stand.standfile import StandFile

from .procedure import Procedure, Settings


class Occasion(Model):
    """Who tests, why, and in what room."""

    purpose: Purpose = Field("documentation", title=N_("Purpose"))
    operator: str = Field("", title=N_("Operator"))
    participants: tuple[str, ...] = Field((), title=N_("Others taking part"))
    note: str = Field("", title=N_("Note"))
    density: Density | None = Field(None, ge=500, le=2000, title=N_("Fixed density of water"))
    ambient: Ambient = Field(default_factory=Ambient, title=N_("Room"))


class Plan(Occasion):
    format: Literal[1]
    procedure: str
    stand: str | None = None
    """Serves when the command names none."""
    valve: Valve
    pipes: PipeSet | None = None
    """In place of the stand's usual pipes."""
    roughness: Roughness | None = None
    """Of those pipes, if it was measured elsewhere."""
    settings: dict[str, Any] = Field(default_factory=dict)
    """As written in the file; the procedure says what they are."""

    @property
    def procedure_class(self) -> type[Procedure[Any]]:
        found: type[Procedure[Any]] = plugins.load("procedures", self.procedure)
        return found

    def parsed_settings(self, source: str = "[settings]") -> Settings:
        settings: Settings = validate(self.procedure_class.settings_model, self.settings, source, FROM_FILE)
        return settings

    def setup_on(self, stand: StandFile, roughness: Roughness | None = None) -> Setup:
        """`roughness` is that of a stored pipe test, which wins over the stand file's."""
        procedure, pipes = self.procedure_class.reduced_as, self.pipes or stand.pipes
        corrected = procedure in ("zeta", "check") and pipes.tap_before and pipes.tap_after
        usual = self.roughness or (stand.roughness if pipes.name == stand.pipes.name else None)
        setup = Setup(
            procedure=procedure,
            valve=self.valve,
            medium=stand.medium,
            density=self.density,
            purpose=self.purpose,
            tested_on=date.today(),
            ambient=self.ambient,
            pipes=pipes,
            roughness=(roughness or usual) if corrected else None,
            verifications=stand.verifications(),
        )
        check_setup(setup)
        return setup

    def procedure_for(self, setup: Setup) -> Procedure[Any]:
        return self.procedure_class(self.parsed_settings(), setup)


def load_plan(name_or_path: str | Path) -> Plan:
    """A shipped plan, one from the user's data folder, or a file."""
    path = find_file("plans", name_or_path)
    plan = tomlfile.load(Plan, path)
    try:
        plan.parsed_settings()
    except InputError as error:
        raise InputError(Text("{source}: {problems}", source=str(path), problems=error.text)) from None
    return plan
