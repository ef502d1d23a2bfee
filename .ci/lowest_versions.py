"""Print the lowest version that pyproject.toml allows of each dependency, as a requirements file for pip."""

import re
import tomllib
from pathlib import Path

PYPROJECT = Path(__file__).resolve().parent.parent / "pyproject.toml"


def lowest_version(requirement):
    """Turn "pulp>=3.3.2,<4" into "pulp==3.3.2"."""
    found = re.match(r"([\w.-]+)>=([\d.]+)", requirement)
    if found is None:
        raise SystemExit(f"The dependency {requirement} in pyproject.toml states no lowest version.")
    return f"{found[1]}=={found[2]}"


if __name__ == "__main__":
    project = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]
    for requirement in project["dependencies"]:
        print(lowest_version(requirement))
