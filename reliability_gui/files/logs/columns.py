"""The columns that a log can have, and the headers that suggest them."""

from reliability_gui.files.tables.schema import Column, Content
from reliability_gui.model.messages import Message

_WHEN, _WHERE = Message("When it happened"), Message("Machine and part")
_WORK, _AMOUNTS, _KEPT = Message("The order"), Message("Hours and cost"), Message("Kept as text")
# Each of these may be a date and a clock time in two columns.
MOMENTS = ("date", "started", "finished", "restored")


def _column(
    key: str,
    label: Message,
    group: Message,
    aliases: str,
    content: Content = "text",
    repeats: bool = False,
) -> Column:
    return Column(key, label, tuple(aliases.split("|")), content, group=group, repeats=repeats)


COLUMNS = (
    _column(
        "date",
        Message("Date and time"),
        _WHEN,
        "日期|date and time|date time|timestamp|time|work date|order date|failure date|fault date|"
        "failure time|breakdown date|event date|repair date|maintenance date|service date|reported|"
        "date reported|report date|request date|created|start date|start time|malfunction start|"
        "维修日期|故障日期|工单日期|发生日期|发现日期|报修日期|更换日期|故障时间|发生时间|"
        "故障发生时间|报修时间|开始时间|日期时间|时间",
        repeats=True,
    ),
    _column(
        "started",
        Message("Repair started"),
        _WHEN,
        "维修开始时间|repair start|repair started|work started|date started|actual start|"
        "开始维修时间",
        repeats=True,
    ),
    _column(
        "finished",
        Message("Repair finished"),
        _WHEN,
        "完成时间|repair end|repair finished|completed|date completed|completion date|end date|"
        "end time|actual finish|完成日期|结束时间|维修结束时间|修复日期",
        repeats=True,
    ),
    _column(
        "restored",
        Message("Back in service"),
        _WHEN,
        "恢复时间|back in service|downtime end|malfunction end|恢复生产时间|停机结束时间",
        repeats=True,
    ),
    _column(
        "asset",
        Message("Asset"),
        _WHERE,
        "设备编号|functional location|产品编号|整机编号|asset id|asset no|asset number|assetnum|"
        "machine|machine id|machine no|equipment|equipment id|equipment no|serial number|serial no|"
        "serial|tag|vehicle|设备|设备号|设备编码|资产|资产编号|机床|机床编号|机台|机台号|出厂编号|"
        "序列号|设备位号|车号",
        repeats=True,
    ),
    _column(
        "asset_type",
        Message("Kind of machine"),
        _WHERE,
        "设备名称|kind of machine|machine name|machine type|equipment name|equipment type|"
        "asset name|asset type|model|设备类型|设备型号|机床型号|机床名称|机型|型号",
    ),
    _column(
        "assembly",
        Message("Assembly around the part"),
        _WHERE,
        "故障部位|assembly around the part|subsystem|system|major system|subassembly|subunit|"
        "module|子系统|系统|故障系统|所属系统|所属部件|总成|部位|维修部位|故障模块",
        repeats=True,
    ),
    _column(
        "unit",
        Message("Unit"),
        _WHERE,
        "部件|comp|part|part name|component|component name|item|unit name|unit code|failed part|"
        "failed component|failed item|part replaced|parts replaced|replaced part|object part|"
        "maintainable item|单元|部件名称|零件|零件名称|零部件|零部件名称|故障部件|故障零件|故障件|"
        "故障零部件|损坏部件|损坏零件|更换部件|更换零件|更换备件|更换配件|备件名称|配件名称",
    ),
    _column(
        "part_number",
        Message("Part number"),
        _WHERE,
        "物料编码|part no|part code|part id|component id|material number|物料号|零件号|零件编号|"
        "部件编号|部件编码|备件编码|图号",
    ),
    _column("position", Message("Position"), _WHERE, "位置|pos|piece|slot|安装位置|位号|位置号"),
    _column(
        "kind",
        Message("Kind of work"),
        _WORK,
        "维修类型|kind of work|work type|type of work|order type|work order type|wo type|pm type|"
        "job type|maintenance type|maint type|event type|activity type|service type|repair type|"
        "type|work|activity|action|event|工单类型|工作类型|作业类型|维修类别|维修方式|维修性质|"
        "检修类型|维护类型|类型|类别",
    ),
    _column(
        "status",
        Message("Order status"),
        _WORK,
        "工单状态|order status|work order status|wo status|system status|user status|state|"
        "cancelled|canceled|状态|单据状态|处理状态|维修状态|是否取消|是否作废",
        repeats=True,
    ),
    _column(
        "number",
        Message("Order number"),
        _WORK,
        "工单号|order|order number|order no|order id|work order|work order number|work order no|"
        "work order id|wo|wo no|wo number|wo id|wonum|notification|ticket|ticket id|job no|工单|"
        "工单编号|单号|维修单号|报修单号|故障单号|故障编号|记录编号|序号",
    ),
    _column(
        "meter",
        Message("Meter reading"),
        _AMOUNTS,
        "表读数|累计工作时间|meter reading|hour meter|running hours|operating hours|machine hours|"
        "engine hours|读数|计时器读数|小时表|小时表读数|运行小时|运行小时数|累计运行时间|"
        "累计运行小时|运行时间",
        "hours",
    ),
    _column(
        "downtime",
        Message("Downtime"),
        _AMOUNTS,
        "停机时间|停机起止时间|停机时段|downtime time|downtime duration|total downtime|"
        "breakdown duration|outage|duration|duration time|停机时长|停机小时|停机|停台时间|停线时间|"
        "故障时长|故障停机时间",
        "calendar",
    ),
    _column(
        "repair_time",
        Message("Repair time"),
        _AMOUNTS,
        "修复时间|维修起止时间|time to repair|repair duration|repair|ttr|维修时间|维修时长|"
        "修复时长|修理时间|维修用时|维修耗时|处理时长",
        "calendar",
    ),
    _column(
        "cost",
        Message("Cost"),
        _AMOUNTS,
        "费用|total cost|repair cost|maintenance cost|actual cost|维修费用|总费用|成本|维修成本|"
        "金额",
        "money",
    ),
    _column(
        "symptom",
        Message("Symptom"),
        _KEPT,
        "故障现象|故障|problem|problem code|fault|failure|failure mode|failure type|fault type|"
        "failure code|fault code|damage|issue|现象|故障模式|故障类型|故障类别|故障代码|问题类型",
        repeats=True,
    ),
    _column(
        "cause",
        Message("Cause"),
        _KEPT,
        "故障原因|root cause|failure cause|cause of failure|cause code|reason|原因|原因分析|"
        "失效原因",
        repeats=True,
    ),
    _column(
        "description",
        Message("Description"),
        _KEPT,
        "描述|parts used|short text|long text|text|summary|title|details|work description|"
        "problem description|fault description|failure description|work done|action taken|remedy|"
        "notes|note|comments|comment|remarks|故障描述|问题描述|维修内容|工作内容|故障内容|处理措施|"
        "处理方法|维修措施|处理过程|说明|备注",
        repeats=True,
    ),
)
