"""A sheet's ratings, classes and levels on the project's scales, whichever way its own run."""

from functools import partial

from reliability_gui.files.fmeca.headers import is_among
from reliability_gui.files.fmeca.legends import SUBJECTS, Legend
from reliability_gui.files.fmeca.marks import GRADES, grade, grade_in, is_void, rating_in
from reliability_gui.files.fmeca.products import is_product
from reliability_gui.files.fmeca.schema import WorksheetSchema, rekey
from reliability_gui.files.tables.doubts import Question, Vocabulary
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.schema import is_numeric
from reliability_gui.files.tables.table import Table
from reliability_gui.model.fmeca import RATINGS, SCALES
from reliability_gui.model.messages import Message, excerpt, join_list, join_sentences
from reliability_gui.model.project import Project

USUAL, REVERSED = "usual", "reversed"
_BLANK = "blank"
_SHORT = 5  # the top of the usual short scale
_HARMLESS = ("no effect", "no impact", "无影响", "没有影响")
_DEADLY = ("death", "fatality", "loss of life", "死亡", "机毁人亡")

_TITLES = {
    "severity": Message("Severity scale"),
    "occurrence": Message("Occurrence scale"),
    "detection": Message("Detection scale"),
    "severity_class": Message("Severity classes"),
    "probability_level": Message("Probability levels"),
}


