"""What reading a table leaves to the user: its problems, its questions, and its unknown words.

The preview shows all of them at once. On the command line each is a refusal that names its option.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from reliability_gui.model.messages import InputError, LimitError, Message

MOST_PROBLEMS = 100


@dataclass(frozen=True)
class Question:
    """Something that changes the result, and that the cells do not prove."""

    key: str  # its name in `ReadOptions.answers`
    title: Message  # a few words, for beside its field
    text: Message  # the doubt and the question, in whole sentences
    choices: Mapping[str, Message | str] = field(default_factory=dict)  # answers and their labels
    typed: Literal["number", "date", "text"] = "text"  # what is typed where there are no choices
    default: str | None = None  # None leaves the import waiting; "" allows a blank
    lasting: bool = True  # whether the answer also holds for next month's file


@dataclass(frozen=True)
class Vocabulary:
    """What the words of a column can mean."""

    meanings: Mapping[str, Message]  # and their labels
    guess: Callable[[str], str | None]  # the meaning of a cell's text, where it is beyond doubt


@dataclass(frozen=True)
class Wording:
    """The distinct words of one column, with how many rows have each and what it was taken for."""

    index: int
    vocabulary: Vocabulary
    counts: Mapping[str, int]
    meanings: Mapping[str, str | None]


class Doubts:
    """Inside `gathering`, a problem is kept and reading goes on. Outside, it is raised at once."""

    def __init__(self) -> None:
        self.problems: list[InputError] = []
        self.questions: dict[str, tuple[Question, str | None]] = {}  # each with its answer
        self.wordings: dict[int, Wording] = {}  # by column index
        self._depth = 0

    def refuse(self, error: InputError) -> None:
        if not self._depth or isinstance(error, LimitError):
            raise error
        self._keep(error)
        if len(self.problems) >= MOST_PROBLEMS:
            raise self.problems[0]

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """At its end, raises the first problem so far, with the rest as its `others`."""
        self._depth += 1
        try:
            yield
        except InputError as error:
            self._keep(error)
        finally:
            self._depth -= 1
        if self.problems:
            first, *others = self.problems
            first.others = tuple(others)
            raise first

    def _keep(self, error: InputError) -> None:
        if not any((e.message, e.place) == (error.message, error.place) for e in self.problems):
            self.problems.append(error)
