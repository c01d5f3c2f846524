"""The columns of an FMECA worksheet, as AIAG, MIL-STD-1629A and GJB/Z 1391 forms head them."""

import re
import unicodedata
from itertools import product

from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.schema import Column, Content, squeezed
from reliability_gui.files.tables.stacked import Heading, Rows, StackedSchema
from reliability_gui.model.fmeca import SCALES, ProbabilityLevel, SeverityClass
from reliability_gui.model.messages import Message

TEXTS = (
    "name",
    "function",
    "phase",
    "cause",
    "local_effect",
    "next_effect",
    "end_effect",
    "detection_method",
    "compensation",
    "action",
    "remarks",
)
UNNAMED = "–"  # a mode without a name; a blank cell continues the mode above

_SAMPLE_ROWS = 200
_NUMBER = re.compile(r"[+-]?[\d.,]+")
_ASIDE = re.compile(r"\([^()]*\)")
_FILLERS = re.compile(r"\b(?:potential|of (?:the )?failure|current|design|process)\b|潜在的?|现行")
_AFTER = (
    "after|after action|revised|new|residual|action results|改进后|措施后|措施结果|优化后|整改后"
)
_BEFORE = "before|before action|initial|改进前|措施前|初始"

# The key, the label, the content and the other headers of each column.
_COLUMNS: tuple[tuple[str, Message, Content, str], ...] = (
    (
        "unit_code",
        Message("Unit code"),
        "text",
        "代码|code|item code|item no|item number|part no|part number|identification number|id"
        "|编码|编号|代号|产品代码|单元代码|单元编号|产品编号",
    ),
    (
        "unit_name",
        Message("Unit name"),
        "text",
        "产品或功能标志|unit|item|item name|name|component|part|part name|item function"
        "|item functional identification|nomenclature|focus element|名称|产品名称|单元|单元名称"
        "|产品|项目|项目功能|部件|零件|零部件|部件名称|零件名称|零部件名称|产品或功能标识",
    ),
    ("function", Message("Function"), "text", "功能|requirement|requirements|要求"),
    (
        "phase",
        Message("Mission phase"),
        "text",
        "任务阶段与工作方式|mission phase operational mode|任务阶段|工作方式",
    ),
    (
        "mode",
        Message("Failure mode"),
        "text",
        "故障模式|failure modes|failure modes and causes|失效模式|故障模式名称",
    ),
    (
        "cause",
        Message("Cause"),
        "text",
        "故障原因|causes|failure cause|failure causes|cause mechanism|causes mechanisms|原因"
        "|失效原因|失效起因|失效起因机理|失效原因机理",
    ),
    (
        "local_effect",
        Message("Local effect"),
        "text",
        "局部影响|local|local effects|局部|自身影响|对自身的影响",
    ),
    (
        "next_effect",
        Message("Next effect"),
        "text",
        "高一层次影响|next|next higher level|next higher effect|next higher level effect"
        "|next level|next level effect|高一层次|上一级影响|上一层次影响|对上一级的影响|上一级",
    ),
    (
        "end_effect",
        Message("End effect"),
        "text",
        "最终影响|end|end effects|final effect|system effect|effect|effects|failure effect"
        "|failure effects|最终|故障影响|失效影响|失效后果|故障后果",
    ),
    (
        "detection_method",
        Message("Detection method"),
        "text",
        "故障检测方法|failure detection method|controls detection|detection controls"
        "|detection control|controls|检测方法|探测方法|探测措施|探测控制|设计控制探测|控制探测",
    ),
    (
        "compensation",
        Message("Compensation"),
        "text",
        "使用补偿措施|compensating provisions|controls prevention|prevention controls|prevention"
        "|prevention control|补偿措施|预防措施|预防|预防控制|设计控制预防|控制预防",
    ),
    (
        "action",
        Message("Corrective action"),
        "text",
        "设计改进措施|action|actions|recommended action|recommended actions"
        "|改进措施|建议措施|建议的措施|纠正措施",
    ),
    ("remarks", Message("Remarks"), "text", "备注|remark|notes|comments"),
    ("severity", Message("Severity"), "number", "严重度|S|sev|ESR|严重度等级|严酷度评分"),
    (
        "occurrence",
        Message("Occurrence"),
        "number",
        "发生度|O|occ|occur|OPR|频度|频度数|发生概率|发生频度",
    ),
    (
        "detection",
        Message("Detection D"),
        "number",
        "探测度|detection|D|det|detec|DDR|检测度|探测|检测难度",
    ),
    ("rpn", Message("RPN"), "text", "风险优先数|risk priority number|风险顺序数"),
    (
        "severity_class",
        Message("Severity class"),
        "text",
        "严酷度类别|severity classification|severity category|严酷度|严酷度等级",
    ),
    (
        "probability_level",
        Message("Probability level"),
        "text",
        "故障模式概率等级|failure probability|概率等级|故障概率等级|发生概率等级",
    ),
    (
        "ratio",
        Message("Mode ratio α"),
        "number",
        "故障模式频数比|α|αj|alpha|mode ratio|failure mode ratio|频数比|模式频数比",
    ),
    (
        "effect_probability",
        Message("Effect probability β"),
        "number",
        "故障影响概率|β|βj|beta|failure effect probability|影响概率",
    ),
    ("rate", Message("Failure rate λp"), "text", "故障率|λp|λ|failure rate|失效率"),
    ("hours", Message("Run time t"), "text", "工作时间|t|run time|operating time"),
    ("pieces", Message("Pieces"), "text", "数量|quantity"),
    (
        "cm",
        Message("Mode criticality Cm"),
        "text",
        "故障模式危害度|Cmj|mode criticality|failure mode criticality|failure mode crit|模式危害度",
    ),
    ("cr", Message("Item criticality Cr"), "text", "产品危害度|item criticality|item crit"),
    ("row_number", Message("Row number"), "text", "序号|no"),
)
_AFTER_LABELS = {
    "severity": Message("Severity after"),
    "occurrence": Message("Occurrence after"),
    "detection": Message("Detection after"),
    "rpn": Message("RPN after"),
}
AFTER_GROUP = Message("After action")

