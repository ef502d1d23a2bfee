"""`wdmgui solve`."""

import os
import sys
from typing import Any

import click

from wdmgui.cli.options import setting_flags, with_flags
from wdmgui.cli.printing import echo_summary
from wdmgui.design.summary import parallel_would_help
from wdmgui.engine.runtime.request import METHODS, SOLVERS, NoDesignError, Options, Progress
from wdmgui.formats.exports.atomic import refuse_overwriting
from wdmgui.formats.opening import open_file
from wdmgui.formats.wdm import save
from wdmgui.network.checks import InputError, located
from wdmgui.network.model import Network
from wdmgui.network.phrases import quantity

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
        offer = f" {_PARALLEL}" * parallel_would_help(network)
        raise NoDesignError(f"{file}: {error}{offer}", error.impossible) from None
    assert last.design
    if output:
        save(output, network, last.design)
    for note in last.notes:
        click.echo(note)
    advice = {"Try": _PARALLEL} if parallel_would_help(network, last.design) else {}
    echo_summary(network, last.design, Time=f"{last.seconds:.2f} s", **advice)


def _solve(network: Network, options: Options) -> Progress:
    from wdmgui.engine.solve import solve

    latest: list[Progress] = []

    def show(progress: Progress) -> None:
        latest[:] = [progress]
        if sys.stderr and sys.stderr.isatty():
            design = progress.design
            best = f"{network.settings.objective} {quantity(design.value)}, " if design else ""
            bound = design.bound if design and design.lightpath_bound is not None else progress.lower_bound
            line = f"{progress.stage}: {best}bound {quantity(bound)}" * (progress.stage != "Done")
            click.echo(f"\r{line:<78}\r", err=True, nl=False)

    try:
        solve(network, **vars(options), on_progress=show)
    except KeyboardInterrupt:
        if not (latest and latest[0].design):
            raise
    return latest[0]
