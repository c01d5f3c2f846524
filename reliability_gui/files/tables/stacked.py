"""Headers of several rows, in which a group's name is merged across the columns below it."""

from itertools import islice

from reliability_gui.files.tables.grid import HEADER_SEARCH_ROWS, cell_text
from reliability_gui.files.tables.schema import Recognised, Rows, Schema

Heading = tuple[str, ...]  # the texts above one column, from the top down

_DEEPEST = 3
_WIDEST = 200


class StackedSchema(Schema):
    """Its header row is the last row of the header.

    A column is known by its own heading together with its group's, or else by its own alone.
    """

    def find_header(self, rows: Rows) -> tuple[int, int]:
        best, best_merit = 0, (0, 0, 0)
        filled = (number for number, row in enumerate(rows, 1) if any(row))
        for number in islice(filled, HEADER_SEARCH_ROWS):
            # The last row may hold only words such as Before and After.
            cells = (cell for row in rows[max(0, number - 2) : number] for cell in row)
            if not any(self.match(cell) for cell in cells if isinstance(cell, str) and cell):
                continue
            merit = self._merit(self._headings(rows, number))
            if merit > best_merit:
                best, best_merit = number, merit
        # A cover sheet has a "Name" too, and must not be chosen for it.
        return best, best_merit[1] if best_merit[0] else 0

    def recognise(self, rows: Rows, number: int) -> Recognised:
        headings = self._headings(rows, number)
        found = {i: key for i, heading in enumerate(headings) if (key := self.key_of(heading))}
        return tuple(map(" / ".join, headings)), self.settle(found, headings, rows[number:])

    def key_of(self, heading: Heading) -> str | None:
        for start in range(len(heading)):
            if column := self.match(" ".join(heading[start:])):
                return column.key
        return None

    def weight(self, heading: Heading) -> int:
        """What a known heading adds to a header's merit where two name as many columns."""
        return 0

    def settle(self, found: dict[int, str], headings: list[Heading], data: Rows) -> dict[int, str]:
        """Where a kind of table tells apart the columns that their headings do not."""
        return found

    def _headings(self, rows: Rows, number: int) -> list[Heading]:
        """Of as few rows as name the most columns, so that a title is not taken for a group."""
        depths = range(1, min(_DEEPEST, number) + 1)
        return max((_stack(rows[number - depth : number]) for depth in depths), key=self._merit)

    def _merit(self, headings: list[Heading]) -> tuple[int, int, int]:
        named = set(filter(None, map(self.key_of, headings)))
        required = sum(self.by_key[key].required for key in named)
        return required, len(named), sum(map(self.weight, headings))


def _stack(rows: Rows) -> list[Heading]:
    """A cell merged across has its text in the first column; one merged down may repeat it."""
    width = min(max(map(len, rows)), _WIDEST)
    headings: list[Heading] = [()] * width
    for row in reversed(rows):
        if any(headings) and not any(map(cell_text, row[1:])) and headings[0]:
            continue  # a title
        group = ""
        for index, below in enumerate(headings):
            cell = row[index] if index < len(row) else None
            text = "" if cell is None else cell_text(cell)
            if not below or text == below[0]:
                group = ""
                headings[index] = below or ((text,) if text else ())
            elif group := text or group:
                headings[index] = (group, *below)
    return headings
