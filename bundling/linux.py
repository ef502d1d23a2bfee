"""The archive for Linux."""

import shutil
import tarfile
from pathlib import Path

from bundling.licences import copy_debian_licence, gather_licences
from bundling.runtime import LINUX, compile_sources, make_runtime
from bundling.tools import BUILD, DIST, HERE, VERSION, conda_environment, empty_folder, require, run_or_exit
from run import say

_XCB_LIBRARIES = {
    "/usr/lib/x86_64-linux-gnu/libxcb-cursor.so.0": "libxcb-cursor0",
    "/usr/lib/x86_64-linux-gnu/libxcb-icccm.so.4": "libxcb-icccm4",
    "/usr/lib/x86_64-linux-gnu/libxcb-image.so.0": "libxcb-image0",
    "/usr/lib/x86_64-linux-gnu/libxcb-keysyms.so.1": "libxcb-keysyms1",
    "/usr/lib/x86_64-linux-gnu/libxcb-render-util.so.0": "libxcb-render-util0",
    "/usr/lib/x86_64-linux-gnu/libxcb-util.so.1": "libxcb-util1",
}
"""Qt needs these, many desktops lack them, and a student in a lab may not install them. Each has its Debian package."""


def bundle(quick: bool) -> list[Path]:
    require({"strip": "binutils", **_XCB_LIBRARIES})
    program = empty_folder(BUILD / "linux") / f"wdmgui-{VERSION}"
    runtime = program / "runtime"
    conda_files = make_runtime(LINUX, runtime)
    qt_libraries = LINUX.packages(runtime) / "PySide6/Qt/lib"
    run_or_exit("strip", "--strip-debug", runtime / LINUX.programs[0], *(runtime / LINUX.extensions).iterdir())
    compile_sources(runtime)
    gather_licences(program / "licences", LINUX.packages(runtime), [*conda_files, _icu_from_conda(qt_libraries)])
    for library, package in _XCB_LIBRARIES.items():
        shutil.copy(library, qt_libraries)
        copy_debian_licence(package, program / "licences")
    shutil.copy(HERE / "launcher.sh", program / "wdmgui")
    (program / "wdmgui").chmod(0o755)
    (runtime / "bin/python").symlink_to(Path(LINUX.programs[0]).name)

    say("Compressing")
    DIST.mkdir(exist_ok=True)
    archive = DIST / f"wdmgui-{VERSION}-linux.tar.gz"
    with tarfile.open(archive, "w:gz", compresslevel=1 if quick else 6) as tar:
        tar.add(program, program.name, filter=_owned_by_root)
    return [archive]


def _icu_from_conda(qt_libraries: Path) -> Path:
    """Qt's wheel carries ICU without its licence text, which conda-forge's package of the same version has."""
    library = next(qt_libraries.glob("libicuuc.so.*"))
    version = library.suffix.removeprefix(".")
    return conda_environment(f"icu-{version}", LINUX.conda_platform, f"icu={version}") / "lib" / library.name


def _owned_by_root(member: tarfile.TarInfo) -> tarfile.TarInfo:
    """Otherwise, when root unpacks it for a whole lab, the files go to whoever has the builder's user number."""
    member.uid = member.gid = 0
    member.uname = member.gname = "root"
    member.mode &= 0o755
    return member
