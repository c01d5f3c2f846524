"""Finding out which kind of table a file holds."""

from collections.abc import Sequence
from dataclasses import dataclass

from reliability_gui.files.tables.grid import Grid
from reliability_gui.files.tables.schema import Rows, Schema


@dataclass(frozen=True)
class AnySchema(Schema):
    """Several schemas as one, to find the encoding, separator and sheet of a table of any kind."""

    schemas: tuple[Schema, ...] = ()

    @classmethod
    def of(cls, schemas: Sequence[Schema]) -> "AnySchema":
        return cls(tuple(column for each in schemas for column in each.columns), tuple(schemas))

    def find_header(self, rows: Rows) -> tuple[int, int]:
        return max((each.find_header(rows) for each in self.schemas), key=lambda found: found[1])


def likeliest(grid: Grid, schemas: Sequence[Schema]) -> int:
    """The place of the schema that the table is most like; of equal ones, the first."""
    return max(range(len(schemas)), key=lambda n: schemas[n].find_header(grid.rows)[1])
