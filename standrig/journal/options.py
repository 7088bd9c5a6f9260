"""What a user can say about a file that the file does not say itself."""

from pydantic import Field

from standrig.base.model import Duration, Model
from standrig.base.units import Reference

from .columns import Decimal
from .headers import ColumnRole


class ReadOptions(Model):
    columns: dict[ColumnRole, str] = Field(default_factory=dict)
    """The heading of the column for a role; empty to take none."""
    units: dict[ColumnRole, str] = Field(default_factory=dict)
    pressure: Reference | None = None
    """For P1 and P2 whose headings do not say."""
    decimal: Decimal | None = None
    sheets: tuple[str, ...] = ()
    one_sample: bool = False
    """Files or sheets that repeat an opening hold the same valve."""
    log: bool = False
    steady_for: Duration = Field(10.0, gt=0)
    steady_percent: float = Field(2.0, gt=0, le=50)
