"""`python -m wdmgui`."""

from wdmgui.cli.main import main

if __name__ == "__main__":
    main()
