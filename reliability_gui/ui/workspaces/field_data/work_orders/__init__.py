"""Importing a fault log or a list of work orders."""

from reliability_gui.ui.workspaces.field_data.work_orders.dialog import import_work_orders
from reliability_gui.ui.workspaces.field_data.work_orders.source import log_importer

__all__ = ["import_work_orders", "log_importer"]
