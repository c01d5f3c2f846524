"""The words and codes that say whether a part failed, and what they mean in one column."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import TypeVar

from reliability_gui.files.tables.doubts import Vocabulary
from reliability_gui.files.tables.grid import ChoiceNeededError
from reliability_gui.files.tables.schema import squeezed
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.words import word
from reliability_gui.model.life_data import END, FAILED, INTERVAL, REPAIR, SUSPENDED
from reliability_gui.model.messages import Message, excerpt

T = TypeVar("T")
LEFT = 3  # failed by `time`; it becomes an interval from 0
CODES = {"failed": FAILED, "suspended": SUSPENDED, "interval": INTERVAL, "left": LEFT}


def split_names(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(","))


def known_words(meanings: Mapping[T, str]) -> dict[str, T]:
    return {word(name): meaning for meaning, text in meanings.items() for name in split_names(text)}


_STATUSES = known_words(
    {
        "failed": "f, failed, fail, failure, failures, exact, uncensored, not censored, broke, "
        "broken, breakdown, fault, faulty, defective, dead, died, death, ng, corrective, worn out, "
        "失效, 故障, 已失效, 已故障, 损坏, 損壞, 已损坏, 断裂, 破坏, 不合格, 故障更换, 失效更换, "
        "未删失, 非截尾",
        "suspended": "s, suspended, suspension, suspend, susp, censored, censor, right, "
        "right censored, survived, survivor, survivors, surviving, running, still running, "
        "working, "
        "still working, operating, in service, still in service, in use, alive, ok, good, pass, "
        "passed, unfailed, not failed, no failure, did not fail, withdrawn, runout, preventive, "
        "preventive replacement, planned replacement, 删失, 刪失, 截尾, 右删失, 右截尾, 未失效, "
        "未故障, 无故障, 中止, 悬置, 正常, 完好, 未坏, 未损坏, 在用, 在役, 运行, 运行中, 使用中, "
        "仍在运行, 正常运行, 合格, 存活, 撤出, 定时截尾, 预防更换, 预防性更换, 计划更换, 定期更换",
        "interval": "i, interval, interval censored, 区间, 区间删失, 区间截尾, 區間",
        "left": "l, left, left censored, 左删失, 左截尾",
    }
)
STATUS_WORDS = {name: CODES[meaning] for name, meaning in _STATUSES.items()}
UNDECIDED = known_words({1: "1, yes, y, true, 是", 0: "0, no, n, false, 否"})  # the header decides
EVENT_WORDS = known_words(
    {
        REPAIR: "1, true, repair, repaired, failure, failed, fail, f, breakdown, fault, 修复, "
        "维修, 修理, 故障, 失效",
        END: "0, false, end, end of watching, end of observation, end of test, s, suspended, "
        "suspension, censored, retired, 结束, 观测结束, 观察结束, 试验结束, 截止, 删失, 截尾",
    }
)
# A letter with several meanings is a suspension only beside one of these.
_SUSPENDED_BESIDE = {"c": {"f", "i", "l"}, "p": {"f"}, "r": {"i", "l"}}
_OPPOSITE = {"failed": "suspended", "suspended": "failed"}
_LEGENDS = (
    re.compile(r"(?<!\w)(?P<code>-?\d|[a-z])\s*[=:]\s*(?P<said>[^\d,;/=:)\]】]+)"),
    re.compile(r"(?P<code>\d)\s*(?:-|为|表示|代表|for |if )?\s*(?P<said>[^\d,;/=:)\]】]+)"),
    re.compile(r"(?P<said>[^\d,;/=:(\[【]+)[=:为]\s*(?P<code>\d)"),
)


@dataclass(frozen=True)
class Outcomes:
    """How one kind of table says “failed” and “suspended”."""

    key: str  # of its column
    labels: Mapping[str, Message]
    words: Mapping[str, str]
    one_failed: tuple[str, ...]  # the headers under which 1 is a failure
    one_suspended: tuple[str, ...]

    def guesses(self, words: Collection[str]) -> dict[str, str]:
        """The meanings of those among a column's words that are beyond doubt by themselves."""
        found = {each: self.words[each] for each in words if each in self.words}
        for letter, others in _SUSPENDED_BESIDE.items():
            if letter in words and not others.isdisjoint(words):
                found[letter] = "suspended"
        return found

    def one_means(self, header: str) -> str | None:
        """What the header's name says that 1 means. A legend in it could turn that round."""
        header = unicodedata.normalize("NFKC", header)
        name = squeezed(re.split(r"[(\[【]", header)[0])
        if re.search(r"[01]\s*[=:]|[=:]\s*[01]", header):
            return None
        if name in map(squeezed, self.one_failed):
            return "failed"
        return "suspended" if name in map(squeezed, self.one_suspended) else None


STATUSES = Outcomes(
    "status",
    {
        "failed": Message("Failed"),
        "suspended": Message("Suspended"),
        "interval": Message("Failed in an interval"),
        "left": Message("Found failed by then"),
    },
    _STATUSES,
    split_names("failed, event, is failed, has failed, death, dead, 是否失效, 是否故障, 是否损坏"),
    split_names("censored, is censored, right censored, 是否删失, 是否截尾"),
)
FRACTURES = {name: meaning for name, meaning in _STATUSES.items() if meaning in _OPPOSITE}
FRACTURES |= known_words(
    {
        "failed": "break, fracture, fractured, 斷裂, 断",
        "suspended": "ran out, ro, unbroken, not broken, did not break, 越出, 通过, 未断, 未断裂, "
        "未破坏",
    }
)


