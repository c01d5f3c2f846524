"""The distribution editor: a family, its labelled parameters, and a preview of the curve."""

import math
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QGridLayout, QWidget

from reliability_gui.model.distributions import FAMILIES, Distribution, Exponential
from reliability_gui.model.messages import InputError, Message, tr
from reliability_gui.model.numbers import exact, format_number, format_percent, parse_number
from reliability_gui.model.resemblance import resembling
from reliability_gui.reports.views.distributions import (
    PARAMETERS,
    parameter_title,
    parameter_unit,
)
from reliability_gui.ui.theme import theme
from reliability_gui.ui.widgets.basics import field_grid, label, tooltip
from reliability_gui.ui.widgets.fields import MIXED, ComboBox, Field, LineEdit

_MOST_PARAMETERS = 3


_SHAPE_OF_ANY = Message("The larger it is, the less the values scatter.")  # not only of a life


def _spelt(value: Distribution, name: str) -> str:
    """A rate that came from an MTBF has no end of digits, which would hide its exponent."""
    number = getattr(value, name)
    text = exact(number)
    return exact(float(f"{number:.6g}")) if name == "rate" and len(text) > 16 else text


class DistributionField(Field):
    """Reads as a `Distribution`. With a `blank` label, None can be chosen too."""

    wide = True
    labels_itself = True

    def __init__(
        self,
        key: str,
        title: str,
        tip: str,
        *,
        blank: str | None = None,
        preview: bool = True,
        unit: str | None = None,
    ) -> None:
        super().__init__(key, title, tip, QWidget(), tr("h") if unit is None else unit)
        self._value: Any = None
        self._is_time = unit is None
        self.family = ComboBox()
        self.family.setAccessibleName(title)
        if blank is not None:
            self.family.addItem(blank, "")
        for name, family in FAMILIES.items():
            self.family.addItem(str(family.label), name)
        self.family.activated.connect(self._family_chosen)
        self.widget.setFocusProxy(self.family)
        grid = self._grid = field_grid(self.widget)
        grid.addWidget(label(title), 0, 0)
        grid.addWidget(self.family, 0, 1)
        self._lines = [
            (label(role="muted"), LineEdit(numeric=True), label(role="muted"))
            for _ in range(_MOST_PARAMETERS)
        ]
        for line, widgets in enumerate(self._lines, 1):
            widgets[0].setIndent(10)
            widgets[1].committed.connect(self.edited)
            for place, widget in enumerate(widgets):
                grid.addWidget(widget, line, place)
        self.editors: dict[str, LineEdit] = {}
        self.preview = LifePreview(self.unit) if preview else None
        if self.preview:
            grid.addWidget(self.preview, _MOST_PARAMETERS + 1, 0, 1, 3)
        self.display(None)

    def grid(self) -> QGridLayout:
        return self._grid

    def read(self) -> Any:
        if self.family.currentIndex() < 0:
            return MIXED
        if not (name := self.family.currentData()):
            return None
        same = isinstance(self._value, Exponential) and name == self._value.family
        if same and self.editors["rate"].text() == _spelt(self._value, "rate"):
            return self._value  # with the digits that are not shown
        values = {}
        for parameter, editor in self.editors.items():
            if editor.text().strip():
                values[parameter] = parse_number(editor.text())
            elif parameter != "threshold":
                wanted = parameter_title(name, parameter)
                raise InputError(Message("Enter a value for “{name}”.", name=wanted))
        return FAMILIES[name](**values)

    def display(self, value: Any) -> None:
        self._value = value
        known = isinstance(value, Distribution)
        self.family.setPlaceholderText(tr("(mixed)") if value is MIXED else "")
        name = value.family if known else ""
        self.family.setCurrentIndex(-1 if value is MIXED else self.family.findData(name))
        self._lay_out(name, value if known else None)

    def _lay_out(self, family: str, value: Distribution | None) -> None:
        names = [name for owner, name in PARAMETERS if owner == family]
        self.editors = {}
        for number, (caption, editor, unit) in enumerate(self._lines):
            for widget in (caption, editor, unit):
                widget.setVisible(number < len(names))
            if number < len(names):
                name = names[number]
                title, tip, _ = PARAMETERS[family, name]
                if (family, name) == ("weibull", "shape") and not self._is_time:
                    tip = _SHAPE_OF_ANY
                caption.setText(str(title))
                unit.setText(parameter_unit(family, name, self.unit))
                editor.setAccessibleName(str(title))
                editor.setToolTip(tooltip(str(tip)))
                editor.display("" if value is None else _spelt(value, name))
                editor.setPlaceholderText("0" if name == "threshold" else "")
                self.editors[name] = editor
        if self.preview:
            self.preview.show_life(value)

    def _family_chosen(self) -> None:
        name, old = self.family.currentData(), self._value
        if name and isinstance(old, Distribution):
            self._lay_out(name, resembling(old, FAMILIES[name]))
        else:
            self._lay_out(name, None)  # no numbers are made up for a life that nobody gave
        first = next(iter(self.editors.values()), None)
        if first is not None and not first.text():
            first.setFocus()
        self.edited.emit()


