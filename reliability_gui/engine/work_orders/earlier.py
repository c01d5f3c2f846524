"""Adding a log of the latest weeks to the orders that were imported before."""

from collections.abc import Sequence
from dataclasses import replace

from reliability_gui.model.messages import Message
from reliability_gui.model.numbers import format_number
from reliability_gui.model.work_orders import Log, Order, name_key

_FEW = 0.1  # a whole log may lack this share of the earlier orders, as where some were corrected


def orders_before(earlier: Log, log: Log) -> list[Order]:
    """From its first order on, the new log is the authority."""
    first = min(order.when for order in log.orders)
    return [order for order in earlier.orders if order.when < first]


def continues(earlier: Log, before: Sequence[Order], log: Log) -> bool:
    """Whether the log is the same fleet's, and lacks too much to be its whole history."""
    assets = {name_key(order.asset) for order in earlier.orders}
    is_same_fleet = any(name_key(asset) in assets for asset in {o.asset for o in log.orders})
    return is_same_fleet and len(before) > _FEW * len(earlier.orders)


def joined(before: Sequence[Order], log: Log) -> Log:
    """The earlier orders have no row in this file, so they count up to it from below zero."""
    assets = {name_key(name): name for name in {order.asset for order in log.orders}}
    units = {name_key(name): name for name in {order.unit for order in log.orders}}
    kept = (
        order._replace(
            row=row,
            asset=assets.get(name_key(order.asset), order.asset),
            unit=units.get(name_key(order.unit), order.unit),
        )
        for row, order in enumerate(before, -len(before))
    )
    message = Message(
        "This log starts on {first}. The earlier orders of the last import were kept ({count}), "
        "and have row numbers below zero.",
        first=log.span[0],
        count=format_number(len(before)),
    )
    return replace(log, orders=(*kept, *log.orders), warnings=(message, *log.warnings))
