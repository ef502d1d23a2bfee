"""The folders that bundling works in, and the programs that it runs."""

import platform
import runpy
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from run import ROOT, as_root, call

HERE = ROOT / "bundling"
BUILD = ROOT / "build"
DIST = ROOT / "dist"
VERSION: str = runpy.run_path(str(ROOT / "wdmgui/version.py"))["__version__"]


def require(packages: Mapping[str, str]) -> None:
    """Make sure of micromamba and of some other programs or files, each given with its Debian package."""
    if sys.platform != "linux" or platform.machine() != "x86_64":
        sys.exit("This needs Debian, or a system like it, on x86-64.")
    if not shutil.which("micromamba"):
        sys.exit("This needs micromamba on the PATH, to fetch Python from conda-forge.")
    missing = [package for name, package in packages.items() if not (shutil.which(name) or Path(name).is_file())]
    install = ["apt-get", "install", "-y", "--no-install-recommends", *missing]
    if missing and not as_root([["apt-get", "update"], install]):
        sys.exit("Some packages are missing; run: sudo " + " ".join(install))


def run_or_exit(*command: object, **options: Any) -> None:
    if call(command, **options) != 0:
        sys.exit(f"{command[0]} failed; its message is above.")


def empty_folder(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def conda_environment(name: str, conda_platform: str, *packages: str) -> Path:
    """A folder with these packages from conda-forge. It is fetched once, and kept until build/ is deleted."""
    folder = BUILD / "conda" / name
    complete = folder / "complete"
    if not complete.exists():
        remove(folder)
        source = ["--override-channels", "--channel", "conda-forge", "--platform", conda_platform]
        run_or_exit("micromamba", "create", "--yes", "--quiet", "--prefix", folder, *source, *packages)
        complete.touch()
    return folder
