#!/bin/sh
# Runs wdmgui on the Python in the folder "runtime" beside this file. It works through a link, and with any PATH.
launcher=$(command -p readlink -f "$0")

# Another Python's settings and packages must reach neither this one nor the processes that it starts.
unset PYTHONHOME PYTHONPATH
export PYTHONNOUSERSITE=1

exec "${launcher%/*}/runtime/bin/python" -P -m wdmgui "$@"
