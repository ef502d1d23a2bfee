"""The look of the widgets: Fusion, flattened, in the theme's colours."""

from string import Template

from PySide6.QtCore import QDir, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from wdmgui import bundled
from wdmgui.gui.theme import DARK, LIGHT, Theme, blend

Role = QPalette.ColorRole


def system_theme() -> Theme:
    return DARK if QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT


def apply_theme(app: QApplication, theme: Theme) -> None:
    if app.property("theme") == theme.name:
        return
    if app.property("theme") is None:
        app.setStyle("Fusion")
        QDir.addSearchPath("resources", bundled.RESOURCES)
    app.setProperty("theme", theme.name)
    app.setPalette(_palette(theme))
    style_sheet = Template((bundled.RESOURCES / "style.qss").read_text(encoding="utf-8"))
    app.setStyleSheet(style_sheet.substitute(vars(theme) | _shades(theme)))


def _mixed(base: str, tint: str, share: float) -> str:
    return blend(base, tint, share).name()


def _shades(theme: Theme) -> dict[str, str]:
    return {
        "faint": _mixed(theme.panel, theme.line, 0.55),
        "raised": _mixed(theme.panel, "#ffffff", 0.05) if theme is DARK else theme.canvas,
        "hover": _mixed(theme.panel, theme.text, 0.08),
        "chosen": _mixed(theme.panel, theme.accent, 0.2),
        "disabled": _mixed(theme.panel, theme.muted, 0.6),
        "accent_hover": _mixed(theme.accent, theme.text, 0.2),
        "accent_wash": _mixed(theme.canvas, theme.accent, 0.12),
        "warning_wash": _mixed(theme.canvas, theme.warning, 0.14),
        "danger_wash": _mixed(theme.canvas, theme.danger, 0.12),
    }


def _palette(theme: Theme) -> QPalette:
    shades = _shades(theme)
    button = _mixed(theme.panel, "#ffffff", 0.02 if theme is DARK else 0.5)
    palette = QPalette(QColor(button), QColor(theme.panel))
    lettering = (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText)
    colours = dict.fromkeys(lettering, theme.text) | {
        Role.Base: theme.canvas,
        Role.AlternateBase: _mixed(theme.canvas, theme.panel, 0.6),
        Role.ToolTipBase: theme.canvas,
        Role.PlaceholderText: theme.muted,
        Role.Mid: theme.line,
        Role.Highlight: theme.accent,
        Role.HighlightedText: theme.canvas,
        Role.Accent: theme.accent,
        Role.Link: theme.accent,
        Role.LinkVisited: theme.accent,
    }
    for role, colour in colours.items():
        palette.setColor(role, QColor(colour))
    for role in (*lettering, Role.HighlightedText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(shades["disabled"]))
    palette.setColor(QPalette.ColorGroup.Disabled, Role.Base, QColor(theme.panel))
    palette.setColor(QPalette.ColorGroup.Disabled, Role.Highlight, QColor(shades["faint"]))
    return palette
