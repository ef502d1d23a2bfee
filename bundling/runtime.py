"""A Python that runs from any folder, with wdmgui's wheel and its dependencies installed.

It is a real Python and not a frozen program, so the engine starts its processes and CBC as it does in a checkout.
"""

import os
import shutil
from dataclasses import dataclass
from pathlib import Path

from bundling import pruning
from bundling.tools import BUILD, conda_environment, empty_folder, run_or_exit
from run import ROOT, say

PYTHON_VERSION = "3.11"
PYTHON_DLL = f"python{PYTHON_VERSION.replace('.', '')}.dll"


@dataclass(frozen=True)
class System:
    """Where a system's Python keeps its parts. The paths are the same in conda-forge's folder and in ours."""

    conda_platform: str
    programs: tuple[str, ...]
    standard_library: str
    extensions: str
    conda_libraries: str
    """A pattern for the shared libraries in conda-forge's folder."""
    libraries: str
    """Where the extensions find those libraries in ours."""
    cbc_system: str
    pip_arguments: tuple[str, ...]

    def conda_folder(self) -> Path:
        return conda_environment(self.conda_platform, self.conda_platform, f"python={PYTHON_VERSION}", "pip")

    def packages(self, runtime: Path) -> Path:
        return runtime / self.standard_library / "site-packages"


WINDOWS = System(
    conda_platform="win-64",
    programs=("python.exe", PYTHON_DLL, "python3.dll", "zlib.dll", "vcruntime140.dll", "vcruntime140_1.dll"),
    standard_library="Lib",
    extensions="DLLs",
    conda_libraries="Library/bin/*.dll",
    libraries="DLLs",
    cbc_system="win",
    # pip judges "only on Windows" by the system that it runs on, so it would leave out colorama.
    pip_arguments=("--platform", "win_amd64", "colorama"),
)
LINUX = System(
    conda_platform="linux-64",
    programs=(f"bin/python{PYTHON_VERSION}",),
    standard_library=f"lib/python{PYTHON_VERSION}",
    extensions=f"lib/python{PYTHON_VERSION}/lib-dynload",
    conda_libraries="lib/*.so.*",
    libraries="lib",
    cbc_system="linux",
    pip_arguments=(),
)


def make_runtime(system: System, runtime: Path, for_tests: bool = False) -> list[Path]:
    """Fill the folder `runtime`. Returns the programs and libraries that it took from conda-forge."""
    say(f"Making {runtime}")
    taken = _copy_python(system, runtime)
    requirement = str(_build_wheel())
    qt_modules = list(pruning.QT_MODULES)
    if for_tests:
        requirement += "[test]"
        qt_modules.append("QtTest")
    packages = system.packages(runtime)
    _pip("install", "--no-compile", "--only-binary=:all:", "--target", packages, *system.pip_arguments, requirement)
    pruning.prune_wheels(packages, system.cbc_system, qt_modules)
    return taken


def compile_sources(runtime: Path) -> None:
    """Spare the first start this work, and every start where the folder is read-only.

    The files are matched to their sources by a hash, since unpacking may change their times.
    """
    say("Compiling")
    options = ["-q", "--invalidation-mode", "checked-hash", "-s", runtime]
    run_or_exit(_build_python(), "-I", "-m", "compileall", *options, runtime)


def _copy_python(system: System, runtime: Path) -> list[Path]:
    conda = system.conda_folder()
    unused = shutil.ignore_patterns(*pruning.UNUSED_IN_PYTHON)
    for folder in (system.standard_library, system.extensions):
        shutil.copytree(conda / folder, runtime / folder, ignore=unused, dirs_exist_ok=True)
    for program in system.programs:
        (runtime / program).parent.mkdir(exist_ok=True)
        shutil.copy(conda / program, runtime / program)

    candidates = []
    for library in conda.glob(system.conda_libraries):
        is_part_of_windows = library.name.startswith(("api-ms-", "ucrtbase"))
        if not is_part_of_windows and library.name not in system.programs:
            candidates.append(library)
    libraries = pruning.libraries_used_by((runtime / system.extensions).iterdir(), candidates)
    for library in libraries:
        shutil.copy(library, runtime / system.libraries)
    return [*libraries, *(conda / program for program in system.programs)]


def _build_wheel() -> Path:
    folder = empty_folder(BUILD / "wheel")
    _pip("wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


def _pip(*arguments: object) -> None:
    quiet = {**os.environ, "PIP_ROOT_USER_ACTION": "ignore", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
    run_or_exit(_build_python(), "-I", "-m", "pip", "--quiet", *arguments, env=quiet)


def _build_python() -> Path:
    """It has the bundle's version, so the wheels that it picks and the bytecode that it writes fit both systems."""
    return LINUX.conda_folder() / "bin/python"
