"""The engine: python -m benchmarks.engine [--cap SECONDS] [published] [literature] [scaling]

published: auto beside the textbook model on CBC and on HiGHS, as the time to a proved optimum. The two solvers run
side by side, one core each, and are capped. With the default cap this takes a quarter of an hour.
literature: NSFNET with matrix P1 under each degree limit, beside the best values in print. Under a minute.
scaling: time and peak memory of auto on random meshes of 8 to 80 nodes, each as a ratio to the smallest too.
"""

import argparse
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

import psutil

import wdmgui
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.worker import solve_in_process
from wdmgui.network import generators, patterns

CASES = [f"{size}-{load}" for size in ("four", "six", "eight") for load in ("low", "medium", "high")]
MESHES = [(8, 16), (14, 32), (20, 48), (30, 80), (50, 80), (75, 80), (80, 80)]
SCALING_LIMIT_SECONDS = 15
IN_PRINT = {
    (2, 2): 143.66,
    (3, 3): 84.58,
    (4, 3): 69.17,
    (5, 4): 50.82,
    (6, 4): 43.54,
    (7, 5): 36.25,
    (8, 6): 31.72,
    (9, 7): 28.19,
    (10, 8): 25.53,
    (11, 9): 23.31,
    (12, 11): 21.35,
    (13, 13): 20.25,
}
"""The least congestion by degree and number of wavelengths, from F. O. Lima's MSc thesis (2010)."""


def seconds_to_proof(network: wdmgui.Network, **options: object) -> float | None:
    start = time.perf_counter()
    with suppress(wdmgui.NoDesignError):
        if wdmgui.solve(network, **options).status == "optimal":
            return time.perf_counter() - start
    return None


def published(cap: float) -> None:
    print("| case | K | auto, s | textbook on CBC, s | textbook on HiGHS, s | better textbook / auto |")
    print("|---|---|---|---|---|---|")
    for case in CASES:
        network = wdmgui.load(wdmgui.sample_path(case)).network
        auto = statistics.median(seconds_to_proof(network, seed=seed) or float("inf") for seed in range(5))
        with ThreadPoolExecutor(2) as pool:
            runs = [
                pool.submit(seconds_to_proof, network, method="textbook", solver=solver, time_limit=cap)
                for solver in ("cbc", "highs")
            ]
        times = [run.result() for run in runs]
        cells = " | ".join(f"{seconds:.1f}" if seconds else f"> {cap:g}" for seconds in times)
        ratio = f"{'' if any(times) else '> '}{min(seconds or cap for seconds in times) / auto:,.0f}"
        print(f"| {case} | {network.settings.wavelengths} | {auto:.3f} | {cells} | {ratio} |", flush=True)


def literature() -> None:
    print("| Degree | K | Lima | `auto` | Bound | Seconds |")
    print("|---|---|---|---|---|---|")
    sample = wdmgui.load(wdmgui.sample_path("nsfnet-p1")).network
    for (degree, wavelengths), in_print in IN_PRINT.items():
        network = sample.with_settings(max_degree=degree, wavelengths=wavelengths, lightpath_capacity=1)
        start = time.perf_counter()
        design = wdmgui.solve(network, time_limit=10)
        figures = f"{design.congestion:.2f} | {design.lower_bound:.2f} | {time.perf_counter() - start:.1f}"
        print(f"| {degree} | {wavelengths} | {in_print:.2f} | {figures} |", flush=True)


def watched(network: wdmgui.Network) -> tuple[wdmgui.Design, float, float, float]:
    """The design, the seconds to the first design and to the end, and the peak megabytes of all solver processes."""
    heard: list[wdmgui.Progress] = []
    peak = 0

    def measure() -> bool:
        nonlocal peak
        with suppress(psutil.Error):
            peak = max(peak, sum(child.memory_info().rss for child in psutil.Process().children(recursive=True)))
        return False

    design = solve_in_process(network, Options(time_limit=SCALING_LIMIT_SECONDS), heard.append, measure)
    return design, next(progress.seconds for progress in heard if progress.design), heard[-1].seconds, peak / 1e6


def scaling() -> None:
    print("| nodes | K | first design, s | end, s | gap | lightpaths | peak MB | first / smallest | MB / smallest |")
    print("|---|---|---|---|---|---|---|---|---|")
    smallest = None
    for nodes, wavelengths in MESHES:
        network = patterns.random_mesh(nodes).with_settings(wavelengths=wavelengths)
        design, first, end, peak = watched(replace(network, traffic=generators.generate(network, "gravity")))
        smallest = smallest or (first, peak)
        gap = "proved" if design.status == "optimal" else f"{design.gap:.0%}"
        print(
            f"| {nodes} | {wavelengths} | {first:.2f} | {end:.1f} | {gap} | {len(design.lightpaths):,} | {peak:.0f} "
            f"| {first / smallest[0]:.1f} | {peak / smallest[1]:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", default=["published", "literature", "scaling"])
    parser.add_argument("--cap", type=float, default=120)
    arguments = parser.parse_args()
    if "published" in arguments.parts:
        published(arguments.cap)
    if "literature" in arguments.parts:
        literature()
    if "scaling" in arguments.parts:
        scaling()
