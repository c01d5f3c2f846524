"""The orders as the project keeps them, so that they can be seen and linked without their file."""

from datetime import datetime

from reliability_gui.files.disk import MEGABYTE
from reliability_gui.files.logs.moments import ROWS_PER_STEP
from reliability_gui.files.tables.steps import Steps
from reliability_gui.model.base import MAX_TEXT
from reliability_gui.model.messages import InputError, Message
from reliability_gui.model.work_orders import KeptLog, Log, Order

MOST_KEPT_BYTES = 100 * MEGABYTE


def keeping(log: Log, name: str) -> Steps[KeptLog]:
    """No field holds a tab, since reading has turned all white space into single blanks."""
    lines = []
    for done, order in enumerate(log.orders):
        if done % ROWS_PER_STEP == 0:
            yield done / len(log.orders)
        fields = ("" if value is None else str(value) for value in order)
        lines.append("\t".join(fields).rstrip("\t"))
    if sum(len(line.encode(errors="replace")) for line in lines) > MOST_KEPT_BYTES:
        return KeptLog()  # the project must stay small enough to be saved
    warnings = list(log.warnings)
    if log.unread:
        warnings.insert(
            0, Message("Rows of the file that could not be read: {count}.", count=len(log.unread))
        )
    texts = tuple(str(warning)[:MAX_TEXT] for warning in warnings)
    return KeptLog(name=name, lines=tuple(lines), warnings=texts)


def restoring(kept: KeptLog) -> Steps[Log]:
    orders, blanks = [], [""] * len(Order._fields)
    for done, line in enumerate(kept.lines):
        if done % ROWS_PER_STEP == 0:
            yield done / len(kept.lines)
        row, when, *fields = (*line.split("\t"), *blanks)[: len(blanks)]
        try:
            amounts = (float(text) if text else None for text in fields[4:8])
            moment = datetime.fromisoformat(when).replace(tzinfo=None)
            orders.append(Order._make((int(row), moment, *fields[:4], *amounts, *fields[8:])))
        except ValueError:
            message = Message("The orders in the project are damaged. Open the log again.")
            raise InputError(message) from None
    return Log(
        tuple(orders),
        warnings=tuple(
            Message("When the file was read: {warning}", warning=t) for t in kept.warnings
        ),
    )
