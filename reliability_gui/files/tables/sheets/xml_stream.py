"""XML read piece by piece, so that a long sheet shows progress and is never held as a tree."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, Literal
from xml.etree.ElementTree import Element, XMLPullParser
from xml.parsers import expat
from zipfile import ZipFile

_PIECE = 8_000  # the elements of larger pieces live long enough to slow the garbage collector

Pieces = Iterable[tuple[bytes | str, float]]  # each with the share of the whole that it completes
Events = Iterator[tuple[str, Element]]


def of_member(archive: ZipFile, name: str) -> Pieces:
    size = archive.getinfo(name).file_size
    with archive.open(name) as member:
        while piece := member.read(_PIECE):
            yield piece, member.tell() / size


def of_text(text: str) -> Iterator[tuple[str, float]]:
    for start in range(0, len(text), _PIECE):
        yield text[start : start + _PIECE], min(1.0, (start + _PIECE) / len(text))


def parsing(pieces: Pieces, *events: Literal["start", "end"]) -> Iterator[tuple[Events, float]]:
    """The events of each piece, with its share. Entities are refused, since they can multiply."""
    parser: Any = XMLPullParser(events)
    prolog, started = expat.ParserCreate(), []
    prolog.EntityDeclHandler = _refuse
    prolog.StartElementHandler = lambda name, _: started.append(name)
    for piece, share in pieces:
        if not started:
            prolog.Parse(piece)
        parser.feed(piece)
        yield parser.read_events(), share
    parser.close()
    yield parser.read_events(), 1.0


def whole(archive: ZipFile, name: str) -> Element:
    """The root of a small part of a workbook."""
    steps = parsing(of_member(archive, name), "end")
    return [element for events, _ in steps for _, element in events][-1]


def attributes(element: Element) -> dict[str, str]:
    """An element's attributes by their names without namespaces."""
    return {local(name): value for name, value in element.items()}


@lru_cache(maxsize=1000)
def local(tag: str) -> str:
    """A name without its namespace."""
    return tag.rpartition("}")[2]


def _refuse(*_: object) -> None:
    raise ValueError("No spreadsheet program declares entities.")
