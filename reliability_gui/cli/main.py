"""``reliability-cli``: the engine without a screen.

A command is a module of this package with ``add_arguments(parser)`` and ``run(arguments)``.
Only the chosen one is imported.
"""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence
from typing import Any

from reliability_gui import __version__
from reliability_gui.cli.console import survive_any_encoding
from reliability_gui.files.translations import ENGLISH, LANGUAGES, use_language
from reliability_gui.model.messages import InputError, Message, tr

COMMANDS = {
    "allocate": Message("Allocate a reliability target down a machine tree"),
    "predict": Message("Predict a machine's reliability from the lives of its units"),
    "age": Message("Follow the ages of a group of parts under replacement"),
    "convert": Message("Convert a machine between .sfma, .csv and .xlsx"),
    "simulate": Message("Simulate a machine under its maintenance plan"),
    "replacement-age": Message("Find the age at which replacing a part costs least"),
    "fit": Message("Fit life distributions to failures and suspensions"),
    "recurrent": Message("Find whether repairs come more or less often with age"),
    "fmeca": Message("Read an FMEA or FMECA worksheet and list its failure modes"),
    "fault-tree": Message("Solve the fault trees of an Open-PSA model or a project"),
    "interference": Message("Find the chance that a stress exceeds a strength"),
    "fatigue": Message("Fit S-N and P-S-N curves to fatigue tests"),
    "design": Message("Check a machine element, and size it for a reliability"),
    "report": Message("Write a report as a PDF, a web page or a workbook"),
}


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command. Returns 0, or 2 for bad input."""
    words = list(sys.argv[1:] if argv is None else argv)
    survive_any_encoding()
    language, words = _language(words)
    use_language(language)
    arguments = _parser(words[0] if words else "").parse_args(words)
    arguments.language = language
    if arguments.json:
        use_language(ENGLISH)  # scripts read it
    try:
        arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        _complain(error)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def _complain(error: InputError) -> None:
    from reliability_gui.cli.table_options import with_option

    for each in (error, *error.others):
        print(tr("error: {cause}", cause=with_option(each)), file=sys.stderr)


def _language(words: list[str]) -> tuple[str, list[str]]:
    """Taken out first, from before or after the command, so that the help speaks it too."""
    parser = argparse.ArgumentParser(prog="reliability-cli", add_help=False, allow_abbrev=False)
    parser.add_argument("--language", choices=LANGUAGES, default=ENGLISH)
    found, rest = parser.parse_known_args(words)
    return found.language, rest


class _SelfTest(argparse.Action):
    """Like --version, it needs no command and ends the program."""

    def __call__(self, parser: Any, namespace: Any, log: Any, option_string: Any = None) -> None:
        from reliability_gui.cli import self_test

        try:
            parser.exit(self_test.run(log or ""))
        except InputError as error:
            parser.exit(2, tr("error: {cause}", cause=error) + "\n")


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="reliability-cli", description="SFMA Reliability Studio")
    parser.add_argument(
        "--language", choices=LANGUAGES, help=tr("the language of the output; JSON stays English")
    )
    parser.add_argument("--version", action="version", version=__version__)
    about = tr("check this copy against known answers, and write a log")
    parser.add_argument("--self-test", nargs="?", metavar="LOG", action=_SelfTest, help=about)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=str(summary), description=str(summary))
        if name == chosen:
            module = importlib.import_module(f"reliability_gui.cli.{name.replace('-', '_')}")
            module.add_arguments(command)
            command.add_argument("--json", action="store_true", help=tr("print one JSON object"))
            command.set_defaults(run=module.run)
    return parser
