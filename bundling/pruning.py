"""What a bundle leaves out of Python and of the wheels."""

from collections.abc import Iterable
from pathlib import Path

from bundling.tools import remove

QT_MODULES = ("QtCore", "QtGui", "QtWidgets", "QtSvg", "QtOpenGL", "QtOpenGLWidgets")
"""Those that wdmgui imports, and the last two for pyqtgraph. A test keeps the list complete."""

_QT_PLUGINS = (
    "iconengines/*",
    "imageformats/*qjpeg.*",
    "imageformats/*qsvg.*",
    "platforminputcontexts/*compose*",
    "platforminputcontexts/*ibus*",
    "platforms/*qminimal.*",
    "platforms/*qoffscreen.*",
    "platforms/*qwayland.*",
    "platforms/*qwindows.*",
    "platforms/*qxcb.*",
    "platformthemes/*",
    "styles/*",
    "wayland-decoration-client/*",
    "wayland-shell-integration/*xdg-shell.*",
)

UNUSED_IN_PYTHON = (
    # What the bundle makes afresh.
    "__pycache__",
    "site-packages",
    # Tools for developers, and Python's own tests.
    "config-3.*",
    "distutils",
    "ensurepip",
    "idlelib",
    "lib2to3",
    "pydoc_data",
    "venv",
    "*.ico",
    "test",
    "_test*",
    "_ctypes_test*",
    "xx*",
    "_xx*",
    # Modules that would each bring a library with them.
    "*curses*",
    "*sqlite3*",
    "*tkinter*",
    "turtle*",
    "readline*",
    "nis.*",
    "_crypt*",
    "_msi*",
    # wdmgui opens no connection, and hashlib works without OpenSSL.
    "_ssl*",
    "_hashlib*",
)
_UNUSED_IN_WHEELS = (
    "bin",
    "**/tests",
    "**/*.pyi",
    "**/*.lib",
    "*.dist-info/direct_url.json",  # names the folder of the build
    "*.dist-info/sboms",
    "numpy/_core/include",
    "pyqtgraph/examples",
    "shiboken6/include",
)


def libraries_used_by(binaries: Iterable[Path], libraries: Iterable[Path]) -> set[Path]:
    """Those of `libraries` that the binaries load, directly or through one another.

    On Windows and on Linux, a binary holds the name of each library that it needs, ended by a zero byte.
    """
    unused = set(libraries)
    used = set()
    unread = list(binaries)
    while unread:
        content = unread.pop().read_bytes().lower()
        named = {library for library in unused if library.name.lower().encode() + b"\0" in content}
        unused -= named
        used |= named
        unread += named
    return used


def prune_wheels(packages: Path, cbc_system: str, qt_modules: Iterable[str]) -> None:
    for pattern in _UNUSED_IN_WHEELS:
        for path in list(packages.glob(pattern)):
            remove(path)
    cbc = packages / "pulp/solverdir/cbc"
    _keep_only(cbc, set((cbc / cbc_system / "i64").iterdir()))
    _prune_qt(packages / "PySide6", qt_modules)


def _prune_qt(pyside: Path, modules: Iterable[str]) -> None:
    binaries: set[Path] = set()
    for module in modules:
        binaries.update(pyside.glob(f"{module}.*"))
    for plugin in _QT_PLUGINS:
        binaries.update(pyside.glob(f"**/plugins/{plugin}"))
    libraries = [*pyside.glob("*.dll"), *pyside.glob("lib*.so.*"), *pyside.glob("Qt/lib/lib*.so.*")]
    # Qt loads this large OpenGL driver only on demand, and wdmgui paints without OpenGL.
    libraries = [library for library in libraries if library.name != "opengl32sw.dll"]
    sources = {*pyside.glob("*.py"), *pyside.glob("support/*.py")}
    _keep_only(pyside, binaries | libraries_used_by(binaries, libraries) | sources)


def _keep_only(folder: Path, files: set[Path]) -> None:
    for path in sorted(folder.rglob("*"), reverse=True):  # a folder comes after what it holds
        if not path.is_dir():
            if path not in files:
                path.unlink()
        elif not any(path.iterdir()):
            path.rmdir()
