"""How a stage stops when the fault is in what it was given."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def exiting_on(*kinds: type[Exception]) -> Iterator[None]:
    """End the process with such an error's message, and no traceback."""
    try:
        yield
    except kinds as error:
        sys.exit(f"error: {error}")
