"""`python run.py bundle windows` and `python run.py bundle linux`."""

import argparse

from bundling import linux, windows
from run import say

_BUNDLERS = {"windows": windows.bundle, "linux": linux.bundle}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py bundle", description="Write wdmgui with its Python to dist/.")
    parser.add_argument("system", choices=_BUNDLERS)
    parser.add_argument("--quick", action="store_true", help="compress less, which saves a minute or two")
    options = parser.parse_args()
    for file in _BUNDLERS[options.system](options.quick):
        say(f"Wrote {file} ({file.stat().st_size / 1e6:.0f} MB)")


if __name__ == "__main__":
    main()
