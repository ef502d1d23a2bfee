"""`wdmgui solve`."""

import os
from dataclasses import replace
from typing import Any

import click

from wdmgui.cli.options import setting_flags, with_flags
from wdmgui.cli.printing import echo_progress, echo_summary
from wdmgui.design.text.summary import parallel_would_help
from wdmgui.design.wording import value_text
from wdmgui.engine.runtime.request import METHODS, SOLVERS, NoDesignError, Options, Progress
from wdmgui.formats.exports.atomic import refuse_overwriting
from wdmgui.formats.opening import open_file
from wdmgui.formats.wdm import save
from wdmgui.network.checks import InputError, located
from wdmgui.network.model import Network

_PARALLEL = "Several lightpaths between two nodes could carry more; --parallel none allows them."


@click.command("solve", short_help="Design a network and print a summary.")
@click.argument("file")
@click.option("-o", "--output", metavar="OUT.wdm", help="Save the network, the settings used and the design.")
@click.option("--time-limit", type=float, default=Options.time_limit, metavar="S", show_default=True, help="Seconds.")
@click.option("--method", type=click.Choice(METHODS), default=Options.method, show_default=True)
@click.option("--solver", type=click.Choice(SOLVERS), default=Options.solver, show_default=True)
@click.option("--seed", type=int, default=Options.seed, metavar="N", show_default=True, help="For the search.")
@setting_flags()
def command(
    file: str, output: str | None, time_limit: float, method: str, solver: str, seed: int, **flags: Any
) -> None:
    """Design the network in FILE and print a summary. Flags replace the file's settings.

    Ctrl+C stops early and keeps the best design so far.
    """
    options = Options(method=method, solver=solver, time_limit=time_limit, seed=seed)
    opened = open_file(file)
    if output and opened.format != "wdm":
        refuse_overwriting(output, file)
    if output and not os.path.isdir(os.path.dirname(output) or "."):
        raise InputError(f"{output}: cannot be written: there is no such folder")
    for note in opened.notes:
        click.echo(note)
    network = with_flags(opened.project.network, flags)
    try:
        with located(file):
            last = _solve(network, options)
    except NoDesignError as error:
        message = f"{file}: {error}"
        if parallel_would_help(network):
            message += f" {_PARALLEL}"
        raise NoDesignError(message, error.impossible) from None
    assert last.design
    if output:
        save(output, network, last.design)
    for note in last.notes:
        click.echo(note)
    advice = {"Try": _PARALLEL} if parallel_would_help(network, last.design) else {}
    echo_summary(network, last.design, Time=f"{last.seconds:.2f} s", **advice)


def _solve(network: Network, options: Options) -> Progress:
    """The last report of the solve, which has its design."""
    from wdmgui.engine.solve import solve_from

    latest = Progress(seconds=0, stage="", lower_bound=0, design=None)

    def show(progress: Progress) -> None:
        nonlocal latest
        latest = progress
        echo_progress(_progress_line(progress))

    try:
        solve_from(network, options, None, show)
    except KeyboardInterrupt:
        if latest.design is None:
            raise
        return replace(latest, notes=(*latest.notes, "Interrupted. This is the best design that was found so far."))
    finally:
        echo_progress("")
    return latest


def _progress_line(progress: Progress) -> str:
    design = progress.design
    if design is None:
        return f"{progress.stage}: no design yet"
    return f"{progress.stage}: {value_text(design)}, bound {design.objective.figure(design.bound)}"
