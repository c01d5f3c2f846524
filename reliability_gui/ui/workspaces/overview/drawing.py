"""Painting the hierarchy: cards, the lines between them, and the arrows of each chain."""

from collections.abc import Collection
from dataclasses import dataclass
from html import escape
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from reliability_gui.engine.allocation.result import Allocation
from reliability_gui.engine.systems.structure import members
from reliability_gui.engine.systems.verdict import Verdict
from reliability_gui.model.messages import excerpt, tr
from reliability_gui.model.numbers import NO_VALUE, format_number
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Unit
from reliability_gui.reports.views.standing import explanation, standing_of, with_bound
from reliability_gui.ui.workspaces.overview import cards
from reliability_gui.ui.workspaces.overview.cards import Ink
from reliability_gui.ui.workspaces.overview.layout import ACROSS, BESIDE, HEIGHT, Card, Layout

_SMALLEST_TEXT_ZOOM = 0.3
_HANDLE_REACH = 9
_LEGEND_HEIGHT = 60


@dataclass(frozen=True)
class MachineDrawing:
    tree: Tree
    layout: Layout
    allocation: Allocation | None
    verdict: Verdict | None
    selection: Collection[int]

    @property
    def size(self) -> QSizeF:
        return QSizeF(self.layout.width, self.layout.height + _LEGEND_HEIGHT)

    def card_at(self, point: QPointF) -> Card | None:
        found = self.layout.within(point.x(), point.y(), point.x(), point.y())
        return found[0] if found else None

    def handle_at(self, point: QPointF) -> Card | None:
        """The card whose fold button is at the point."""
        for card in self._near(QRectF(point, point)):
            gap = point - QPointF(*card.outlet)
            if card.unit.children and max(abs(gap.x()), abs(gap.y())) <= _HANDLE_REACH:
                return card
        return None

    def tooltip(self, point: QPointF) -> str:
        if card := self.handle_at(point):
            return tr("Unfold (Space)") if card.folded else tr("Fold (Space)")
        if card := self.card_at(point):
            title, *lines = map(escape, self.description(card.unit))
            return "<br>".join([f"<b>{title}</b>", *lines])
        return ""

    def description(self, unit: Unit) -> list[str]:
        """All that a card stands for, a fact a line."""
        lines = [excerpt(unit.title, 200), str(unit.level.label)]
        if unit.kind:
            lines.append(str(unit.kind.label))
        if (hours := self.tree.run_times[unit.id]) is not None:
            lines.append(tr("Runs {hours} h", hours=format_number(hours)))
        if unit.quantity > 1:
            lines.append(tr("{count} copies", count=format_number(unit.quantity)))
        if needs := self._needs(unit):
            lines.append(needs)
        lines.append(tr("Allocated to one copy: {value}", value=self._value(unit)))
        return lines + (explanation(self.verdict, unit.id) if self.verdict else [])

    def paint(self, painter: QPainter, area: QRectF, for_export: bool) -> None:
        ink = Ink()
        detailed = for_export or painter.transform().m11() >= _SMALLEST_TEXT_ZOOM
        top, bottom = area.top() - 2 * HEIGHT, area.bottom() + 2 * HEIGHT
        for parent, children in self.layout.branches:
            if parent.y <= bottom and children[-1].y >= top:
                _paint_branch(painter, ink, parent, children, (top, bottom))
        for parent, actions in self.layout.chains:
            if top <= parent.y <= bottom:
                _paint_chain(painter, ink, parent, actions)
        selected = set() if for_export else set(self.selection)
        for card in self._near(area):
            cards.paint_frame(painter, ink, card, card.unit.id in selected)
            if detailed:
                cards.paint_text(painter, ink, card, self._value(card.unit), self._hours(card.unit))
                if verdict := self.verdict:
                    unit_id = card.unit.id
                    standing, value = standing_of(verdict, unit_id), with_bound(verdict, unit_id)
                    cards.paint_finding(painter, ink, card, standing, value)
                if card.folded or (card.unit.children and not for_export):
                    cards.paint_handle(painter, ink, card)
        if detailed and len(self.tree) > 1:
            cards.paint_legend(painter, ink, self.layout.height)

    def _near(self, area: QRectF) -> list[Card]:
        around = area.adjusted(-_HANDLE_REACH, -_HANDLE_REACH, _HANDLE_REACH, _HANDLE_REACH)
        return self.layout.within(around.left(), around.top(), around.right(), around.bottom())

    def _value(self, unit: Unit) -> str:
        return NO_VALUE if self.allocation is None else self.allocation.units[unit.id].text

    def _hours(self, unit: Unit) -> str:
        facts = [self._needs(unit), f"×{format_number(unit.quantity)}" if unit.quantity > 1 else ""]
        if (hours := self.tree.run_times[unit.id]) is not None:
            facts.append(tr("{hours} h", hours=format_number(hours)))
        return " · ".join(filter(None, facts))

    @staticmethod
    def _needs(unit: Unit) -> str:
        if unit.network and unit.children:
            return tr("Network")
        if unit.needs is None or not unit.children:
            return ""
        needs, count = format_number(unit.needs), format_number(members(unit))
        return tr("Needs {needs} of {count}", needs=needs, count=count)


def _line_pen(colour: QColor) -> QPen:
    return QPen(colour, 1.2, Qt.PenStyle.SolidLine, Qt.PenCapStyle.SquareCap)


def _paint_branch(
    painter: QPainter, ink: Ink, parent: Card, children: list[Card], sight: tuple[float, float]
) -> None:
    (x, y), (top, bottom) = parent.outlet, sight
    trunk = x + ACROSS * 0.6 if parent.unit.level in BESIDE else x
    lines = [QLineF(x, y, trunk, y)] if trunk != x else []
    lines.append(QLineF(trunk, max(y, top), trunk, min(children[-1].middle, bottom)))
    lines += [QLineF(trunk, c.middle, c.x, c.middle) for c in children if top <= c.y <= bottom]
    painter.setPen(_line_pen(ink.line))
    painter.drawLines(lines)


def _paint_chain(painter: QPainter, ink: Ink, parent: Card, actions: list[Card]) -> None:
    """A band holds the chain, so that it reads as the inside of its sub-motion."""
    first, last, y = actions[0], actions[-1], parent.middle
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(ink.band)
    band = QRectF(first.x, first.y, last.right - first.x, first.height)
    painter.drawRoundedRect(band.adjusted(-4, -4, 4, 4), 8, 8)
    painter.setPen(_line_pen(ink.line))
    painter.drawLine(QLineF(parent.right, y, first.x, y))
    for source, driven in pairwise(actions):
        cards.paint_arrow(painter, ink.flow, QPointF(source.right + 2, y), driven.x - 2)
