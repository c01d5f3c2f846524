"""Tells the formats that are text with tags, and finds their encoding and their sheets."""

import codecs
import re
from html import unescape
from typing import Any

from reliability_gui.files.tables.decoding import Decoded, decode
from reliability_gui.files.tables.schema import Schema
from reliability_gui.files.tables.sheets.excel_xml import excel_xml_sheets
from reliability_gui.files.tables.sheets.sheet import Sheet
from reliability_gui.files.tables.sheets.web_page import as_sheets, html_tables
from reliability_gui.files.tables.steps import Steps, share_of
from reliability_gui.model.messages import FileError, Message

_HEAD = 8_000
_ARCHIVE = re.compile(r"(?:[\w-]+:.*\n(?:[ \t].*\n)*)*?MIME-Version:", re.IGNORECASE)
_TAG = re.compile(
    r"<(?:\?xml|!doctype|(?:\w+:)?workbook|html|head|meta|style|body|table|div|form|h\d|p|"
    r"center|span|font|script|link|title|br)\b|<!--",
    re.IGNORECASE,
)
_WORKBOOK = re.compile(r"<(?:\w+:)?Workbook[\s>]")
_CHARSET = re.compile(r"<[^<>]*\b(?:charset|encoding)\s*=\s*[\"']?([\w-]+)", re.IGNORECASE)
_SHEET_NAME = re.compile(r"<x:ExcelWorksheet>\s*<x:Name>([^<]*)", re.IGNORECASE)
# Browsers take these names for the larger sets that have grown out of them.
_MEANT = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950", "iso8859-1": "cp1252"}


def is_markup(data: bytes) -> bool:
    head = _head(data)
    return bool(_TAG.match(head) or _ARCHIVE.match(head))


def markup_sheets(
    data: bytes, schema: Schema, encoding: str | None
) -> Steps[tuple[list[Sheet], Decoded]]:
    """Yields the share that is read so far, and returns the sheets and how they were decoded."""
    pages, css = _unpacked(data) if _ARCHIVE.match(_head(data)) else ([(data, None)], "")
    sheets: list[Sheet] = []
    names: list[str] = []
    decoded = Decoded("", "utf-8")
    for index, (page, charset) in enumerate(pages):
        decoded = decode(page, encoding or _declared(page, charset), schema.names)
        text, share, start = decoded.text, 1 / len(pages), index / len(pages)
        if _WORKBOOK.search(text, 0, _HEAD):
            sheets += yield from share_of(excel_xml_sheets(text), share, start)
        else:
            names += _SHEET_NAME.findall(text)
            sheets += as_sheets((yield from share_of(html_tables(text, css), share, start)))
    if not sheets:
        raise FileError(
            Message(
                "This web page or XML file holds no table. If Excel shows one, "
                "save it there as .xlsx."
            )
        )
    for index, sheet in enumerate(sheets):
        if len(names) == len(sheets):
            sheet.name = unescape(names[index])
        sheet.name = sheet.name or str(index + 1)
    return sheets, decoded


def _head(data: bytes) -> str:
    """The start of a file, well enough decoded to show tags."""
    return data[:_HEAD].replace(b"\0", b"").decode("latin-1").lstrip("\xef\xbb\xbf\xfe\xff \t\r\n")


def _unpacked(data: bytes) -> tuple[list[tuple[bytes, str | None]], str]:
    """The pages of a web archive (MHTML) with their charsets, and its style sheets."""
    from email import message_from_bytes

    pages, css = [], ""
    part: Any
    for part in message_from_bytes(data.removeprefix(codecs.BOM_UTF8).lstrip()).walk():
        is_tabs = str(part.get("Content-Location", "")).endswith("tabstrip.htm")
        if part.get_content_type() == "text/css":
            css += part.get_payload(decode=True).decode("latin-1")
        elif part.get_content_type() == "text/html" and not is_tabs:
            pages.append((part.get_payload(decode=True), part.get_content_charset()))
    return pages, css


def _declared(page: bytes, charset: str | None) -> str | None:
    """The stated encoding where the bytes bear it out. Exports often state a wrong one."""
    if _decodes(page, "utf-8") or b"\0" in page[:_HEAD]:
        return None
    for name in filter(None, (charset, *_CHARSET.findall(_head(page)))):
        if _decodes(b" ", name):
            name = codecs.lookup(name).name
            if _decodes(page, meant := _MEANT.get(name, name)):
                return meant
    return None


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except (LookupError, ValueError):
        return False
    return True
