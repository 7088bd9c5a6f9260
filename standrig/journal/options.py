"""What a user can say about a file that the file does not say itself."""

from pydantic import Field

from standrig.base.language import N_
from standrig.base.model import Duration, Model
from standrig.base.units import Reference

from .columns import Decimal
from .headers import ColumnRole


class ReadOptions(Model):
    columns: dict[ColumnRole, str] = Field(default_factory=dict)
    """The heading of the column for a role; empty to take none."""
    units: dict[ColumnRole, str] = Field(default_factory=dict)
    pressure: Reference | None = Field(None, title=N_("P1 and P2, if the file does not say"))
    decimal: Decimal | None = Field(None, title=N_("Decimal mark"))
    sheets: tuple[str, ...] = Field((), title=N_("Only these sheets"))
    one_sample: bool = Field(False, title=N_("All sheets hold the same valve"))
    log: bool = Field(False, title=N_("A time series: find its steady points"))
    steady_for: Duration = Field(10.0, gt=0, le=1e6, title=N_("Shortest steady stretch"))
    steady_percent: float = Field(2.0, gt=0, le=50, title=N_("A steady flow wanders by, %"))
