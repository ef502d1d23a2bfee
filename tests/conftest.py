import os

# Never the desktop's own platform: windows would flash up, and take the keyboard from the tests.
os.environ["QT_QPA_PLATFORM"] = "offscreen"
if "WINDIR" in os.environ:  # there the offscreen platform must be told where the fonts are
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.join(os.environ["WINDIR"], "Fonts"))
