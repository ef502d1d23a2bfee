"""`wdmgui sweep`."""

import math
import sys
from typing import Any

import click

from wdmgui.cli.options import setting_flags, with_flags
from wdmgui.design.model import OPTIMAL_GAP
from wdmgui.engine.runtime.request import NoDesignError, Options
from wdmgui.engine.sweep import PROTECTIONS, SweepPoint, least_wavelengths, sweep
from wdmgui.formats.opening import open_file
from wdmgui.network.checks import InputError, located
from wdmgui.network.phrases import quantity

_WIDTH = 26


@click.command("sweep", short_help="Congestion against the number of wavelengths.")
@click.argument("file")
@click.option(
    "--wavelengths", metavar="2,4,8", help="Numbers and ranges such as 1-6. [default: doubling up to the file's]"
)
@click.option("--protection", type=click.Choice(PROTECTIONS), multiple=True, help="Only this mode; may be repeated.")
@click.option("--time-limit", type=float, default=5.0, metavar="S", show_default=True, help="Seconds for each point.")
@click.option("--seed", type=int, default=Options.seed, metavar="N", show_default=True, help="For the search.")
@setting_flags(without=("wavelengths", "protection"))
def command(
    file: str, wavelengths: str | None, protection: tuple[str, ...], time_limit: float, seed: int, **flags: Any
) -> None:
    """Solve FILE for several numbers of wavelengths K, under each protection mode."""
    network = with_flags(open_file(file).project.network, flags)
    most = network.settings.wavelengths
    counts = _counts(wavelengths) if wavelengths else sorted({most, *(2**i for i in range(most.bit_length()))})
    modes = tuple(dict.fromkeys(protection)) or PROTECTIONS
    hidden = not (sys.stderr and sys.stderr.isatty())
    with located(file), click.progressbar(length=len(counts) * len(modes), file=sys.stderr, hidden=hidden) as bar:
        points = sweep(
            network,
            counts,
            modes,
            time_limit=time_limit,
            seed=seed,
            on_points=lambda done: bar.update(len(done) - bar.pos),
        )
    cells = {(point.protection, point.wavelengths): _cell(point) for point in points}
    _echo_row("K", modes)
    for k in counts:
        _echo_row(k, [cells[mode, k] for mode in modes])
    _echo_row("least K", [_least_text(points, mode) for mode in modes])
    if not any(point.design for point in points):
        raise NoDesignError(f"{file}: no design was found at any point; wdmgui solve says why")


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
    proof = "optimal" if point.design.status == "optimal" else f"bound {quantity(point.lower_bound)}"
    return f"{quantity(point.design.congestion)} ({proof})"


def _least_text(points: list[SweepPoint], protection: str) -> str:
    """The fewest wavelengths that reach the lowest congestion of any K tried, as far as the bounds prove it."""
    by_k = {point.wavelengths: point for point in points if point.protection == protection}
    k = least_wavelengths(points, protection)
    if k is None:
        return "-"
    lowest = by_k[k].congestion or 0.0
    if by_k[max(by_k)].lower_bound < lowest * (1 - OPTIMAL_GAP):  # a bound holds for every lower K too
        return "not proved"
    fewer_is_worse = k == 1 or (k - 1 in by_k and by_k[k - 1].lower_bound > lowest * (1 + OPTIMAL_GAP))
    return str(k) if fewer_is_worse else f"at most {k}"


def _echo_row(first: object, cells: Any) -> None:
    click.echo((f"{first:<9}" + "".join(f"{cell:<{_WIDTH}}" for cell in cells)).rstrip())
