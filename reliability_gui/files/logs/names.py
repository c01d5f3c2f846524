"""The names and texts in a log's rows. Each name gets one spelling."""

import re
from collections import Counter, defaultdict

from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import cell_text, column_letter
from reliability_gui.files.tables.layout import column_of
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import Message, excerpt, join_list
from reliability_gui.model.work_orders import WITHIN, name_key

_LONGEST_NAME, _LONGEST_TEXT = 200, 1000
_IDENTIFIER = re.compile(r"(?:\b|_)(?:id|no|tag|code|number)\.?$|号$|编码$", re.IGNORECASE)
_CODE = re.compile(r"^(?=.{2,30}$).*(?:[A-Za-z][-_ ]?\d|\d[#号])")
_PIECE = re.compile(r"\d+|[^\W\d_]+")


def ask_for_assets(table: Table) -> None:
    """Read as one machine, a fleet would seem to fail many times as often as its machines do."""
    sample, candidates = table.sample(), {}
    for index in table.unused if "asset" not in table else ():
        texts = list(map(cell_text, column_of(sample, index)))
        distinct, title = set(texts), table.layout.title(index)
        is_headed_so = bool(_IDENTIFIER.search(title))
        codes = sum(is_headed_so or bool(_CODE.search(text)) for text in distinct)
        if (
            1 < len(distinct) < len(texts)
            and 2 * len(texts) > len(sample)
            and 2 * codes > len(distinct)
        ):
            candidates[column_letter(index)] = index
    if candidates:
        titles = {letter: table.layout.title(index) for letter, index in candidates.items()}
        text = Message(
            "No column was recognised as the asset. Does one of these tell the machines apart: "
            "{names}?",
            names=join_list(f"“{title}”" for title in titles.values()),
        )
        choices: dict[str, Message | str] = {
            **titles,
            "none": Message("All rows are one machine's"),
        }
        answer = table.ask(Question("asset-column", Message("Asset"), text, choices))
        if answer in candidates:
            table.use("asset", candidates[answer], say=False)


def reading_names(table: Table) -> Steps[dict[str, list[str]]]:
    """For each text field of an `Order`, its values in the order of the table's rows."""
    sample = table.sample()
    coarse_first = sorted(
        table.all_of("assembly"), key=lambda index: len(set(column_of(sample, index)))
    )
    parts = [*coarse_first, *table.all_of("part_number"), *table.all_of("unit")]
    columns = {"asset": (table.all_of("asset"), " "), "unit": (parts, WITHIN)}
    columns |= {key: (table.all_of(key), " ") for key in ("position", "number")}
    columns |= {key: (table.all_of(key), " | ") for key in ("symptom", "cause", "description")}
    found = {"kind": [" ".join(text.split()) for text in table.texts("kind")]}
    for done, (key, (indices, joint)) in enumerate(columns.items()):
        is_name = key in ("asset", "unit", "position")
        texts = [_texts(table, index, is_name) for index in indices] or [[""] * len(table.rows)]
        found[key] = texts[0] if len(texts) == 1 else _joined(texts, joint)
        yield done / len(columns)
    if "asset" in table:
        found["asset"] = _merged(table, found["asset"])
        _warn_of_types(table, len(set(found["asset"])))
    else:
        table.warn(Message("No column names the asset, so all rows count as one machine's."))
    return found


def _texts(table: Table, index: int, is_name: bool) -> list[str]:
    """A name has the first spelling that the log has of it."""
    spellings: dict[str, str] = {}
    clean: dict[str, str] = {}
    texts = [table.shown(row, index) for row in table.rows]
    for raw in dict.fromkeys(texts):
        text = " ".join(raw.split())[: _LONGEST_NAME if is_name else _LONGEST_TEXT]
        text = "" if text.casefold() in PLACEHOLDERS else text
        clean[raw] = spellings.setdefault(name_key(text), text) if is_name else text
    return [clean[raw] for raw in texts]


def _joined(columns: list[list[str]], joint: str) -> list[str]:
    rows = list(zip(*columns, strict=True))
    joined = {texts: joint.join(dict.fromkeys(filter(None, texts))) for texts in set(rows)}
    return [joined[texts] for texts in rows]


def _likeness(name: str) -> tuple[str, ...]:
    """The same for P-101, P101 and P 0101, or for 3号 and 3#; not for 1-12 and 11-2."""
    pieces = _PIECE.findall(name_key(name).replace("号", "#"))
    return tuple(piece.lstrip("0") if piece.isdecimal() else piece for piece in pieces) or (name,)


def _merged(table: Table, assets: list[str]) -> list[str]:
    groups = defaultdict(list)
    for name, _ in Counter(assets).most_common():
        groups[_likeness(name)].append(name)
    alike = [names for names in groups.values() if len(names) > 1]
    if not alike:
        return assets
    text = Message(
        "These names may each be one machine, spelled in several ways: {names}.",
        names=join_list((excerpt(" = ".join(names), 80) for names in alike), 8),
    )
    choices = {"merge": Message("Merge them"), "apart": Message("Keep them apart")}
    question = Question("like-assets", Message("Like asset names"), text, choices)
    if table.ask(question, None, "asset") != "merge":
        return assets
    usual = {name: names[0] for names in alike for name in names}
    return [usual.get(name, name) for name in assets]


def _warn_of_types(table: Table, assets: int) -> None:
    """The tree is one kind of machine, and a plant's log often has them all."""
    types = [text for text in dict.fromkeys(table.texts("asset_type")) if text]
    if 1 < len(types) <= assets:
        message = Message(
            "The column “{name}” names several kinds of machine: {kinds}. All are counted "
            "together, unless you leave some out by this column.",
            name=table.layout.title(table.columns["asset_type"]),
            kinds=join_list((excerpt(text, 30) for text in types), 6),
        )
        table.warn(message)
