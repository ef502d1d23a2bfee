"""What Qt needs from a Linux system, and how to install what is missing. Imports no Qt, which may not load."""

import ctypes
import os
import shlex
import shutil
import sys
from pathlib import Path

# Each library that Qt's wheel links to but does not carry, with its package on Debian and on Arch.
_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}
_FONT = "a font"
_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")


def missing() -> list[str]:
    """The libraries that cannot be loaded, and "a font" if there is none. Windows and macOS lack nothing."""
    if not sys.platform.startswith("linux"):
        return []
    needs = [library for library in _LIBRARIES if not _loads(library)]
    if not any(_has_font(folder) for folder in _FONT_FOLDERS):
        needs.append(_FONT)
    return needs


def _has_font(folder: str) -> bool:
    return any(Path(os.path.expanduser(folder)).rglob("*.[ot]t[fc]"))


def install_commands(needs: list[str]) -> list[list[str]]:
    """What root must run to install `needs`; nothing where the package manager is one that we do not know."""
    if not needs:
        return []
    debian = []
    arch = []
    rpm = []
    for need in needs:
        debian_package, arch_package = ("fonts-dejavu-core", "ttf-dejavu") if need == _FONT else _LIBRARIES[need]
        debian.append(debian_package)
        arch.append(arch_package)
        rpm.append("font(dejavusans)" if need == _FONT else f"{need}()(64bit)")
    ways = (
        [["apt-get", "update"], ["apt-get", "install", "-y", "--no-install-recommends", *debian]],
        [["dnf", "install", "-y", *rpm]],
        [["zypper", "install", "-y", *rpm]],
        [["pacman", "-S", "--needed", "--noconfirm", *dict.fromkeys(arch)]],
    )
    for commands in ways:
        package_manager, *_ = commands[0]
        if shutil.which(package_manager):
            return commands
    return []


def advice(needs: list[str]) -> str:
    """One sentence that says how to get `needs`."""
    sudo = "" if hasattr(os, "geteuid") and os.geteuid() == 0 else "sudo "
    line = " && ".join(sudo + shlex.join(command) for command in install_commands(needs))
    remedy = f"run: {line}" if line else f"install {', '.join(needs)} with your package manager."
    return f"The window needs system packages that are missing; {remedy}"


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