_CLASS_WORDS = (
    "I|1|catastrophic|灾难|灾难的|灾难性|灾难性的|一",
    "II|2|critical|致命|致命的|致命性|二",
    "III|3|marginal|moderate|中等|中等的|临界|临界的|三",
    "IV|4|minor|negligible|轻度|轻度的|轻微|轻微的|四",
)
_LEVEL_WORDS = (
    "A|frequent|经常|经常发生",
    "B|reasonablyprobable|probable|有时|有时发生",
    "C|occasional|偶然|偶然发生",
    "D|remote|很少|很少发生",
    "E|extremelyunlikely|unlikely|improbable|极少|极少发生",
)
_ORDINAL = re.compile("^(?:category|class|level|cat|第)|[类级]")


def _spellings(members: list[str], words: tuple[str, ...]) -> dict[str, str]:
    """Each word, and each after a mark: ``II``, ``critical`` and ``II Critical``."""
    found: dict[str, str] = {}
    for member, line in zip(members, words, strict=True):
        names = line.casefold().split("|")
        marks = [name for name in names if len(name) < 4 and name.isascii()]
        pairs = [(mark, name) for mark, name in product(marks, names) if name not in marks]
        joined = [text for mark, name in pairs for text in (mark + name, name + mark)]
        found |= dict.fromkeys([*names, *joined], member)
    return found


_CLASSES = _spellings(list(SeverityClass), _CLASS_WORDS)
_LEVELS = _spellings(list(ProbabilityLevel), _LEVEL_WORDS)


