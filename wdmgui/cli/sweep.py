"""`wdmgui sweep`."""

import math
import sys
from pathlib import Path
from typing import Any

import click

from wdmgui.cli.options import setting_flags, with_flags
from wdmgui.engine.least_k import protections_to_search, search
from wdmgui.engine.runtime.request import NoDesignError, Options
from wdmgui.engine.sweep import PROTECTIONS, Fit, SweepPoint, fit_of, least_of, sweep
from wdmgui.formats.opening import open_file
from wdmgui.network.checks import InputError, located
from wdmgui.network.model import Network

_WIDTH = 38


@click.command("sweep", short_help="The objective against the number of wavelengths.")
@click.argument("file")
@click.option(
    "--wavelengths", metavar="2,4,8", help="Numbers and ranges such as 1-6. [default: doubling up to the file's]"
)
@click.option("--fit", is_flag=True, help="Find the fewest wavelengths with which no load is above the maximum load.")
@click.option("--least", is_flag=True, help="Find the fewest wavelengths that reach the best value of the objective.")
@click.option("-o", "--output", metavar="OUT.csv", help="With --fit, also write the answer as a table.")
@click.option("--protection", type=click.Choice(PROTECTIONS), multiple=True, help="Only this mode; may be repeated.")
@click.option("--time-limit", type=float, default=5.0, metavar="S", show_default=True, help="Seconds for each point.")
@click.option("--seed", type=int, default=Options.seed, metavar="N", show_default=True, help="For the search.")
@setting_flags(without=("wavelengths", "protection"))
def command(
    file: str,
    wavelengths: str | None,
    fit: bool,
    least: bool,
    output: str | None,
    protection: tuple[str, ...],
    time_limit: float,
    seed: int,
    **flags: Any,
) -> None:
    """Solve FILE for several numbers of wavelengths K, under each protection mode."""
    _check_flags(wavelengths, fit, least, output)
    network = with_flags(open_file(file).project.network, flags)
    modes = tuple(dict.fromkeys(protection))
    if not modes:
        modes = protections_to_search(network) if least else PROTECTIONS
    if fit or least:
        counts = []
    elif wavelengths:
        counts = _counts(wavelengths)
    else:
        counts = _doubling(network.settings.wavelengths)
    with located(file):
        points = _solved(network, counts, modes, Options(time_limit=time_limit, seed=seed), fit)
    _echo_points(points, modes)
    if fit:
        fits = {mode: fit_of(points, mode, network.settings.max_load) for mode in modes}
        _echo_row("fewest K", [str(each) for each in fits.values()])
        if output:
            _write_fits(output, fits)
    else:
        _echo_row("least K", [_least_text(points, mode) for mode in modes])
    if not any(point.design for point in points):
        raise NoDesignError(f"{file}: no design was found at any point; wdmgui solve says why")


def _check_flags(wavelengths: str | None, fit: bool, least: bool, output: str | None) -> None:
    if fit and least:
        raise InputError("--fit and --least ask different questions, so give only one of them")
    if wavelengths and (fit or least):
        flag = "--fit" if fit else "--least"
        raise InputError(f"{flag} chooses the numbers of wavelengths itself, so leave out --wavelengths")
    if output and not fit:
        raise InputError("-o writes the answer of --fit, so give that too")
    if output and not output.lower().endswith(".csv"):
        raise InputError(f"{output}: the table is CSV, so its name must end in .csv")


def _solved(
    network: Network, counts: list[int], modes: tuple[str, ...], options: Options, to_fit: bool
) -> list[SweepPoint]:
    """Without `counts`, the search chooses them."""
    hidden = not (sys.stderr and sys.stderr.isatty())
    with click.progressbar(length=max(1, len(counts) * len(modes)), file=sys.stderr, hidden=hidden) as bar:

        def show(done: int, planned: int | None) -> None:
            bar.length = planned
            bar.update(done - bar.pos)

        if not counts:
            return search(
                network, options, lambda news: show(news.done, news.planned), lambda: False, modes, to_fit=to_fit
            )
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
        if not dash:
            last = first
        are_numbers = all(end.isdecimal() and len(end) < 6 for end in (first, last))
        if not are_numbers or not 1 <= int(first) <= int(last):
            raise InputError(f"--wavelengths: {item!r} is not a number from 1 up, or a range such as 2-8")
        counts.update(range(int(first), int(last) + 1))
    return sorted(counts)


def _cell(point: SweepPoint) -> str:
    if point.design is None:
        return "impossible" if point.lower_bound == math.inf else "none found in time"
    design = point.design
    objective = design.objective
    value = objective.phrase(design.value) if objective.is_count else objective.figure(design.value)
    if design.status == "optimal":
        return f"{value} (optimal)"
    return f"{value} (not final; bound {objective.figure(design.bound)})"


def _least_text(points: list[SweepPoint], protection: str) -> str:
    """The fewest wavelengths that reach the best value of any K tried, as far as the bounds prove it."""
    least = least_of(points, protection)
    if least is None:
        return "-"
    return str(least) if least.lowest else "not proved"


def _write_fits(path: str, fits: dict[str, Fit]) -> None:
    lines = ["protection,wavelengths,proved"]
    for protection, fit in fits.items():
        wavelengths = fit.point.wavelengths if fit.point else ""
        lines.append(f"{protection},{wavelengths},{str(fit.proved).lower()}")
    try:
        Path(path).write_text("\n".join(lines) + "\n", encoding="utf-8")
    except OSError as error:
        raise InputError(f"{path}: it cannot be written: {error.strerror}") from error


def _echo_points(points: list[SweepPoint], modes: tuple[str, ...]) -> None:
    cells = {(point.protection, point.wavelengths): _cell(point) for point in points}
    _echo_row("K", modes)
    for k in sorted({point.wavelengths for point in points}):
        _echo_row(k, [cells.get((mode, k), "") for mode in modes])


def _echo_row(first: object, cells: Any) -> None:
    click.echo((f"{first:<9}" + "".join(f"{cell:<{_WIDTH - 1}} " for cell in cells)).rstrip())
