"""The `standrig` command. Each command module imports its heavy libraries only when it runs."""

import sys
from importlib import import_module
from io import TextIOWrapper
from typing import Annotated, Any

import typer

from standrig import __version__
from standrig.base.errors import InputError, StandrigError
from standrig.base.language import LANGUAGES, N_, set_language, system_language, translate
from standrig.base.logfile import explained, start_log
from standrig.base.text import Text

from .common import ABORTED, BAD_INPUT, CHECK_FAILED, warn

_COMMAND_MODULES = ("running", "stands", "journals", "records", "reviews", "reports", "calculations")


def _root(
    context: typer.Context,
    db: Annotated[str | None, typer.Option("--db", help=N_("A SQLite path or a SQLAlchemy URL."))] = None,
    version: Annotated[bool, typer.Option("--version", help=N_("Print the version."))] = False,
    lang: Annotated[
        str | None, typer.Option("--lang", help=N_("en or ru; works with every command."))
    ] = None,
) -> None:
    if version:
        print(__version__)
    elif context.invoked_subcommand is None:
        from .window import open_window

        open_window(db, language_given=context.obj)
    elif db is not None:
        context.default_map = {context.invoked_subcommand: {"db": db}}


def _take_language(arguments: list[str]) -> bool:
    """`--lang` is read before anything else, so that help and usage errors obey it too."""
    chosen: str | None = None
    for index, argument in enumerate(arguments):
        if argument == "--lang":
            chosen = "".join(arguments[index + 1 : index + 2])
            del arguments[index : index + 2]
            break
        if argument.startswith("--lang="):
            chosen = arguments.pop(index).removeprefix("--lang=")
            break
    language = next((each for each in LANGUAGES if each == chosen), None)
    set_language(language or system_language())
    if chosen is not None and language is None:
        raise InputError(Text("--lang takes en or ru"))
    return chosen is not None


def _translate_help(command: Any) -> None:
    for item in (command, *command.params):
        if getattr(item, "help", None):
            item.help = translate(item.help)
    for each in getattr(command, "commands", {}).values():
        _translate_help(each)


def run(arguments: list[str]) -> int:
    """Run one command line and give its exit status."""
    arguments = list(arguments)
    try:
        language_given = _take_language(arguments)
        app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
        about = N_("Valve tests by ST TsKBA 029. With no command, opens the application.")
        app.callback(invoke_without_command=True, help=about)(_root)
        for name in _COMMAND_MODULES:
            import_module(f"{__package__}.{name}").register(app)
        command = typer.main.get_command(app)
        _translate_help(command)
        command.main(arguments, prog_name="standrig", obj=language_given)
    except SystemExit as stop:
        return ABORTED if stop.code == 130 else int(stop.code or 0)
    except StandrigError as error:
        warn(error)
        return BAD_INPUT
    except BrokenPipeError:
        return 0
    except Exception as error:
        warn(explained(error))
        return CHECK_FAILED
    return 0


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A Windows code page lacks ζ and Δ.
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    start_log()
    sys.exit(run(sys.argv[1:]))
