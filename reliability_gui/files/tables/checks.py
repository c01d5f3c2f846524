"""What is said of a table's shape: rows whose cells have slipped, and columns that are not read."""

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

from reliability_gui.files.tables.grid import is_blank
from reliability_gui.model.messages import Message, excerpt, join_list

if TYPE_CHECKING:
    from reliability_gui.files.tables.table import Table


def check_widths(table: "Table", widths: Counter[int]) -> None:
    """An unquoted separator inside a cell moves the later cells into the wrong columns."""
    grid, width = table.grid, len(table.layout.headers)
    if grid.delimiter in (None, "\t") or not width:
        return
    usual = widths.most_common(1)[0][0]
    for row in table.rows if max(widths) > width else ():
        cells = grid.rows[row - 1]
        if len(cells) > max(width, usual) or not is_blank(cells[width:]):
            message = Message(
                "This row has {count} cells, but the header has {width}. If a cell has "
                "“{separator}” in it, put that cell in quotation marks.",
                count=len(cells),
                width=width,
                separator=grid.delimiter,
            )
            table.refuse(table.error(message, row))
    if usual >= width and 0 < sum(n for cells, n in widths.items() if cells < width) < 4:
        short = [row for row in table.rows if len(grid.rows[row - 1]) < width]
        table.warn(
            Message(
                "These rows have fewer cells than the others, so check that none is missing "
                "or in the wrong column: {rows}.",
                rows=join_list(short),
            )
        )


def unused_columns(table: "Table", indices: Iterable[int]) -> list[Message]:
    """The warnings for these columns, which are neither read nor left out by the user."""
    warnings, unknown = [], []
    for index in indices:
        near = table.schema.nearest(table.layout.header(index))
        if near and near.key not in table:
            warnings.append(
                Message(
                    "The column “{name}” is not understood and was left out. "
                    "Did you mean “{known}”?",
                    name=table.layout.title(index),
                    known=near.label,
                )
            )
        else:
            unknown.append(f"“{table.layout.title(index)}”")
    if unknown:
        names = excerpt(join_list(unknown), 1000)
        warnings.append(
            Message("These columns are not understood and were left out: {names}.", names=names)
        )
    return warnings
