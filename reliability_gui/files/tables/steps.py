"""Long work on a table as a generator that yields the share done and returns its result."""

from collections.abc import Generator
from typing import TypeVar

ROWS_PER_STEP = 10_000
T = TypeVar("T")
Steps = Generator[float, None, T]


def share_of(steps: Steps[T], share: float, start: float = 0.0) -> Steps[T]:
    """The steps as one part of a longer work: the `share` of it that follows `start`."""
    try:
        while True:
            yield start + share * next(steps)
    except StopIteration as finished:
        result: T = finished.value
        return result
