"""Find a mechanism from its name: one of ours, or `file.py:function`."""

import hashlib
import sys
import types
from pathlib import Path

from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import BUILT_IN
from sbm.mechanisms.running import MechanismError, blaming


def split_name(name: str) -> tuple[Path, str]:
    """The file and the function that `file.py:function` names. The file must exist."""
    file, _, function = name.rpartition(":")
    if not file.endswith(".py") or not function.isidentifier():
        raise MechanismError(
            f"unknown mechanism {name!r}: use one of {', '.join(BUILT_IN)}, or file.py:function"
        )
    if not Path(file).is_file():
        raise MechanismError(f"{file}: there is no such file")
    return Path(file), function


def find_mechanism(name: str) -> Mechanism:
    """A user's file is run as a module, and may import the files beside it."""
    if name in BUILT_IN:
        return BUILT_IN[name]
    path, function = split_name(name)
    file = str(path.resolve())
    module = types.ModuleType("sbm_plugin_" + hashlib.sha256(file.encode()).hexdigest()[:12])
    module.__file__ = file
    sys.modules[module.__name__] = module
    if str(Path(file).parent) not in sys.path:
        sys.path.append(str(Path(file).parent))
    with blaming(path, file):
        # Compiled from source each time: a cached .pyc can miss an edit made within a second.
        exec(compile(path.read_bytes(), file, "exec", dont_inherit=True), vars(module))
    mechanism = getattr(module, function, None)
    if not callable(mechanism):
        raise MechanismError(f"{path} has no function called {function}")
    return mechanism
