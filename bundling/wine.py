"""`python run.py test-wine [...]`: run the tests under Wine, on a Windows Python that is pruned as the bundle's is.

Wine 8 lacks three things that Windows has. They are added to Wine's prefix, never to a bundle.
"""

import os
import re
import shutil
import sys
import tempfile
from pathlib import Path
from subprocess import DEVNULL, PIPE, STDOUT, Popen

from bundling.runtime import WINDOWS, make_runtime
from bundling.tools import BUILD, conda_environment, empty_folder, remove, require, run_or_exit
from run import ROOT, say

_FONTS = Path("/usr/share/fonts/truetype/dejavu")
_TOOLS = {
    "wine": "wine",
    "x86_64-w64-mingw32-gcc": "gcc-mingw-w64-x86-64-win32",
    f"{_FONTS}/DejaVuSans.ttf": "fonts-dejavu-core",
}
_COLOUR_FUNCTIONS = ("OpenColorProfileW", "CloseColorProfile", "GetColorProfileFromHandle", "WcsCreateIccProfile")


def main(arguments: list[str]) -> int:
    require(_TOOLS)
    runtime = empty_folder(BUILD / "wine/runtime")
    make_runtime(WINDOWS, runtime, for_tests=True)
    remove(WINDOWS.packages(runtime) / "wdmgui")  # the tests are about the checkout's code
    prefix = BUILD / "wine/prefix"
    make_prefix(prefix, WINDOWS.packages(runtime) / "PySide6/Qt6Core.dll")

    command = ["wine", str(runtime / "python.exe"), "-m", "pytest", *arguments]
    environment = {**wine_environment(prefix), "PYTHONPATH": f"Z:{ROOT}"}
    # Under Wine, Python cannot start with a file for its output, so the output goes through a pipe.
    with Popen(command, cwd=ROOT, env=environment, stdin=DEVNULL, stdout=PIPE, stderr=STDOUT, bufsize=0) as tests:
        assert tests.stdout
        while output := tests.stdout.read(4096):
            sys.stdout.buffer.write(output)
            sys.stdout.flush()
    return tests.returncode


def wine_environment(prefix: Path) -> dict[str, str]:
    overrides = [
        "mscoree,mshtml=",  # or Wine offers to download .NET and a browser
        "winemenubuilder.exe=",  # or it adds entries to the Linux desktop's menu
        "winedbg.exe=",  # or a crash waits for a click
        "ucrtbase,mscms=n,b",  # ours come before Wine's
    ]
    return {**os.environ, "WINEPREFIX": str(prefix), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": ";".join(overrides)}


def make_prefix(prefix: Path, qt_core: Path) -> None:
    """A fresh Windows 10 with no Python, on which the bundle can run."""
    say(f"Making {prefix}")
    empty_folder(prefix)
    quietly = {"env": wine_environment(prefix), "stdout": DEVNULL, "stderr": DEVNULL}
    run_or_exit("wine", "winecfg", "/v", "win10", **quietly)
    run_or_exit("wineserver", "--wait", **quietly)
    _detach_from_home(prefix)
    windows = prefix / "drive_c/windows"
    for font in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
        shutil.copy(_FONTS / font, windows / "Fonts")
    _add_c_runtime(windows / "system32")
    _add_icu(windows / "system32", qt_core)
    _add_colour_profiles(windows / "system32")


def _detach_from_home(prefix: Path) -> None:
    """Wine links Documents, Desktop and the like to the real home folder, where no test should write."""
    for folder in list(prefix.glob("drive_c/users/*/*")):
        if folder.is_symlink():
            folder.unlink()
            folder.mkdir()


def _add_c_runtime(system: Path) -> None:
    """NumPy calls functions that only Microsoft's C runtime has."""
    remove(system / "ucrtbase.dll")
    shutil.copy(WINDOWS.conda_folder() / "ucrtbase.dll", system)


def _add_icu(system: Path, qt_core: Path) -> None:
    """Qt uses the ICU that is part of Windows. conda-forge's has the same functions, with a version in their names."""
    libraries = conda_environment("icu", WINDOWS.conda_platform, "icu") / "Library/bin"
    version = next(libraries.glob("icuuc[0-9]*.dll")).stem.removeprefix("icuuc")
    for name in (f"icuuc{version}.dll", f"icudt{version}.dll"):
        shutil.copy(libraries / name, system)
    functions = set(re.findall(r"(?:ucnv|UCNV)_\w+", qt_core.read_bytes().decode("ascii", "replace")))
    _build_library(system / "icuuc.dll", {name: f"icuuc{version}.{name}_{version}" for name in functions})


def _add_colour_profiles(system: Path) -> None:
    """Qt asks for the screen's colour profile, which crashes Wine. This library answers that there is none."""
    _build_library(system / "mscms.dll", dict.fromkeys(_COLOUR_FUNCTIONS, "nothing"))


def _build_library(library: Path, exports: dict[str, str]) -> None:
    """Each export leads to a function of another library, or to `nothing`, which returns zero."""
    remove(library)
    with tempfile.TemporaryDirectory() as folder:
        lines = [f"{name} = {target}\n" for name, target in exports.items()]
        Path(folder, "exports.def").write_text("EXPORTS\n" + "".join(lines), encoding="ascii")
        Path(folder, "nothing.c").write_text("void *nothing(void) { return 0; }\n", encoding="ascii")
        run_or_exit("x86_64-w64-mingw32-gcc", "-shared", "nothing.c", "exports.def", "-o", library, cwd=folder)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
