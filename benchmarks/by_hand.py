"""How soon the whole window names and marks a broken rule, on NSFNET with every lightpath pinned.

Each time runs from the click on a wavelength to the end of the repaint. Run it as `python -m benchmarks.by_hand`.
"""

from functools import partial
from statistics import median

from benchmarks.editing import Time, timed
from benchmarks.window import open_window
from wdmgui.bundled import sample_path
from wdmgui.design.model import Project
from wdmgui.engine.solve import solve
from wdmgui.formats.opening import load
from wdmgui.gui.model.scope import as_pins, only, showing
from wdmgui.gui.model.selection import ViewAction
from wdmgui.gui.shell.files.origin import Origin
from wdmgui.gui.shell.window import MainWindow

REPEATS, ALLOWED_MS = 15, 100


def break_rules(window: MainWindow) -> dict[str, list[Time]]:
    document, state = window.document, window.state
    window.canvas.commands.lightpath_tool.trigger()
    window.canvas.lightpath_commands.pin_all.trigger()
    window.panels.show(window.panels.checks)
    times: dict[str, list[Time]] = {"name a broken rule": [], "show me": []}
    for step in range(REPEATS):
        assert document.solved
        unsolved_pins = as_pins(document.solved)
        i = list(unsolved_pins.pins)[step * len(unsolved_pins.pins) // REPEATS]
        timed(partial(state.select, only(i)))
        taken = min(
            set(range(1, document.network.settings.wavelengths + 1)) - {*unsolved_pins.free_wavelengths(i)["backup"]}
        )
        times["name a broken rule"].append(
            timed(partial(state.accept, ViewAction(command=("recolour", "backup", taken))))
        )
        if not (
            document.unsolved_pins and document.unsolved_pins.broken and window.canvas.banner.caption.tone == "danger"
        ):
            raise SystemExit("no broken rule was named")
        times["show me"].append(timed(partial(state.accept, showing(document.unsolved_pins.broken[0]))))
        timed(document.undo_stack.undo)
    return times


def main() -> None:
    network = load(sample_path("nsfnet")).network
    design = solve(network, time_limit=5)
    with open_window() as window:
        window.files.show(Project(network, design), Origin())
        times = break_rules(window)
    print(
        f"{len(design.lightpaths)} pins\n{'':20}{'median ms':>10}{'CPU ms':>10}{'worst CPU':>10}{'allowed / CPU':>15}"
    )
    for name, samples in times.items():
        wall, cpu = zip(*samples, strict=True)
        print(f"{name:20}{median(wall):10.0f}{median(cpu):10.0f}{max(cpu):10.0f}{ALLOWED_MS / median(cpu):15.1f}")


if __name__ == "__main__":
    main()
