"""Kinds of file that cannot be imported, recognised so that the message can say what the file seems to be."""

import re

from wdmgui.network.checks import InputError

_EXPORT = "export the network as GraphML or a list of links"
_BINARY = {
    rb"\x1f\x8b": "compressed with gzip; unpack it first",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|(?s:.{257})ustar[\0 ]": "an archive; unpack it first",
    rb"%PDF-": "a PDF file, which holds no network or table that can be read",
    rb"\{\\rtf": "rich text (RTF); save it as plain text",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture, not a text file; it can be a backdrop to draw the network on",
    rb"MATLAB \d\.\d MAT": "a MATLAB file; save the matrix as text, with writematrix",
    rb"\x93NUMPY": "a NumPy array; save it as text, with numpy.savetxt",
    rb"\x80[\x02-\x05]": f"a Python pickle, which is not safe to open; {_EXPORT}",
    rb"\x89HDF|SQLite format 3|PAR1\x15": f"a database (HDF5, SQLite or Parquet); {_EXPORT}",
}
_TEXT = {
    r"^p (?:edge|col|sp|max|min) \d+ \d+": "a graph in the DIMACS format",
    r"\A#[^\n]*\n# GMT ": "a networkx adjacency list",
    r"^(?:NODE_COORD|EDGE_WEIGHT)_SECTION": "a TSPLIB instance",
    r"^Topology: \( \d+ Nodes": "a BRITE topology",
    r"^(?:param|set) [^\n]{0,200}:=": "an AMPL or GLPK model or its data",
    r"(?i:^(?:subject to|such that)[ \t]*$)|^ROWS\n N ": "a linear program",
    r"^network \w+\s{0,9}\{|^[ \t]{0,20}submodules:": "an OMNeT++ network description",
    r"^\$ns_? (?:duplex|simplex)-link": "an ns-2 script",
    r"^(?:import [\w.]+(?: as \w+|;)?$|from [\w.]+ import |def \w+\(|#include ?[<\"]|#!/)": "a program's source code",
    r"^\\(?:documentclass|begin)\b": "LaTeX",
    r"^[\w-]+:\n {0,8}- +[\w{\[]": "YAML",
}


def refuse_other_binary(content: bytes) -> None:
    for signature, kind in _BINARY.items():
        if re.match(signature, content):
            raise InputError(f"this seems to be {kind}")


def refuse_other_text(text: str) -> None:
    for signature, kind in _TEXT.items():
        if re.search(signature, text[:20_000], re.MULTILINE):
            raise InputError(f"this seems to be {kind}, which cannot be read; {_EXPORT}")
