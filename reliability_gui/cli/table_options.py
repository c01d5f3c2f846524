"""The options of every command that reads a table: the choices of the window's import preview."""

import argparse

from reliability_gui.files.tables.grid import ChoiceNeededError, ReadOptions
from reliability_gui.model.messages import InputError, join_sentences, tr
from reliability_gui.model.numbers import DecimalMark

_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}
_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " "}
# The option for each field of `ReadOptions`, and what it takes where the refusal does not say.
_OPTIONS = {
    "sheet": ("--sheet", "NAME"),
    "encoding": ("--encoding", "NAME"),
    "delimiter": ("--separator", "|".join(_SEPARATORS)),
    "decimal": ("--decimal", "|".join(_MARKS)),
    "one_means": ("--one-means", "failed|suspended"),
    "columns": ("--column", "HEADER=KEY"),
    "words": ("--word", "CELL=MEANING"),
    "answers": ("--answer", "QUESTION=ANSWER"),
}


def add_table_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(tr("reading a table (found from the file unless given)"))
    group.add_argument("--sheet", metavar="NAME", help=tr("the sheet of a workbook"))
    group.add_argument("--encoding", metavar="NAME", help=tr("such as gb18030 or cp1252"))
    group.add_argument("--separator", choices=_SEPARATORS, help=tr("what separates the cells"))
    group.add_argument("--decimal", choices=_MARKS, help=tr("the decimal mark"))
    about = tr("the number of the header's row, or 0 where there is none")
    group.add_argument("--header-row", metavar="N", type=_row_number, help=about)
    for field, about in (
        ("columns", tr("what a column holds, or leave-out; may be repeated")),
        ("words", tr("what a word in the cells means, or leave-out for its rows; may be repeated")),
        ("answers", tr("the answer to a question that a refusal names; may be repeated")),
    ):
        option, metavar = _OPTIONS[field]
        group.add_argument(option, metavar=metavar, type=_pair, action="append", help=about)


def table_options(arguments: argparse.Namespace) -> ReadOptions:
    return ReadOptions(
        sheet=arguments.sheet,
        encoding=arguments.encoding,
        delimiter=_SEPARATORS.get(arguments.separator),
        decimal=_MARKS.get(arguments.decimal),
        header_row=arguments.header_row,
        columns=dict(arguments.column or ()),
        words=dict(arguments.word or ()),
        answers=dict(arguments.answer or ()),
    )


def with_option(error: InputError) -> str:
    """The error's sentence and, where a choice would settle it, the option that makes it."""
    if not isinstance(error, ChoiceNeededError):
        return str(error)
    option, usual = _OPTIONS[error.option]
    value = error.pattern or usual
    example = f'{option} "{value}"' if "=" in value else f"{option} {value}"
    return join_sentences(error, tr("The option is {option}.", option=example))


def _pair(text: str) -> tuple[str, str]:
    """The last = divides, since a header such as “Status (1=failed)” may hold one."""
    name, equals, value = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError(tr("“{text}” needs an = in it.", text=text))
    return name.strip(), value.strip()


def _row_number(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(tr("“{text}” is not a whole number.", text=text))
    return int(text)
