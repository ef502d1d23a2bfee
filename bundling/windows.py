"""The installer for Windows, and a zip of the same files."""

import shutil
from pathlib import Path, PureWindowsPath

from bundling import licences
from bundling.runtime import PYTHON_DLL, WINDOWS, compile_sources, make_runtime
from bundling.tools import BUILD, DIST, HERE, VERSION, empty_folder, require, run_or_exit
from run import ROOT, say

_TOOLS = {
    "makensis": "nsis",
    "x86_64-w64-mingw32-gcc": "gcc-mingw-w64-x86-64-win32",
    "rsvg-convert": "librsvg2-bin",
    "icotool": "icoutils",
}
_ICON_SIZES = (16, 24, 32, 48, 64, 256)


def bundle(quick: bool) -> list[Path]:
    require(_TOOLS)
    work = empty_folder(BUILD / "windows")
    program = work / f"wdmgui-{VERSION}"
    runtime = program / "runtime"
    conda_files = make_runtime(WINDOWS, runtime)
    compile_sources(runtime)
    # With this file, Python ignores the variables, registry keys and packages of any other Python on the machine.
    (runtime / PYTHON_DLL).with_suffix("._pth").write_text("DLLs\nLib\nLib/site-packages\n", encoding="ascii")
    licences.gather_licences(program / "licences", WINDOWS.packages(runtime), conda_files)
    for package in ("nsis-common", "mingw-w64-common"):
        licences.copy_debian_licence(package, program / "licences")
    _draw_icon(work)
    _build_launchers(work, program)

    say("Compressing")
    DIST.mkdir(exist_ok=True)
    archive = shutil.make_archive(str(DIST / f"wdmgui-{VERSION}-windows"), "zip", work, program.name)
    return [_build_installer(work, program, quick), Path(archive)]


def _draw_icon(work: Path) -> None:
    for size in _ICON_SIZES:
        drawing = ROOT / "resources/icons/wdmgui.svg"
        run_or_exit("rsvg-convert", "--width", size, "--height", size, "--output", f"{size}.png", drawing, cwd=work)
    pictures = [f"{size}.png" for size in _ICON_SIZES]
    run_or_exit("icotool", "--create", "--output", "wdmgui.ico", *pictures, cwd=work)


def _build_launchers(work: Path, program: Path) -> None:
    """The same two programs as pip installs: one with a console for the commands, and one without."""
    resources = work / "resources.o"
    folders = ["--include-dir", work, "--include-dir", HERE]
    run_or_exit("x86_64-w64-mingw32-windres", *folders, HERE / "launcher.rc", resources)
    for name, kind in (("wdmgui.exe", "-mconsole"), ("wdmgui-window.exe", "-mwindows")):
        options = ["-Os", "-s", "-Wall", "-municode", kind, f'-DPYTHON_DLL=L"{PYTHON_DLL}"']
        stack = "-Wl,--stack,4000000"  # Python's recursion limit counts on a large stack
        run_or_exit("x86_64-w64-mingw32-gcc", *options, stack, HERE / "launcher.c", resources, "-o", program / name)


def _build_installer(work: Path, program: Path, quick: bool) -> Path:
    installer = DIST / f"wdmgui-{VERSION}-setup.exe"
    (work / "removal.nsh").write_text(removal_script(program), encoding="utf-8")
    size = sum(path.stat().st_size for path in program.rglob("*"))
    values = {
        "VERSION": VERSION,
        "PYTHON_DLL": PYTHON_DLL,
        "WORK": work,
        "PROGRAM": program,
        "KILOBYTES": size // 1024,
        "COMPRESSOR": "zlib" if quick else "/SOLID lzma",
        "INSTALLER": installer,
    }
    definitions = [f"-D{name}={value}" for name, value in values.items()]
    run_or_exit("makensis", "-V2", "-WX", "-INPUTCHARSET", "UTF8", *definitions, HERE / "installer.nsi")
    return installer


def removal_script(program: Path) -> str:
    """NSIS lines that delete each installed file by name, so that whatever the user has put beside them stays."""
    lines = []
    for path in sorted(program.rglob("*"), reverse=True):  # a folder comes after what it holds
        instruction = "RMDir" if path.is_dir() else "Delete"  # RMDir leaves a folder that is not empty
        lines.append(f'{instruction} "$INSTDIR\\{PureWindowsPath(path.relative_to(program))}"\n')
    return "".join(lines)
