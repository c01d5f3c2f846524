"""The columns of a worksheet, as AIAG-VDA, AIAG, MIL-STD-1629A and GJB/Z 1391 forms head them."""

from reliability_gui.files.tables.schema import Column, Content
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
AFTER_GROUP = Message("After action")

# The headers of the columns that name units, from the top of a machine down. Where a sheet has
# several, the lowest is the unit and the others give its place.
UNIT_HEADERS = (
    "system|system name|machine|系统|系统名称|整机|初始约定层次",
    "equipment|equipment name|asset|product|process item|process|设备|设备名称|产品|过程项",
    "subsystem|subsystem name|system subsystem|子系统|子系统名称|分系统|约定层次",
    "assembly|module|总成|模块",
    "subassembly|组件|部件|部件名称|组件名称",
    "产品或功能标志|unit|item|item name|name|item function|item functional identification"
    "|nomenclature|element|focus element|process step|process function|process step function"
    "|operation|step|maintainable item|名称|产品名称|单元|单元名称|项目|项目名称|项目功能"
    "|产品或功能标识|关注要素|过程步骤|工序|工序名称|过程功能|过程功能要求|分析对象",
    "component|component name|component function|item component|零部件|零部件名称|元器件|元件"
    "|部位|故障部位",
    "part|part name|subcomponent|零件|零件名称",
)
# Under these headers a sheet numbers its rows or modes as often as its units.
DOUBTFUL_CODES = "id|item no|item number|item id|identification number|ref|编号|项目编号"
# These headers name a rating only above cells that are ratings.
DOUBTFUL_RATINGS = "probability|prob|frequency|freq|P|F|L|概率|频率|发生概率|发生频率"
# These name a severity class only above Roman numerals.
DOUBTFUL_CLASSES = "criticality|class|category|危害度|危害等级|等级"

_STRUCTURE, _FAILURE = Message("Structure"), Message("Failure analysis")
_RATINGS, _CRITICALITY, _OTHER = Message("Ratings"), Message("Criticality"), Message("Other")

