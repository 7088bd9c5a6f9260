"""One measured figure."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    work: str
    measured: str
    """The figure, with the peer's beside it where there is one."""
    target: str = ""
    met: bool | None = None
