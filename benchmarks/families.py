"""How good `auto` is on each kind of network: python -m benchmarks.families [--seconds S] [--networks N]

Each family has N seeded networks of growing size with random traffic, solved with shared and with dedicated protection.
The gap is the congestion over its bound, less 1. With the defaults this takes about two minutes.
"""

import argparse
import math
import random
import statistics
from collections.abc import Callable
from dataclasses import replace

import wdmgui
from wdmgui.network import edits, generators, patterns


def with_spurs(network: wdmgui.Network, nodes: int, roots: Callable[[wdmgui.Network], str]) -> wdmgui.Network:
    while len(network.nodes) < nodes:
        root, network = roots(network), edits.add_node(network, len(network.nodes), 0)
        network = edits.add_link(network, root, network.nodes[-1].id)
    return network


def tree(nodes: int, rng: random.Random) -> wdmgui.Network:
    return with_spurs(edits.add_node(wdmgui.Network(), 0, 0), nodes, lambda network: rng.choice(network.nodes).id)


def hubs(nodes: int, rng: random.Random) -> wdmgui.Network:
    core = patterns.ring(3 + nodes // 10)
    return with_spurs(core, nodes, lambda _: rng.choice(core.nodes).id)


FAMILIES: dict[str, Callable[[int, random.Random], wdmgui.Network]] = {
    "meshes": lambda nodes, rng: patterns.random_mesh(nodes, seed=rng.randrange(1000)),
    "rings": lambda nodes, _: patterns.ring(nodes),
    "trees": tree,
    "hubs with spurs": hubs,
}


def solved(network: wdmgui.Network, seconds: float) -> tuple[float, float]:
    """The gap, which is 0 for a proof either way, and the seconds to the first design."""
    heard: list[wdmgui.Progress] = []
    try:
        design = wdmgui.solve(network, time_limit=seconds, on_progress=heard.append)
    except wdmgui.NoDesignError as error:
        return (0.0, 0.0) if error.impossible else (math.inf, math.inf)
    gap = 0.0 if design.status == "optimal" else design.congestion / design.lower_bound - 1
    return gap, next(progress.seconds for progress in heard if progress.design)


def main(seconds: float, count: int) -> None:
    print("| Family | Protection | Proved | Median gap | Worst gap | Slowest first design, s |")
    print("|---|---|---|---|---|---|")
    for family, build in FAMILIES.items():
        for protection in ("shared", "dedicated"):
            results = []
            for seed in range(count):
                network = build(6 + 24 * seed // max(count - 1, 1), random.Random(seed))
                network = network.with_settings(wavelengths=(8, 16)[seed % 2], protection=protection)
                results.append(solved(replace(network, traffic=generators.generate(network, "random", seed)), seconds))
            gaps, firsts = zip(*results, strict=True)
            figures = (
                f"{gaps.count(0)} of {count} | {statistics.median(gaps):.0%} | {max(gaps):.0%} | {max(firsts):.2f}"
            )
            print(f"| {family} | {protection} | {figures} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--networks", type=int, default=7)
    arguments = parser.parse_args()
    main(arguments.seconds, arguments.networks)
