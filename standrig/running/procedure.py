"""What a procedure is. Register one under the `standrig.procedures` entry point."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from pydantic import Field

from standrig.base.language import N_
from standrig.base.model import Duration, Model
from standrig.base.text import Text
from standrig.method.setup import ProcedureName, Setup
from standrig.stand.checking import Needs

if TYPE_CHECKING:
    from .bench import Bench

ADJUSTING_TIME = 25.0
"""Seconds that it takes to find a flow, for estimates."""


class Settings(Model):
    """The `[settings]` of a plan. The window builds its form from the fields."""

    settling: Duration = Field(180.0, ge=0, le=3600, title=N_("Settling time"))
    window: Duration = Field(8.0, ge=0, le=600, title=N_("Averaging time"))
    time_vessel: bool = Field(False, title=N_("The application times the filling of a vessel"))


S = TypeVar("S", bound=Settings)


class Procedure(ABC, Generic[S]):
    """`run` starts from the top after each pause, repeat or resume, so it skips what `bench.taken` has."""

    title: ClassVar[Text]
    reduced_as: ClassVar[ProcedureName]
    settings_model: ClassVar[type[Any]]

    def __init__(self, settings: S, setup: Setup) -> None:
        """Raises InputError if the valve's data do not suffice."""
        self.settings, self.setup = settings, setup

    def needs(self) -> Needs:
        return dict.fromkeys(
            ("flow", "dp", "p1", "temperature") if self.setup.medium == "air" else ("flow", "dp")
        )

    @abstractmethod
    def expected_points(self) -> int: ...

    def expected_seconds(self) -> float:
        return self.expected_points() * (self.settings.settling + self.settings.window + ADJUSTING_TIME)

    @abstractmethod
    def run(self, bench: "Bench") -> None: ...
