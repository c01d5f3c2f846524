"""Importing a table, with a preview in which its columns can be reassigned."""

from reliability_gui.ui.importing.dialog import ImportDialog, ask_table, ask_table_path

__all__ = ["ImportDialog", "ask_table", "ask_table_path"]
