"""The wording of a worksheet's headers: numbers, asides, two languages, before and after."""

import re
import unicodedata
from collections.abc import Iterator

from reliability_gui.files.fmeca.columns import AFTER_GROUP, UNIT_HEADERS
from reliability_gui.files.tables.schema import squeezed

_LONGEST = 300
_NUMBERING = re.compile(r"(?:^|(?<=\s))(?:\d{1,2}[.、)](?!\d)|\(\d{1,2}\))\s*")
_ASIDE = re.compile(r"[(\[【][^()\[\]【】]*[)\]】]")
_FILLERS = re.compile(
    r"\b(?:potential|possible|of (?:the )?failure|current|existing|design|process|[dp]?fmea"
    r"|rating|ranking|rank|score|index|value)\b|潜在的?|可能的?|现行|现有|当前的?|评分|分值|值$"
    r"|\d+\s*(?:-|~|–|to)\s*\d+"
)
_AFTER = re.compile(
    r"\b(?:(?:after|post)(?:[ -](?:the )?(?:actions?|mitigation|improvement|controls?))?"
    r"|revised|new|residual|target|action results?|results?|resulting|optimi[sz]ation|optimi[sz]ed"
    r"|improved|mitigated|future|final|expected|re-?(?:rat|assess|evaluat)\w+)\b"
    r"|(?:采取|实施)?(?:改进|改善|措施|优化|整改|对策|纠正|实施)(?:实施|执行)?(?:后的?|结果)"
    r"|优化|目标|残余|剩余|重新评[估价分]|再评[估价]|^新的?"
)
_BEFORE = re.compile(
    r"\b(?:(?:before|pre)(?:[ -](?:the )?(?:actions?|mitigation|improvement|controls?))?"
    r"|initial|current|present|existing|original|baseline|inherent|risk analysis)\b"
    r"|(?:改进|改善|措施|优化|整改|对策)前的?|初始|当前|现状|现行|风险分析"
)
# The AIAG-VDA form explains each column after its name. "" is a column that is not read.
_OPENINGS = tuple(
    (re.compile(pattern), key)
    for pattern, key in (
        (r"focus element function|function of (the )?(process step|focus)", "function"),
        (r"(关注要素|过程步骤)(层次)?的?功能", "function"),
        (r"next (higher|lower) level function|function of (the )?(process|work|system)", ""),
        (r"([上下]一较?[高低](级别|层次)|过程项|(过程)?工作要素)的?功能", ""),
        (r"process item\b|(上一较?高(级别|层次)|过程项)[^的]*$", "parent"),
        (r"process step\b|focus element\b|(关注要素|过程步骤)[^的]*$", "unit_name"),
        (r"next lower level|(process )?work element|(下一较?低|(过程)?工作要素)[^的]*$", "kept"),
    )
)
_RANKS = {squeezed(name): n for n, names in enumerate(UNIT_HEADERS) for name in names.split("|")}
_USUAL_RANK = _RANKS["unit"]


def tidy(header: str) -> str:
    """The header in lower case and on one line, without the “2.” that numbers it."""
    text = unicodedata.normalize("NFKC", header[:_LONGEST])
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", text).casefold()
    return " ".join(_NUMBERING.sub("", text).split())


def bare(text: str) -> str:
    return " ".join(_ASIDE.sub(" ", text).split())


def spellings(text: str) -> Iterator[str]:
    """The names that a tidy header may stand for, squeezed, from the fullest down."""
    yield squeezed(text)
    yield squeezed(bare(text))
    yield squeezed(_FILLERS.sub(" ", bare(text)))
    yield squeezed(re.sub(r"\b([sod]|rpn)\.?[012]\b", r"\1", bare(text)))


def languages(text: str) -> list[str]:
    """The English and the Chinese of a header that has both."""
    chinese = "".join(re.findall("[一-鿿]+", bare(text)))
    english = " ".join(re.sub("[一-鿿]+", " ", bare(text)).split())
    return [english, chinese] if english and chinese else []


def subject(text: str) -> str:
    """What a long header is about: “severity” in “Severity (S) of FE”, 频度 in 失效起因的频度."""
    return re.split(r" (?:of|to|on|for|with) ", bare(text))[0].rpartition("的")[2]


def by_opening(text: str) -> str | None:
    return next((key for pattern, key in _OPENINGS if pattern.match(bare(text))), None)


def is_after(text: str) -> bool:
    """Whether a tidy header or group says that its ratings are those after the action."""
    return bool(_AFTER.search(text)) or tidy(str(AFTER_GROUP)) in text


def is_before(text: str) -> bool:
    return bool(_BEFORE.search(text))


def timeless(text: str) -> str:
    """A tidy header without its words for before and after."""
    return _BEFORE.sub(" ", _AFTER.sub(" ", text))


def unit_rank(header: str) -> int:
    """How low in a machine the units of a column are by its header. The system is 0."""
    text = tidy(header)
    last = text.rpartition(" / ")[2]
    names = (name for each in (text, last, *languages(last)) for name in spellings(each))
    return next((_RANKS[name] for name in names if name in _RANKS), _USUAL_RANK)


def is_among(header: str, names: str) -> bool:
    """Whether a column's own heading, below any group, is one of these names."""
    known = set(map(squeezed, names.split("|")))
    return not known.isdisjoint(spellings(tidy(header).rpartition(" / ")[2]))
