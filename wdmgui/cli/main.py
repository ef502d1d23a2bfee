"""The `wdmgui` command: picks the subcommand, and turns errors into one message and an exit status."""

import glob
import importlib
import io
import os
import sys
from collections.abc import Sequence

import click

from wdmgui.design.verifier import InvalidDesignError
from wdmgui.engine.runtime.request import NoDesignError, SolverError
from wdmgui.logs import log_to_standard_error
from wdmgui.network import checks
from wdmgui.network.checks import InputError
from wdmgui.version import __version__

_COMMANDS = ("solve", "check", "convert", "export", "sweep", "compare", "availability", "simulate", "mark")
_HELP = ("-h", "--help")
_VERBOSE = "--verbose"


class _Commands(click.Group):
    """Imports a command only when it is run, so that each starts fast and only the window loads Qt."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _command(cmd_name) if cmd_name in _COMMANDS else None


def _command(name: str) -> click.Command:
    command: click.Command = importlib.import_module(f"wdmgui.cli.{name}").command
    return command


@click.group(cls=_Commands, subcommand_metavar="[FILE | COMMAND ...]")
@click.version_option(__version__, message="wdmgui %(version)s")
@click.option(_VERBOSE, is_flag=True, expose_value=False, help="Log what is being done to standard error.")
def _group() -> None:
    """Design fault-tolerant WDM optical networks.

    With no command, opens the window, on FILE if one is given.
    """


def run(arguments: Sequence[str]) -> int:
    """The exit status: 0 done; 1 no design, or a failed check; 2 bad input or usage."""
    if _VERBOSE in arguments:  # before or after the command's name
        log_to_standard_error()
        arguments = [argument for argument in arguments if argument != _VERBOSE]
    try:
        command = _command_for(arguments[0] if arguments else "")
        return command.main(arguments, "wdmgui", standalone_mode=False, help_option_names=list(_HELP)) or 0
    except click.ClickException as error:
        return _fail(error.format_message(), 2)
    except InputError as error:
        return _fail(error, 2)
    except (NoDesignError, InvalidDesignError, SolverError) as error:
        return _fail(error, 1)
    except click.Abort:
        return _fail("interrupted", 130)


def _command_for(first_argument: str) -> click.Command:
    if first_argument in (*_COMMANDS, *_HELP, "--version"):
        return _group
    if not os.path.exists(first_argument) and "." not in first_argument:
        hint = checks.did_you_mean(first_argument, _COMMANDS)
        if hint:
            raise InputError(f"{first_argument!r} is neither a command nor a file{hint}")
    return _command("window")


def expand_wildcards(arguments: Sequence[str]) -> list[str]:
    """What a Unix shell does with * and ?, and Windows leaves to the program. A pattern that matches nothing stays."""
    expanded = []
    for argument in arguments:
        matches = []
        if "*" in argument or "?" in argument:
            matches = sorted(glob.glob(argument.replace("[", "[[]")))  # on Windows a bracket is part of a name
        expanded += matches or [argument]
    return expanded


def _fail(message: object, status: int) -> int:
    click.echo(f"wdmgui: {message}", err=True)
    return status


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, and the engine needs the cores
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy code page has no λ
    arguments = sys.argv[1:]
    if sys.platform == "win32":
        arguments = expand_wildcards(arguments)
    sys.exit(run(arguments))
