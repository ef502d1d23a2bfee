import os

# Never the desktop's own platform: windows would flash up, and take the keyboard from the tests.
os.environ["QT_QPA_PLATFORM"] = "offscreen"