# By group: the key, the label and the other headers of each column.
_COLUMNS: dict[Message, tuple[tuple[str, Message, str], ...]] = {
    _STRUCTURE: (
        (
            "unit_code",
            Message("Unit code"),
            "代码|code|item code|component code|component id|part no|part number|tag|equipment tag"
            f"|编码|代号|产品代码|单元代码|单元编号|产品编号|零件号|零件编号|图号|{DOUBTFUL_CODES}",
        ),
        ("unit_name", Message("Unit name"), "|".join(UNIT_HEADERS)),
        (
            "parent",
            Message("Unit above"),
            "上级单元|parent item|parent unit|next higher assembly|上一较高级别|上一高层次|上级"
            "|所属系统|所属部件",
        ),
    ),
    _FAILURE: (
        ("function", Message("Function"), "功能|functions|requirement|requirements|要求|功能要求"),
        (
            "phase",
            Message("Mission phase"),
            "任务阶段与工作方式|mission phase operational mode|operational mode|operating mode"
            "|mode of operation|任务阶段|工作方式",
        ),
        (
            "mode",
            Message("Failure mode"),
            "故障模式|failure modes|failure modes and causes|failure mode description|失效模式"
            "|模式|故障模式名称|失效模式描述|故障模式描述|失效形式|故障形式",
        ),
        (
            "cause",
            Message("Cause"),
            "故障原因|causes|failure cause|failure causes|root cause|root causes|cause mechanism"
            "|causes mechanisms|failure mechanism|原因|起因|失效原因|失效起因|故障起因"
            "|失效起因机理|失效原因机理|失效机理|故障机理",
        ),
        (
            "local_effect",
            Message("Local effect"),
            "局部影响|local|local effects|local failure effect|局部|自身影响|对自身的影响",
        ),
        (
            "next_effect",
            Message("Next effect"),
            "高一层次影响|next|next higher level|next higher effect|next higher level effect"
            "|next level|next level effect|高一层次|上一级影响|上一层次影响|对上一级的影响|上一级",
        ),
        (
            "end_effect",
            Message("End effect"),
            "最终影响|end|end effects|final effect|system effect|global effect|effect|effects"
            "|failure effect|failure effects|consequence|consequences|impact|最终|故障影响"
            "|失效影响|失效后果|故障后果|失效效应|影响|后果",
        ),
        (
            "detection_method",
            Message("Detection method"),
            "故障检测方法|failure detection method|controls detection|detection controls"
            "|detection control|detection measure|controls|control|检测方法|探测方法|探测措施"
            "|探测控制|探测控制措施|设计控制探测|过程控制探测|控制探测"
            "|control method|控制|控制措施|过程控制|设计控制",
        ),
        (
            "compensation",
            Message("Compensation"),
            "使用补偿措施|compensating provisions|controls prevention|prevention controls"
            "|prevention|prevention control|preventive controls|safeguards|safety mechanism"
            "|补偿措施|预防措施|预防|预防控制|预防控制措施|设计控制预防|过程控制预防|控制预防",
        ),
        (
            "action",
            Message("Corrective action"),
            "设计改进措施|action|actions|recommended action|recommended actions|recommendation"
            "|actions recommended|corrective actions|preventive action|prevention action"
            "|detection action|mitigation|proposed control|改进措施|建议措施|建议的措施|推荐措施"
            "|纠正措施|措施|对策",
        ),
    ),
    _RATINGS: (
        (
            "severity",
            Message("Severity"),
            "严重度|S|sev|ESR|严重度等级|严重性|严重程度|严酷度评分|影响严重度",
        ),
        (
            "occurrence",
            Message("Occurrence"),
            "发生度|O|occ|occur|occurence|occurance|occurrance|likelihood|OPR|频度|频度数|发生频度"
            f"|发生率|{DOUBTFUL_RATINGS}",
        ),
        (
            "detection",
            Message("Detection D"),
            "探测度|detection|D|det|detec|detect|detectability|DDR|probability of detection"
            "|likelihood of detection|检测度|探测|检测难度|可探测度|可检测度|难检度"
            "|ease of detection|检出度|不易探测度",
        ),
        (
            "rpn",
            Message("RPN"),
            "风险优先数|risk priority number|SxOxD|SOD|risk score|risk number|risk|风险顺序数"
            "|风险系数|风险值|风险度",
        ),
        ("action_priority", Message("Action priority"), "措施优先级|AP|行动优先级"),
    ),
    _CRITICALITY: (
        (
            "severity_class",
            Message("Severity class"),
            "严酷度类别|severity classification|severity category|严酷度|严酷度等级"
            f"|{DOUBTFUL_CLASSES}",
        ),
        (
            "probability_level",
            Message("Probability level"),
            "故障模式概率等级|failure probability|概率等级|故障概率等级|发生概率等级",
        ),
        (
            "ratio",
            Message("Mode ratio α"),
            "故障模式频数比|α|αj|alpha|mode ratio|failure mode ratio|频数比|模式频数比",
        ),
        (
            "effect_probability",
            Message("Effect probability β"),
            "故障影响概率|β|βj|beta|failure effect probability|影响概率",
        ),
        ("rate", Message("Failure rate λp"), "故障率|λp|λ|failure rate|失效率"),
        ("hours", Message("Run time t"), "工作时间|t|run time|operating time|mission time"),
        ("pieces", Message("Pieces"), "数量|quantity"),
        (
            "cm",
            Message("Mode criticality Cm"),
            "故障模式危害度|Cmj|mode criticality|failure mode criticality|failure mode crit"
            "|模式危害度",
        ),
        ("cr", Message("Item criticality Cr"), "产品危害度|item criticality|item crit"),
    ),
    _OTHER: (
        ("remarks", Message("Remarks"), "备注|remark|notes|comments"),
        (
            "kept",
            Message("Add to the remarks"),
            "责任人|status|responsible|responsibility|responsible persons name|owner|target date"
            "|target completion date|responsibility target completion date|completion date"
            "|action taken|actions taken|special characteristics|责任人姓名|负责人|状态|措施状态"
            "|目标完成日期|完成日期|采取的措施|特殊特性",
        ),
        (
            "row_number",
            Message("Row number"),
            "序号|no|issue|mode id|failure mode id|FM id|FMEA id|FMEA no|FMEA编号|故障模式编号"
            "|识别号|模式编号",
        ),
    ),
}
AFTER_LABELS = {
    "severity": Message("Severity after"),
    "occurrence": Message("Occurrence after"),
    "detection": Message("Detection after"),
    "rpn": Message("RPN after"),
    "action_priority": Message("Action priority after"),
}
_NUMBERS = ("severity", "occurrence", "detection", "ratio", "effect_probability")
_REPEATING = ("parent", "kept", "row_number", *TEXTS)


def worksheet_columns() -> tuple[Column, ...]:
    """They are made when needed, since the labels in the user's language are headers too."""
    columns = []
    for group, members in _COLUMNS.items():
        for key, label, aliases in members:
            content: Content = "number" if key in _NUMBERS else "text"
            names = (*aliases.split("|"), label.source, str(label))
            columns.append(
                Column(key, label, names, content, key == "mode", group, key in _REPEATING)
            )
        for key, label in AFTER_LABELS.items() if group is _RATINGS else ():
            content = "number" if key in _NUMBERS else "text"
            columns.append(
                Column(
                    f"{key}_after", label, (label.source, str(label)), content, group=AFTER_GROUP
                )
            )
    return tuple(columns)