def is_code(said: str) -> bool:
    """Whether a word is a mere sign, which stands for whatever its table wants."""
    return said in UNDECIDED or said.lstrip("-").isdecimal() or (len(said) < 2 and said.isascii())


def legend(header: str, known: Mapping[str, str]) -> dict[str, str]:
    """The codes that a header such as “Status (1 = failed, 0 = running)” explains."""
    text = unicodedata.normalize("NFKC", header[:200]).casefold()
    readings = (
        {m["code"]: known[said] for m in form.finditer(text) if (said := word(m["said"])) in known}
        for form in _LEGENDS
    )
    return max(readings, key=len)


def outcome_meanings(
    table: Table, kind: Outcomes, texts: Collection[str], blank: str | None = None
) -> dict[str, str | None]:
    """The meaning of each of the column's distinct `texts`. `blank` is that of an empty cell."""
    index, words = table.columns[kind.key], {word(text) for text in texts}
    header = table.layout.header(index)
    plain = {"c": "suspended", **kind.words}
    chosen = table.chosen_words(index, Vocabulary(kind.labels, lambda t: plain.get(word(t))))
    stated = legend(header, kind.words) | {w: m for w, m in chosen.items() if w in words}
    if table.options.one_means and not any(UNDECIDED.get(each) == 1 for each in chosen):
        stated = {each: m for each, m in stated.items() if each in chosen or each not in UNDECIDED}
        stated["1"] = table.options.one_means
    found = kind.guesses(words) | ({"": blank} if blank else {})
    if re.search("mode|模式", header, re.IGNORECASE) and "suspended" in found.values():
        found = {each: "failed" for each in words if len(each) > 1 and not is_code(each)} | found
    found |= _yes_and_no(table, kind, words, stated) | stated
    found |= _other_code(table, texts, found, stated)
    if doubtful := [text for text in texts if word(text) in UNDECIDED.keys() - found.keys()]:
        _ask_what_one_means(table, kind, words, doubtful[0])

    def guess(text: str) -> str | None:
        return found.get(word(text)) if word(text) in words else plain.get(word(text))

    for each in chosen.keys() & found.keys():  # a chosen meaning may be spelt as another cell is
        found[each] = plain.get(each, found[each])
    return table.meanings(kind.key, Vocabulary(kind.labels, guess))


def _yes_and_no(
    table: Table, kind: Outcomes, words: set[str], stated: Mapping[str, str]
) -> dict[str, str]:
    """One of 1, 0, yes and no settles the others. Beside a 2, the header does not settle the 1."""
    index = table.columns[kind.key]
    by_header = kind.one_means(table.layout.header(index))
    numbers = {each for each in words if each.lstrip("-").isdecimal()}
    if numbers - {"0", "1"}:
        return _both(by_header, words) if "0" in numbers and not numbers & stated.keys() else {}
    said = ((UNDECIDED[w], m) for w, m in stated.items() if w in UNDECIDED and m in _OPPOSITE)
    one = next((m if is_one else _OPPOSITE[m] for is_one, m in said), by_header)
    if by_header not in (None, one) and words & UNDECIDED.keys():
        table.warn(
            Message(
                "As you chose, 0 and 1 were read as the opposite of what the header “{name}” says.",
                name=table.layout.title(index),
            )
        )
    return _both(one, words)


def _both(one: str | None, words: set[str]) -> dict[str, str]:
    return {w: one if UNDECIDED[w] else _OPPOSITE[one] for w in words & set(UNDECIDED) if one}


def _other_code(
    table: Table, texts: Collection[str], found: Mapping[str, str], stated: Mapping[str, str]
) -> dict[str, str]:
    """Of two codes, one that is stated to be failed leaves suspended for the other."""
    spelt = {word(text): text for text in texts}
    unknown, given = spelt.keys() - found.keys(), spelt.keys() & stated.keys()
    if len(spelt) != 2 or len(unknown) != 1 or not given or not all(map(is_code, spelt)):
        return {}
    (code,), (other,) = unknown, given
    if not code or stated[other] not in _OPPOSITE:
        return {}
    meaning = _OPPOSITE[stated[other]]
    message = Message(
        "The only other code, “{code}”, was read as “{meaning}”.",
        code=excerpt(spelt[code]),
        meaning=STATUSES.labels[meaning],
    )
    table.warn(message)
    return {code: meaning}


def _ask_what_one_means(table: Table, kind: Outcomes, words: set[str], text: str) -> None:
    """The meaning of either word settles this too."""
    if words <= UNDECIDED.keys():
        message = Message(
            "Here 1 (or yes) could mean “{failed}” or “{suspended}”.",
            failed=kind.labels["failed"],
            suspended=kind.labels["suspended"],
        )
        row = next(row for row in table.rows if table.text(row, kind.key) == text)
        table.refuse(table.placed(ChoiceNeededError(message, "one_means"), row, kind.key))
