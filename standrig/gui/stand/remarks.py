"""What a check of the stand has found."""

from collections.abc import Sequence

from standrig.base.text import tr
from standrig.stand.checking import LEVEL_NAMES, Remark

from ..widgets.table import TextTable

_SIGNS = {"error": "✖", "warning": "⚠", "note": "ℹ"}


class RemarksTable(TextTable):
    def __init__(self) -> None:
        super().__init__(wrap=True)
        self.horizontalHeader().hide()

    def show_remarks(self, remarks: Sequence[Remark] | None) -> None:
        if remarks is None:
            lines = [tr("Not checked yet.")]
        else:
            lines = [f"{_SIGNS[each.level]} {LEVEL_NAMES[each.level]}: {each.text}" for each in remarks]
            if all(each.level != "error" for each in remarks):
                lines.insert(0, f"✔ {tr('The stand is ready.')}")
        self.show_rows([""], [[line] for line in lines])
