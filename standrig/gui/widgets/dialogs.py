"""Modal questions. Each returns None, or False, when the user backs out."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QDialog, QFileDialog, QFormLayout, QLineEdit, QWidget

from standrig.base.errors import InputError, StandrigError
from standrig.base.text import Text, tr

from ..workspace import Workspace
from .basic import STRETCH, button, column, label, row

T = TypeVar("T")


def ask(parent: QWidget, title: str, body: QWidget, read: Callable[[], T], accept: str) -> T | None:
    """Show `body` until `read` gives a value; its refusals are shown in the dialog."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(520)
    refusal = label("", "problem", wrap=True)
    answers: list[T] = []

    def try_accepting() -> None:
        try:
            answers.append(read())
        except StandrigError as error:
            refusal.setText(str(error))
        else:
            dialog.accept()

    accepting = button(accept, try_accepting, "primary")
    accepting.setDefault(True)
    buttons = row(STRETCH, accepting, button(tr("Cancel"), dialog.reject))
    dialog.setLayout(column(label(title, "heading", wrap=True), (body, 1), refusal, buttons, margin=16))
    _show(dialog, parent)
    return answers[0] if answers else None


def confirm(parent: QWidget, title: str, question: str, accept: str) -> bool:
    return bool(ask(parent, title, label(question, wrap=True), lambda: True, accept))


def ask_texts(
    parent: QWidget,
    title: str,
    fields: dict[str, str],
    accept: str,
    optional: tuple[str, ...] = (),
    secret: str = "",
) -> list[str] | None:
    """`fields` maps each label to its starting text; labels not in `optional` must be filled in."""
    body = QWidget()
    layout = QFormLayout(body)
    edits = {name: QLineEdit(text) for name, text in fields.items()}
    for name, edit in edits.items():
        layout.addRow(label(name), edit)
        if name == secret:
            edit.setEchoMode(QLineEdit.EchoMode.Password)

    def read() -> list[str]:
        for name, edit in edits.items():
            if name not in optional and not edit.text().strip():
                raise InputError(Text("Fill in “{field}”.", field=name))
        return [edit.text() for edit in edits.values()]

    return ask(parent, title, body, read, accept)


def file_to_open(parent: QWidget, workspace: Workspace, title: str, kinds: str) -> Path | None:
    """`kinds` is a Qt filter, such as "PDF (*.pdf)"."""
    name, _ = _choose_file(parent, workspace, title, workspace.preferences.folder, kinds, saving=False)
    return _remembered(workspace, name)


def file_to_save(
    parent: QWidget, workspace: Workspace, title: str, kinds: str, suggested: str
) -> Path | None:
    """A name typed with no suffix gets that of the chosen kind."""
    start = Path(workspace.preferences.folder or Path.home()) / suggested
    name, kind = _choose_file(parent, workspace, title, str(start), kinds, saving=True)
    if name and f"*{Path(name).suffix.lower() or '?'}" not in kinds:
        name += kind.partition("*")[2].split(" ")[0].rstrip(")") or start.suffix
    return _remembered(workspace, name)


def _choose_file(
    parent: QWidget, workspace: Workspace, title: str, start: str, kinds: str, *, saving: bool
) -> tuple[str, str]:
    """The file's name, empty if none was chosen, and its kind."""
    if workspace.stand_user is None:
        choose = QFileDialog.getSaveFileName if saving else QFileDialog.getOpenFileName
        return choose(parent, title, start, kinds)
    # The system's own dialog would swallow the Stop key.
    dialog = QFileDialog(parent, title, start, kinds)
    dialog.setOption(QFileDialog.Option.DontUseNativeDialog)
    # Qt's own Russian lacks these two.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("Folder:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("File type:"))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave if saving else QFileDialog.AcceptMode.AcceptOpen)
    dialog.setFileMode(QFileDialog.FileMode.AnyFile if saving else QFileDialog.FileMode.ExistingFile)
    name = dialog.selectedFiles()[0] if _show(dialog, parent) else ""
    return name, dialog.selectedNameFilter()


def _show(dialog: QDialog, parent: QWidget) -> bool:
    """Whether it was accepted. The Stop key works over it."""
    dialog.addActions(parent.window().actions())
    accepted = dialog.exec()
    dialog.deleteLater()
    return bool(accepted)


def _remembered(workspace: Workspace, name: str) -> Path | None:
    if not name:
        return None
    workspace.remember(folder=str(Path(name).parent))
    return Path(name)
