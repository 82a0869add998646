"""Stop `make` at once, with the reason, if the lock cannot be installed on this Python."""

import shutil
import sys

SUPPORTED = "The lock needs Python 3.11 to 3.13, or 3.14 and a C compiler."


def fault(version: "tuple[int, int]", has_compiler: bool) -> str:
    """It must also run on old versions, hence the quoted annotation."""
    if (3, 11) <= version <= (3, 13) or (version == (3, 14) and has_compiler):
        return ""
    found = f"This is Python {version[0]}.{version[1]}"
    found += ", with no compiler" if version == (3, 14) else ""
    return f"error: {SUPPORTED} {found}. Name another: make PYTHON=python3.13"


if __name__ == "__main__":
    sys.exit(fault(sys.version_info[:2], bool(shutil.which("cc"))) or 0)