class LifePreview(QWidget):
    """The density of a life, with its mean, B10, median and characteristic life."""

    def __init__(self, unit: str) -> None:
        super().__init__()
        self._unit = unit
        self._life: Distribution | None = None
        self.figures: list[tuple[str, str]] = []
        self.setFixedHeight(4 * self.fontMetrics().height() + 8)

    def show_life(self, distribution: Distribution | None) -> None:
        self.setVisible(distribution is not None)
        if distribution is None:
            return
        life = self._life = distribution.as_life()
        self.figures = [
            (name, f"{format_number(float(value))} {self._unit}".strip())
            for name, value in (
                (tr("Mean"), life.mean_value()),
                (tr("B10"), life.quantile(0.1)),
                (tr("Median"), life.quantile(0.5)),
                (tr("Char. life"), life.characteristic_life()),
            )
        ]
        tip = tr(
            "The curve is the density of failures over time. 10% have failed by the B10 life, "
            "half by the median, and 63.2% by the characteristic life."
        )
        if (negative := distribution.negative_share()) > 0.01:
            cut = tr(
                "{share} of this curve is below zero and is cut off.",
                share=format_percent(negative),
            )
            tip += "\n" + cut
        self.setToolTip(tooltip(tip))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics = self.fontMetrics()
        widest = max((metrics.horizontalAdvance(f"{n}  {v}") for n, v in self.figures), default=0)
        box = QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour("border"))
            painter.setBrush(theme.colour("base"))
            painter.drawRoundedRect(box, 4, 4)
            for line, (name, value) in enumerate(self.figures):
                top = 4 + line * metrics.height()
                place = QRectF(box.right() - widest - 6, top, widest, metrics.height())
                painter.setPen(theme.colour("muted"))
                painter.drawText(place, Qt.AlignmentFlag.AlignLeft, name)
                painter.setPen(theme.colour("text"))
                painter.drawText(place, Qt.AlignmentFlag.AlignRight, value)
            self._paint_density(painter, box.adjusted(6, 6, -widest - 16, -metrics.height() - 3))

    def _paint_density(self, painter: QPainter, box: QRectF) -> None:
        if self._life is None or not 0 < (end := 1.1 * float(self._life.quantile(0.99))) < math.inf:
            return
        # Shares per bin, unlike the density itself, are finite for every family.
        shares = np.diff(self._life.cdf(np.linspace(0, end, 61)))
        if not shares.max() > 0:
            return
        xs = np.linspace(box.left(), box.right(), len(shares))
        ys = box.bottom() - box.height() * shares / shares.max()
        curve = [QPointF(x, y) for x, y in zip(xs, ys, strict=True)]
        fill = theme.colour(0)
        fill.setAlpha(50)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(fill)
        painter.drawPolygon(QPolygonF([box.bottomLeft(), *curve, box.bottomRight()]))
        painter.setPen(QPen(theme.colour(0), 1.5))
        painter.drawPolyline(QPolygonF(curve))
        painter.setPen(theme.colour("muted"))
        below = QRectF(box.left(), box.bottom() + 1, box.width(), self.fontMetrics().height())
        painter.drawText(below, Qt.AlignmentFlag.AlignLeft, "0")
        painter.drawText(
            below, Qt.AlignmentFlag.AlignRight, f"{format_number(end, 2)} {self._unit}"
        )
