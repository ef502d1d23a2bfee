"""How long Compare takes: `python -m benchmarks.schemes [SOLVED.wdm ...]`, by default on NSFNET and CORONET.

Times are processor time, which other load on the machine changes little.
"""

import sys
from statistics import median
from time import process_time

import psutil

import wdmgui

ALLOWED_SECONDS = {"nsfnet": 2, "coronet": 20}
LEAST_MINUTES = 1
"""A range below this is not counted in percent."""


def seconds_of(work):
    start = process_time()
    result = work()
    return process_time() - start, result


def measure(name, network, design, allowed_seconds):
    print(f"{name}: {len(network.nodes)} nodes, {len(design.lightpaths):,} lightpaths")
    seconds, schemes = seconds_of(lambda: wdmgui.compare(network, design))
    print(f"  six schemes: {seconds:.1f} s, {seconds / allowed_seconds:.2f} of {allowed_seconds} s")
    for scheme in schemes.values():
        print(f"    {scheme.scheme}: {scheme.spare_channels} spare channels, {scheme.unprotected} unprotected")

    seconds, found = seconds_of(lambda: wdmgui.availability(network, design))
    ranges = [each for each in (*found.lightpaths.values(), *found.demands.values()) if each.high >= LEAST_MINUTES]
    widths = [(each.high - each.low) / each.high for each in ranges] or [0]
    print(f"  availability: {seconds:.1f} s, {seconds / allowed_seconds:.2f} of {allowed_seconds} s")
    print(f"    ranges: median {median(widths):.1%}, widest {max(widths):.1%}")
    print(f"  memory of this process: {psutil.Process().memory_info().rss / 1e6:.0f} MB")


def main():
    for file in sys.argv[1:]:
        measure(file, *wdmgui.load(file), max(ALLOWED_SECONDS.values()))
    if not sys.argv[1:]:
        for name, allowed_seconds in ALLOWED_SECONDS.items():
            network = wdmgui.load(wdmgui.sample_path(name)).network
            measure(name, network, wdmgui.solve(network, time_limit=5), allowed_seconds)


if __name__ == "__main__":
    main()
