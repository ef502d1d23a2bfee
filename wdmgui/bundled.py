"""Where the files that ship with the program are."""

from pathlib import Path

from wdmgui.network.checks import one_of

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries these folders inside the package; a checkout has them beside it.
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

DOCS = _ROOT / "docs"
RESOURCES = _ROOT / "resources"
SAMPLES = _ROOT / "sample_networks"


def sample_path(name: str) -> Path:
    """The file of a sample network, such as "nsfnet". An unknown name raises InputError, which lists them all."""
    return SAMPLES / f"{one_of(name, 'the sample', sorted(path.stem for path in SAMPLES.glob('*.wdm')))}.wdm"
