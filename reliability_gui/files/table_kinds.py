"""Finding out which kind of table a file holds.

Each kind has columns that no other has, and is known by those and by what their cells hold. Its
function gives a weight from 0 to 100, and the table is taken for the kind with the highest.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from reliability_gui.files.dates import readings
from reliability_gui.files.life.columns import LIFE_SCHEMA
from reliability_gui.files.machine.depths import is_dotted
from reliability_gui.files.tables.grid import Cell, Grid, ReadOptions, cell_text
from reliability_gui.files.tables.layout import column_of, find_layout, sample_of
from reliability_gui.files.tables.schema import Rows, Schema, is_figure, is_numeric
from reliability_gui.model.tree import Tree

_ROWS = 300


@dataclass(frozen=True)
class AnySchema(Schema):
    """Several schemas as one, to find the encoding, separator and sheet of a table of any kind."""

    schemas: tuple[Schema, ...] = ()

    @classmethod
    def of(cls, schemas: Sequence[Schema]) -> "AnySchema":
        return cls(tuple(column for each in schemas for column in each.columns), tuple(schemas))

    def find_header(self, rows: Rows) -> tuple[int, int]:
        return max((each.find_header(rows) for each in self.schemas), key=lambda found: found[1])


class Glance:
    """The first rows of a table, with its columns as one schema would take them."""

    def __init__(self, grid: Grid, schema: Schema, options: ReadOptions) -> None:
        top = Grid(grid.rows[:_ROWS], delimiter=grid.delimiter)
        self.layout = find_layout(top, schema, ReadOptions(header_row=options.header_row))
        self.rows = sample_of(top.rows, self.layout.last_row)

    def count(self, *keys: str) -> int:
        return sum(key in keys for key in self.layout.keys.values())

    def cells(self, *keys: str) -> list[Cell]:
        held = (index for index, key in self.layout.keys.items() if key in keys)
        return [cell for index in held for cell in column_of(self.rows, index)]

    def is_full_of(self, test: Callable[[Cell], object], *keys: str) -> bool:
        """Whether most rows have a cell that passes the test in these columns."""
        return sum(bool(test(cell)) for cell in self.cells(*keys)) > 0.7 * len(self.rows)


def _is_date(cell: Cell) -> bool:
    """A bare number may be a date to Excel, but is more likely a life."""
    text = cell_text(cell)
    return bool(readings(cell)) and (len(text) >= 8 or not text.replace(".", "", 1).isdigit())


def _is_time(cell: Cell) -> bool:
    return (is_figure(cell) or cell_text(cell)[:1].isdigit()) and not _is_date(cell)


def like_worksheet(table: Glance) -> int:
    """A log may name failure modes too, but it does not rate them."""
    ratings = table.count("severity", "occurrence", "detection", "rpn", "severity_class", "ratio")
    effects = table.count("local_effect", "next_effect", "end_effect")
    if not table.count("mode"):
        return 0
    return 100 if ratings + effects > 1 else 75 if ratings + effects else 55


def like_parts_list(table: Glance) -> int:
    numbers = list(map(cell_text, table.cells("position") or table.cells("code")))
    levels = table.count("level") and table.count("quantity", "part_number", "code", "mtbf")
    if table.count("parent", "parent_name") or levels or is_dotted(numbers):
        return 85
    if not table.count("name", "code", "part_number", "tier"):
        return 0
    if table.count("mtbf", "failure_rate", "scale", "reliability"):
        return 72
    return 50 if table.count("quantity", "price", "part_number", "tier", "level") else 30


def like_update(tree: Tree, table: Glance) -> int:
    """A little above a new parts list where most rows name units of the machine, else below."""
    known = {text for unit in tree for text in (unit.name, unit.part_number)} - {""}
    named = table.cells("name") or table.cells("tier") or table.cells("part_number")
    if not named:
        known, named = set(tree.by_code), table.cells("code")
    is_same = 2 * sum(cell_text(cell) in known for cell in named) > len(named)
    return like_parts_list(table) + (1 if is_same else -1)


def like_log(table: Glance) -> int:
    return 80 if table.is_full_of(_is_date, "date") else 0


def like_fatigue_tests(table: Glance) -> int:
    has_both = table.is_full_of(is_numeric, "stress") and table.is_full_of(_is_time, "cycles")
    return 78 if has_both and max(map(len, map(cell_text, table.cells("cycles")))) > 3 else 0


def like_repair_history(table: Glance) -> int:
    """Its units come again, and each has at most one last row, which ends its watching."""
    units = list(map(cell_text, table.cells("unit")))
    if table.is_full_of(_is_time, "gap"):
        return 70
    if not table.is_full_of(_is_time, "time") or len(set(units)) == len(units):
        return 0
    return 70 if table.count("event") else 60


def like_life_data(table: Glance) -> int:
    """A log has a start and an end too, but not a fitting and a removal."""
    fitted = [i for i, key in table.layout.keys.items() if key == "installed"]
    if fitted and table.count("removed", "status"):
        return 62 if LIFE_SCHEMA.is_vague_start(table.layout.header(fitted[0])) else 82
    if not any(map(_is_time, table.cells("time", "times", "time_upper"))):
        return 35 if any(is_figure(cell) for row in table.rows[:5] for cell in row) else 0
    return 65 if len(set(table.layout.keys.values()) - {"count"}) > 1 else 52