class Scales:
    """Making one asks what must be asked. `values` then has each column's texts as they count."""

    def __init__(self, table: Table, project: Project, remarks: list[int]) -> None:
        self._table, self._project = table, project
        self._legend = Legend()
        self._stated: list[Message] = []
        self.written: dict[str, dict[str, int | None]] = {}  # the ratings as the sheet has them
        self.values: dict[str, dict[str, int | str | None]] = {}
        self._settle_severity()
        self._name_proven_columns()
        self._read_legend(remarks)
        for key in RATINGS:
            if key in table:
                self.written[key] = self._ratings(key)
        self._convert_ratings()
        for key in GRADES:
            if key in table:
                self._read_grades(key)
        if self._stated:
            table.warn(Message("{text}", text=join_sentences(*self._stated)))

    def _settle_severity(self) -> None:
        """Numbers up to 4 are scores, of which 4 is the worst, or classes, of which 1 is."""
        table = self._table
        keys = [key for key in ("severity", "severity_class") if key in table]
        if len(keys) != 1 or (index := table.columns[keys[0]]) in table.layout.chosen:
            return
        marks = [rating_in(text) for text in set(table.texts(keys[0])) if not is_void(text)]
        if not marks or not all(mark and mark.step <= 4 for mark in marks):
            return
        factors = [index, *(table.columns[key] for key in SCALES[1:] if key in table)]
        if "rpn" in table and is_product(table.sample(), factors, table.columns["rpn"]):
            answer = "score"
        elif not is_among(table.layout.header(index), "严酷度|严酷度等级") and (
            keys[0] == "severity_class"
            or len(factors) == len(SCALES)
            or {"ratio", "effect_probability", "probability_level"}.isdisjoint(table.columns)
        ):
            return
        elif len(factors) == len(SCALES):
            answer = "score"
        else:
            text = Message(
                "The severities are numbers up to 4. They could be scores, of which 1 is the "
                "mildest, or classes, of which 1 is the worst."
            )
            choices = {"score": Message("Scores"), "class": Message("Classes I to IV")}
            question = Question("severity-numbers", Message("Severities 1 to 4"), text, choices)
            answer = table.ask(question, table.layout.header_row, keys[0]) or ""
        if answer:
            rekey(table, index, "severity" if answer == "score" else "severity_class")

    def _name_proven_columns(self) -> None:
        table, schema = self._table, self._table.schema
        assert isinstance(schema, WorksheetSchema)
        proven = {
            key: index
            for key, index in table.columns.items()
            if key in RATINGS and index not in table.layout.chosen
            if not schema.rating_named(table.layout.header(index))
        }
        for key, index in proven.items():
            table.use(key, index)
        if len(proven) > 1:
            message = Message(
                "The RPN shows that {names} are ratings, but not which is which. They were taken "
                "in the order severity, occurrence, detection. Check that.",
                names=join_list(f"“{table.layout.title(index)}”" for index in proven.values()),
            )
            table.warn(message, first=True)

    def _read_legend(self, remarks: list[int]) -> None:
        table, legend = self._table, self._legend
        around = (*range(1, table.layout.header_row), *remarks)
        legend.read(" ".join(map(cell_text, table.grid.rows[row - 1])) for row in around)
        for index in table.unused:  # a legend may stand beside the table
            texts = (table.layout.header(index), *(table.shown(r, index) for r in table.rows[:40]))
            legend.read(text for text in texts if "=" in text)
        for key, subject in SUBJECTS.items():
            if key not in table:
                continue
            legend.read([table.layout.header(table.columns[key])], subject)
            for text in dict.fromkeys(table.texts(key)):
                mark = grade_in(text, key) if key in GRADES else rating_in(text)
                if mark and mark.note:
                    legend.add(key, mark.step, mark.note, text)

    def _ratings(self, key: str) -> dict[str, int | None]:
        """The rating in each of a column's texts. Words can be given one in the preview."""
        table, top = self._table, self._project.fmeca.top(key)
        texts = table.texts(key)

        def guess(text: str) -> str | None:
            mark = rating_in(text)
            if is_void(text) or (mark and mark.step == 0 and key not in SCALES):
                return _BLANK  # a form's formulas show 0 until an action is rated
            return str(mark.step) if mark and 1 <= mark.step <= top else None

        found = {text: guess(text) for text in dict.fromkeys(texts)}
        wrong = {text for text, meaning in found.items() if meaning is None}
        if any(not (rating_in(text) or is_numeric(text)) for text in wrong):
            steps = {str(step): Message("{text}", text=step) for step in range(1, top + 1)}
            found = table.meanings(key, Vocabulary(steps | {_BLANK: Message("Not rated")}, guess))
            wrong = set()
        for row, text in zip(table.rows, texts, strict=True) if wrong else ():
            if text in wrong:
                message = Message(
                    "A rating is a whole number from 1 to {top}, not {value}.",
                    top=top,
                    value=excerpt(text),
                )
                table.refuse(table.error(message, row, key))
        return {text: int(m) if m and m != _BLANK else None for text, m in found.items()}

    def _convert_ratings(self) -> None:
        highest = {
            scale: max(filter(None, steps), default=0)
            for scale in SCALES
            if (steps := [s for k in _both(scale) for s in self.written.get(k, {}).values()])
        }
        highest = {scale: step for scale, step in highest.items() if step}
        is_short = max(highest.values(), default=0) <= _SHORT
        tops, reverse = {}, {}
        for scale, step in highest.items():
            own, stated = self._project.fmeca.top(scale), self._legend.top(scale) or 0
            likely = min(own, _SHORT) if is_short else own
            tops[scale] = stated if stated >= step else likely
            reverse[scale] = self._is_reversed(scale, (str(stated or own), "1"))
            if reverse[scale] and stated < step:
                tops[scale] = self._ask_top(scale, step)
        stretch = self._is_stretched(tops)
        for key, written in self.written.items():
            self.values[key] = dict(written)
            if (scale := key.removesuffix("_after")) not in tops:
                continue
            top, own = tops[scale], self._project.fmeca.top(scale)
            for text, rating in written.items():
                if rating and reverse[scale] and rating_in(text):
                    rating = top + 1 - rating
                if rating and stretch and top < own:
                    rating = min(own, int(1.5 + (rating - 1) * (own - 1) / (top - 1)))
                self.values[key][text] = rating

    def _ask_top(self, scale: str, highest: int) -> int:
        own = self._project.fmeca.top(scale)
        text = Message(
            "To reverse a scale, its highest step must be known, and the sheet does not state it."
        )
        title = Message("{scale}: highest step", scale=_TITLES[scale])
        choices = {str(step): str(step) for step in range(max(2, highest), own + 1)}
        default = str(own) if highest == own else None
        question = Question(f"{scale}-top", title, text, choices, default=default)
        return int(self._table.ask(question) or own)

    def _is_stretched(self, tops: dict[str, int]) -> bool:
        """Whether the ratings of a scale that is shorter than the project's are spread over it."""
        study = self._project.fmeca
        if not (short := [scale for scale, top in tops.items() if top < study.top(scale)]):
            return False
        top, own = tops[short[0]], study.top(short[0])
        stated = [scale for scale in short if self._legend.top(scale)]
        if stated:
            text = Message(
                "The sheet rates from 1 to {top}, and the project from 1 to {own}.",
                top=top,
                own=own,
            )
        else:
            text = Message(
                "No rating is above {top}, but the project's scales run to {own}.", top=top, own=own
            )
        modes = (mode for unit in self._project.tree for mode in unit.modes)
        mixes = any((getattr(m, scale) or 0) > tops[scale] for m in modes for scale in stated)
        choices = {
            "keep": Message("Keep the numbers"),
            "stretch": Message("Spread 1–{top} over 1–{own}", top=top, own=own),
        }
        default = None if mixes else "keep"
        question = Question("short-scale", Message("Shorter scale"), text, choices, default=default)
        answer = self._table.ask(question)
        if answer == "stretch":
            self._table.warn(Message("{doubt} The ratings were spread over that.", doubt=text))
        elif answer:
            self._table.warn(Message("{doubt} The numbers were kept as they are.", doubt=text))
        return answer == "stretch"

    def _read_grades(self, key: str) -> None:
        table, members = self._table, GRADES[key]
        texts = set(table.texts(key))
        has_marks = any(grade_in(text, key) for text in texts)
        reverse = has_marks and self._is_reversed(key, (members[0].value, members[-1].value))
        labels = {member.value: member.label for member in members} | {_BLANK: Message("Not rated")}
        found = table.meanings(key, Vocabulary(labels, partial(_grade, key, reverse)))
        self.values[key] = {text: None if m == _BLANK else m for text, m in found.items()}

    def _is_reversed(self, key: str, ends: tuple[str, str]) -> bool:
        """States the direction. `ends` are the worst mark as the project has it, and the best."""
        title, (usual, other) = _TITLES[key], (_worst(key, mark) for mark in ends)
        default: str | None = USUAL
        text = Message(
            "In the project, {usual}. Choose the other end if the sheet's scale runs the other "
            "way, and it is reversed.",
            usual=usual,
        )
        clue = self._legend.against(key)
        if quote := clue.text if clue else self._effect_against(key):
            # A legend proves the order of four or five marks. Reversed ratings change every RPN.
            default = REVERSED if key in GRADES and self._legend.has_both_ends(key) else None
            text = Message(
                "The sheet has “{text}”, so its scale seems to run the other way. In the project, "
                "{usual}.",
                text=excerpt(quote),
                usual=usual,
            )
        name = f"{key.replace('_', '-')}-scale"
        question = Question(name, title, text, {USUAL: usual, REVERSED: other}, default=default)
        answer = self._table.ask(question, None, key)
        if answer == REVERSED:
            message = Message(
                "{scale}: in the sheet {other}, so it was reversed, and now {usual}.",
                scale=title,
                other=other,
                usual=usual,
            )
            self._table.warn(message, first=True)
        elif answer:
            self._stated.append(Message("{scale}: {usual}.", scale=title, usual=usual))
        return answer == REVERSED

    def _effect_against(self, key: str) -> str | None:
        """A harmless effect with the worst severity, or a deadly one with the mildest."""
        table = self._table
        if SUBJECTS[key] != "severity" or key not in table or self._legend.has_both_ends(key):
            return None
        pairs = dict.fromkeys(zip(table.texts(key), table.texts("end_effect"), strict=True))
        legend = Legend()
        for text, effect in pairs:
            mark = grade_in(text, key) if key in GRADES else rating_in(text)
            words = effect.casefold().strip(" .。")
            if mark and (words in _HARMLESS or any(word in words for word in _DEADLY)):
                end = "no effect" if words in _HARMLESS else "fatal"
                legend.add(key, mark.step, end, join_list((effect, text)))
        clue = legend.against(key)
        return clue.text if clue else None


def _worst(key: str, mark: str) -> Message:
    return {
        "severity": Message("{mark} is the most severe", mark=mark),
        "occurrence": Message("{mark} is the most frequent", mark=mark),
        "detection": Message("{mark} is the hardest to detect", mark=mark),
    }[SUBJECTS[key]]


def _both(scale: str) -> tuple[str, str]:
    return scale, f"{scale}_after"


def _grade(key: str, reverse: bool, text: str) -> str | None:
    return _BLANK if is_void(text) else grade(text, key, reverse)
