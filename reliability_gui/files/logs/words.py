"""What a log's kinds of work and order statuses mean. Only a whole phrase is ever recognised."""

import re

from reliability_gui.model.messages import Message
from reliability_gui.model.work_orders import Work, name_key

DONE, OPEN, CANCELLED = "done", "open", "cancelled"
STATUSES = {
    DONE: Message("Done"),
    OPEN: Message("Not yet done"),
    CANCELLED: Message("Cancelled"),
}

_UNPLANNED = "unplanned|unscheduled|非计划性?|计划外|未计划|突发"
_PLANNED = (
    "planned|scheduled|preventa?t?ive|periodic|routine|计划性?|预防性?|定期|到期|日常|例行|常规"
)
_FAILED = (
    "failures?|failed|breakdowns?|broken|faults?|corrective|emergency|reactive|"
    f"{_UNPLANNED}|故障|失效|损坏|抢修|事后|紧急|应急|纠正性?"
)
_MENDED = "maintenance|repairs?|work|order|stop|维修|修理|检修|维护|工单|停机|处理"
_REPLACED = "replacement|replaced?|renewal|exchange|changeout|change|swap|overhaul|更换|换件|大修"
_HARMLESS = (
    "inspection|inspect|check|cleaning|lubrication|greasing|oiling|calibration|(?:meter)?reading|"
    "检查|点检|巡检|清洁|清洗|润滑|加油|校准|抄表|保养"
)
_KINDS = {
    Work.FAILURE: f"(?:[ce]m)?(?:{_FAILED})+(?:{_MENDED}|{_REPLACED})*(?:[ce]m)?|[ce]m",
    Work.PLANNED: f"(?:{_PLANNED})+(?:{_REPLACED})",
    Work.INSTALLATION: "install(?:ation|ed)?|commission(?:ing|ed)|start(?:up)?|in(?:to)?service|"
    "安装(?:调试)?|投产|投运|投用|启用|投入使用",
    Work.MINIMAL: "(?:minimal|temporary)(?:repair|fix)|最小维?修|临时修[复理]|故障(?:调整|复位)",
    Work.IGNORE: f"(?:{_PLANNED})*(?:{_HARMLESS})+|cancell?ed|已?取消|已?作废",
}
# These are kinds of work beyond doubt, but do not say whether a part was renewed, or why.
_UNCLEAR = re.compile(rf"pd?m\d*|(?:{_PLANNED}|predictive)?(?:{_MENDED}|{_REPLACED})?|[小中]修")
_OTHER_STOPS = re.compile(
    rf"(?:{_PLANNED})(?:{_MENDED}|保养)|pm|changeover|setup|toolchange|(?:lunch|meal)(?:break)?|"
    "no(?:material|operator|orders?)|materialshortage|换[模型刀线产]|[待缺]料|调机|用餐|保养"
)
_STATUSES = {
    CANCELLED: "can|canc|cncl|cancel|cancell?ed|void(?:ed)?|rejected|deleted|duplicate|"
    "withdrawn|dlfl|已?(?:取消|作废|撤销|撤回|驳回|删除)|无效|误报|重复",
    DONE: "closed?|clsd|comp|completed?|done|finished|resolved|fixed|repaired|teco|"
    "已?(?:完成|完工|关闭|结束|修复|解决|验收|结案|归档)|已(?:处理|维修)|(?:维修|处理)完[成毕]|"
    "待验收",
    OPEN: "(?:re)?open(?:ed)?|notstarted|new|pending|inprogress|inprg|inprog|onhold|wappr|appr|"
    "wmatl|wsch|approved|assigned|scheduled|planned|waiting|overdue|crtd|rel|"
    "新建|已派工|待(?:处理|维修|派工|料|审核)|"
    "未(?:完成|处理|开始)|(?:处理|维修|进行|执行)中",
}
_SEPARATORS = re.compile(r"[\s_\-–—()\[\]/.:、]+")


def _phrase(text: str) -> str:
    return _SEPARATORS.sub("", name_key(text[:80]))


def guess_work(kind: str) -> Work | None:
    """None for “replacement” or “PM”, which do not say why or whether, and for “oil leak”."""
    phrase = _phrase(kind)
    return next((work for work, whole in _KINDS.items() if re.fullmatch(whole, phrase)), None)


def is_kind_of_work(text: str) -> bool:
    phrase = _phrase(text)
    return bool(phrase and (guess_work(text) or _UNCLEAR.fullmatch(phrase)))


def is_other_stop(text: str) -> bool:
    """Whether it is a reason for standing still that is no failure, as downtime logs have."""
    return bool(_OTHER_STOPS.fullmatch(_phrase(text)))


def guess_status(text: str) -> str | None:
    """Also reads a string of codes such as “TECO CNF PRT”, in which the gravest counts."""
    is_codes = re.fullmatch(r"[A-Z]{3,4}(?: +[A-Z]{3,4})+", text) and "NOT" not in text
    phrases = text.split() if is_codes else [text]
    for status, whole in _STATUSES.items():
        if any(re.fullmatch(whole, _phrase(phrase)) for phrase in phrases):
            return status
    return None if text else DONE
