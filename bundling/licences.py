"""Gathers the licence texts of all that a bundle holds into one folder."""

import json
import re
import shutil
import sys
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from bundling.tools import HERE

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_QT_WHEELS = ("PySide6_Essentials", "shiboken6")
_COMMON_LICENCES = Path("/usr/share/common-licenses")


def gather_licences(folder: Path, packages: Path, conda_files: Iterable[Path]) -> None:
    """`packages` holds the installed wheels, and `conda_files` are the originals of what came from conda-forge."""
    folder.mkdir()
    for wheel in metadata.distributions(path=[str(packages)]):
        texts = folder / f"{wheel.name}-{wheel.version}"
        if wheel.name in _QT_WHEELS:
            _copy_lgpl(texts)
        elif wheel.name != "wdmgui":
            _copy_from_wheel(wheel, texts)
    for file in conda_files:
        _copy_from_conda(file, folder)
    shutil.copy(HERE / "licences.txt", folder / "README.txt")


def copy_debian_licence(package: str, folder: Path) -> None:
    """For a library of Debian's, or a tool that leaves some of its own code in what it builds."""
    (folder / package).mkdir()
    shutil.copy(Path("/usr/share/doc", package, "copyright"), folder / package / "copyright.txt")


def _copy_lgpl(folder: Path) -> None:
    """Qt's wheels name the LGPL without carrying its text, which builds on the GPL's."""
    folder.mkdir()
    for name in ("LGPL-3", "GPL-3"):
        shutil.copy(_COMMON_LICENCES / name, folder / f"{name}.txt")


def _copy_from_wheel(wheel: metadata.Distribution, folder: Path) -> None:
    for file in wheel.files or []:
        source = Path(str(file.locate()))
        if _LICENCE_FILE.search(file.name) and source.is_file():
            # The rest of the path stays, since a wheel may have many files called LICENSE.
            target = folder.joinpath(*[part for part in file.parts[1:] if part != "licenses"])
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(source, target)
    if not folder.exists():
        sys.exit(f"The wheel of {wheel.name} has no licence text, so it cannot be bundled.")


def _copy_from_conda(file: Path, folder: Path) -> None:
    environment = next(parent for parent in file.parents if (parent / "conda-meta").is_dir())
    for record in (environment / "conda-meta").glob("*.json"):
        package = json.loads(record.read_text(encoding="utf-8"))
        if file.relative_to(environment).as_posix() not in package["files"]:
            continue
        texts = Path(package["extracted_package_dir"], "info/licenses")
        if not texts.is_dir():
            sys.exit(f"There is no licence text in {texts}. If micromamba's cache was emptied, delete build/.")
        shutil.copytree(texts, folder / f"{package['name']}-{package['version']}", dirs_exist_ok=True)
        return
    sys.exit(f"No package of conda-forge owns {file}, so its licence is unknown.")
