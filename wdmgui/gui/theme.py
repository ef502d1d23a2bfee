"""Colours: the light and dark themes, and the one colour of each wavelength."""

from dataclasses import dataclass

from PySide6.QtGui import QColor


@dataclass(frozen=True)
class Theme:
    """The named colours of the window and the canvas."""

    name: str
    canvas: str
    panel: str
    text: str
    muted: str
    line: str
    accent: str
    good: str
    warning: str
    danger: str
    wavelengths: tuple[str, ...]
    """A colour for each wavelength. They repeat past the last."""

    def wavelength(self, k: int) -> QColor:
        """The colour of λk, counted from 1."""
        return QColor(self.wavelengths[(k - 1) % len(self.wavelengths)])


# The first eight wavelengths start from Okabe and Ito's palette, with lightness set against each background. Each
# further one is the colour farthest from those before it, in normal and in colour-blind vision.
LIGHT = Theme(
    name="light",
    canvas="#ffffff",
    panel="#f3f5f8",
    text="#1b2330",
    muted="#5d6878",
    line="#c3cad4",
    accent="#1a66d1",
    good="#0b7a55",
    warning="#a85f00",
    danger="#c62828",
    wavelengths=(
        *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#6b5b12"),
        *("#980838", "#98b858", "#9888f8", "#980878", "#b86848", "#f84878", "#c8a878", "#783858"),
        *("#085838", "#b858c8", "#88b898", "#786898", "#489818", "#782818", "#f868c8", "#1858c8"),
    ),
)
DARK = Theme(
    name="dark",
    canvas="#14181f",
    panel="#1f252e",
    text="#e9edf3",
    muted="#9ba6b6",
    line="#46505f",
    accent="#6aa9ff",
    good="#46c79a",
    warning="#f2b24b",
    danger="#ff7070",
    wavelengths=(
        *("#2f8fdc", "#f0a91e", "#14b588", "#dd8ab8", "#9adcff", "#ec6a14", "#a594ff", "#f0e442"),
        *("#888848", "#b8e888", "#c848a8", "#08f8a8", "#488878", "#d83868", "#28d8d8", "#b86828"),
        *("#d8a878", "#b8a838", "#98d8b8", "#a8b8f8", "#e88888", "#68c858", "#8878b8", "#08a8d8"),
    ),
)
THEMES = {theme.name: theme for theme in (LIGHT, DARK)}


def blend(base: QColor | str, colour: QColor | str, share: float) -> QColor:
    """`base`, moved `share` of the way to `colour`."""
    one, other = QColor(base), QColor(colour)
    ends = ((one.redF(), other.redF()), (one.greenF(), other.greenF()), (one.blueF(), other.blueF()))
    red, green, blue = (start + (end - start) * share for start, end in ends)
    return QColor.fromRgbF(red, green, blue)