def severity_class(text: str) -> SeverityClass | None:
    """From Ⅱ, II类, 2, Critical or 致命的; None for anything else, such as I/II."""
    if re.search(r"[IV]\W+[IV]+\b", unicodedata.normalize("NFKC", text).upper()):
        return None
    found = _CLASSES.get(_ORDINAL.sub("", squeezed(text)))
    return SeverityClass(found) if found else None


def probability_level(text: str) -> ProbabilityLevel | None:
    found = _LEVELS.get(_ORDINAL.sub("", squeezed(text)))
    return ProbabilityLevel(found) if found else None


class WorksheetSchema(StackedSchema):
    def match(self, header: str) -> Column | None:
        """Also ``Potential Effect(s) of Failure``, ``严重度(S)`` and ``Failure mode ratio α``."""
        text = unicodedata.normalize("NFKC", header[:200]).casefold()
        plain = _FILLERS.sub(" ", " ".join(_ASIDE.sub(" ", text).split()))
        found = self.names.get(squeezed(text)) or self.names.get(squeezed(plain))
        return found or self._with_symbol(squeezed(plain))

    def _with_symbol(self, name: str) -> Column | None:
        """Two names of one column, side by side."""
        for cut in range(1, len(name)):
            if (column := self.names.get(name[:cut])) and column is self.names.get(name[cut:]):
                return column
        return None

    def key_of(self, heading: Heading) -> str | None:
        key = super().key_of(heading)
        words = (*_AFTER.split("|"), str(AFTER_GROUP))
        marked = "".join(map(squeezed, (*heading[:-1], *_ASIDE.findall("".join(heading[-1:])))))
        if key in _AFTER_LABELS and any(squeezed(word) in marked for word in words):
            return f"{key}_after"
        return key

    def settle(self, found: dict[int, str], headings: list[Heading], data: Rows) -> dict[int, str]:
        """Tells ratings from words by the cells. A rating that comes again is that after."""
        settled: dict[int, str] = {}
        for index, key in found.items():
            cells = (cell_text(row[index]) for row in data[:_SAMPLE_ROWS] if index < len(row))
            key = _by_content(key, [c for c in cells if c.casefold() not in PLACEHOLDERS])
            if key in settled.values() and key in _AFTER_LABELS:
                key = f"{key}_after"
            rival = next((other for other, held in settled.items() if held == key), None)
            if rival is None:
                settled[index] = key
            elif self.is_main_name(headings[index][-1]) > self.is_main_name(headings[rival][-1]):
                settled[index] = settled.pop(rival)
        return settled


def _by_content(key: str, cells: list[str]) -> str:
    numbers = [cell for cell in cells if _NUMBER.fullmatch(unicodedata.normalize("NFKC", cell))]
    if key in SCALES and 2 * len(numbers) < len(cells):
        return {
            "severity": "severity_class",
            "occurrence": "probability_level",
            "detection": "detection_method",
        }[key]
    if 2 * len(numbers) > len(cells):
        if key == "severity_class" and len({*numbers} & {"5", "6", "7", "8", "9", "10"}) > 1:
            return "severity"
        if key == "probability_level" and all(map(str.isdigit, numbers)):
            return "occurrence"
    return key


def worksheet_schema() -> WorksheetSchema:
    """Made when it is needed, since the labels in the user's language are headers too."""
    columns = []
    for key, label, content, aliases in _COLUMNS:
        names = (*aliases.split("|"), str(label))
        if key not in _AFTER_LABELS:
            columns.append(Column(key, label, names, content, required=key == "mode"))
            continue
        after = _AFTER_LABELS[key]
        columns.append(Column(key, label, (*names, *_marked((key, *names), _BEFORE)), content))
        later = (str(after), *_marked((key, *names), _AFTER))
        columns.append(Column(f"{key}_after", after, later, content))
    return WorksheetSchema(tuple(columns))


def _marked(names: tuple[str, ...], marks: str) -> list[str]:
    pairs = product(names, marks.split("|"))
    return [text for name, mark in pairs for text in (name + mark, mark + name)]
