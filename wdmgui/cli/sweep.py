"""`wdmgui sweep`."""

import math
import sys
from typing import Any

import click

from wdmgui.cli.options import setting_flags, with_flags
from wdmgui.engine.least_k import protections_to_search, search
from wdmgui.engine.runtime.request import NoDesignError, Options
from wdmgui.engine.sweep import PROTECTIONS, SweepPoint, least_of, sweep
from wdmgui.formats.opening import open_file
from wdmgui.network.checks import InputError, located
from wdmgui.network.model import Network
from wdmgui.network.phrases import counted, quantity

_WIDTH = 28


@click.command("sweep", short_help="The objective against the number of wavelengths.")
@click.argument("file")
@click.option(
    "--wavelengths", metavar="2,4,8", help="Numbers and ranges such as 1-6. [default: doubling up to the file's]"
)
@click.option("--least", is_flag=True, help="Choose the numbers, so as to close in on the least that does as well.")
@click.option("--protection", type=click.Choice(PROTECTIONS), multiple=True, help="Only this mode; may be repeated.")
@click.option("--time-limit", type=float, default=5.0, metavar="S", show_default=True, help="Seconds for each point.")
@click.option("--seed", type=int, default=Options.seed, metavar="N", show_default=True, help="For the search.")
@setting_flags(without=("wavelengths", "protection"))
def command(
    file: str,
    wavelengths: str | None,
    least: bool,
    protection: tuple[str, ...],
    time_limit: float,
    seed: int,
    **flags: Any,
) -> None:
    """Solve FILE for several numbers of wavelengths K, under each protection mode."""
    if least and wavelengths:
        raise InputError("--least chooses the numbers of wavelengths itself, so leave out --wavelengths")
    network = with_flags(open_file(file).project.network, flags)
    modes = tuple(dict.fromkeys(protection)) or (protections_to_search(network) if least else PROTECTIONS)
    counts = [] if least else _counts(wavelengths) if wavelengths else _doubling(network.settings.wavelengths)
    with located(file):
        points = _solved(network, counts, modes, Options(time_limit=time_limit, seed=seed))
    cells = {(point.protection, point.wavelengths): _cell(point) for point in points}
    _echo_row("K", modes)
    for k in sorted({point.wavelengths for point in points}):
        _echo_row(k, [cells.get((mode, k), "") for mode in modes])
    _echo_row("least K", [_least_text(points, mode) for mode in modes])
    if not any(point.design for point in points):
        raise NoDesignError(f"{file}: no design was found at any point; wdmgui solve says why")


def _solved(network: Network, counts: list[int], modes: tuple[str, ...], options: Options) -> list[SweepPoint]:
    """Without `counts`, the search for the least chooses them."""
    hidden = not (sys.stderr and sys.stderr.isatty())
    with click.progressbar(length=max(1, len(counts) * len(modes)), file=sys.stderr, hidden=hidden) as bar:

        def show(done: int, planned: int | None) -> None:
            bar.length = planned
            bar.update(done - bar.pos)

        if not counts:
            return search(network, options, lambda news: show(news.done, news.planned), lambda: False, modes)
        return sweep(
            network,
            counts,
            modes,
            time_limit=options.time_limit,
            seed=options.seed,
            on_points=lambda done: show(len(done), bar.length),
        )


def _doubling(most: int) -> list[int]:
    return sorted({most, *(2**i for i in range(most.bit_length()))})


def _counts(text: str) -> list[int]:
    counts: set[int] = set()
    for item in text.split(","):
        first, dash, last = (part.strip() for part in item.partition("-"))
        ends = (first, last if dash else first)
        if not all(end.isdecimal() and len(end) < 6 for end in ends) or not 1 <= int(ends[0]) <= int(ends[1]):
            raise InputError(f"--wavelengths: {item!r} is not a number from 1 up, or a range such as 2-8")
        counts.update(range(int(ends[0]), int(ends[1]) + 1))
    return sorted(counts)


def _cell(point: SweepPoint) -> str:
    if point.design is None:
        return "impossible" if point.lower_bound == math.inf else "none found in time"
    design = point.design
    value = (
        quantity(design.congestion) if design.lightpath_bound is None else counted(len(design.lightpaths), "lightpath")
    )
    return f"{value} ({'optimal' if design.status == 'optimal' else f'bound {quantity(point.bound)}'})"


def _least_text(points: list[SweepPoint], protection: str) -> str:
    """The fewest wavelengths that reach the best value of any K tried, as far as the bounds prove it."""
    least = least_of(points, protection)
    return "-" if least is None else str(least) if least.lowest else "not proved"


def _echo_row(first: object, cells: Any) -> None:
    click.echo((f"{first:<9}" + "".join(f"{cell:<{_WIDTH - 1}} " for cell in cells)).rstrip())
