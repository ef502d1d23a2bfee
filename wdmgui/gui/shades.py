"""Tints of the theme's colours."""

from PySide6.QtGui import QColor


def blend(base: QColor | str, colour: QColor | str, share: float) -> QColor:
    """`base`, moved `share` of the way to `colour`."""
    one, other = QColor(base), QColor(colour)
    ends = ((one.redF(), other.redF()), (one.greenF(), other.greenF()), (one.blueF(), other.blueF()))
    red, green, blue = (start + (end - start) * share for start, end in ends)
    return QColor.fromRgbF(red, green, blue)
