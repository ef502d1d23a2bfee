"""The archive for Linux."""

import shutil
import tarfile
from pathlib import Path

from bundling.licences import gather_licences
from bundling.runtime import LINUX, compile_sources, make_runtime
from bundling.tools import BUILD, DIST, HERE, VERSION, conda_environment, empty_folder, require, run_or_exit
from run import say

_XCB_LIBRARIES = {
    "libxcb-cursor.so.0": "xcb-util-cursor",
    "libxcb-icccm.so.4": "xcb-util-wm",
    "libxcb-image.so.0": "xcb-util-image",
    "libxcb-keysyms.so.1": "xcb-util-keysyms",
    "libxcb-render-util.so.0": "xcb-util-renderutil",
    "libxcb-util.so.1": "xcb-util",
}
"""Qt needs these, many desktops lack them, and a student in a lab may not install them. Each has its conda package."""


def bundle(quick: bool) -> list[Path]:
    require({"strip": "binutils"})
    program = empty_folder(BUILD / "linux") / f"wdmgui-{VERSION}"
    runtime = program / "runtime"
    conda_files = make_runtime(LINUX, runtime)
    conda_files += _add_xcb_libraries(LINUX.packages(runtime) / "PySide6/Qt/lib")
    run_or_exit("strip", "--strip-debug", runtime / LINUX.programs[0], *(runtime / LINUX.extensions).iterdir())
    compile_sources(runtime)
    gather_licences(program / "licences", LINUX.packages(runtime), conda_files)
    shutil.copy(HERE / "launcher.sh", program / "wdmgui")
    (program / "wdmgui").chmod(0o755)
    (runtime / "bin/python").symlink_to(Path(LINUX.programs[0]).name)

    say("Compressing")
    DIST.mkdir(exist_ok=True)
    archive = DIST / f"wdmgui-{VERSION}-linux.tar.gz"
    with tarfile.open(archive, "w:gz", compresslevel=1 if quick else 6) as tar:
        tar.add(program, program.name, filter=_owned_by_root)
    return [archive]


def _add_xcb_libraries(qt_libraries: Path) -> list[Path]:
    conda = conda_environment("xcb", LINUX.conda_platform, *_XCB_LIBRARIES.values())
    libraries = [conda / "lib" / name for name in _XCB_LIBRARIES]
    for library in libraries:
        shutil.copy(library, qt_libraries)
    return libraries


def _owned_by_root(member: tarfile.TarInfo) -> tarfile.TarInfo:
    """Otherwise, when root unpacks it for a whole lab, the files go to whoever has the builder's user number."""
    member.uid = member.gid = 0
    member.uname = member.gname = "root"
    member.mode &= 0o755
    return member
