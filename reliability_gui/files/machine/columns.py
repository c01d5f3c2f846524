"""The columns of a machine table: their headers, and the spelling of those that are fields."""

from reliability_gui.files.machine import spellings as spelt
from reliability_gui.files.machine.spellings import Spelling
from reliability_gui.files.tables.schema import Column, Content
from reliability_gui.model.messages import Message

_IDENTITY = Message("Names and numbers")
_STRUCTURE = Message("Structure")
_LIVES = Message("Lives")
_REPAIRS = Message("Repair and cost")
_PLAN = Message("Maintenance plan")
_SPARES = Message("Spares")
_ALLOCATION = Message("Allocation")

SPELLINGS: dict[str, Spelling] = {}  # of the fields of `Unit`, and "parent"


def _other(key: str, label: Message, headers: str, content: Content = "text") -> Column:
    """`headers` are those besides the key and the label, with the usual Chinese one first."""
    return Column(key, label, tuple(headers.split(", ")), content, repeats=key in ("notes", "tier"))


def _field(key: str, label: Message, spelling: Spelling, headers: str) -> Column:
    SPELLINGS[key] = spelling
    return _other(key, label, headers, spelling.content)


GROUPS: dict[Message, tuple[Column, ...]] = {
    _IDENTITY: (
        _field(
            "code",
            Message("Code"),
            spelt.CODE,
            "编号, 编码, 代号, 代码, unit code, id, node id, block id, tag, tag no, tag number, "
            "lcn, functional location, functional location id, functional loc, floc, location, "
            "location code, asset, asset id, asset no, asset number, assetnum, equipment id, "
            "equipment no, equipment number, kks, 功能位置, 位置编码, 设备编号, 设备编码, "
            "单元编号, 单元编码, 节点编号, 节点编码, 位号",
        ),
        _field(
            "name",
            Message("Name"),
            spelt.TEXT,
            "名称, 单元名称, unit name, part name, item name, component name, material name, "
            "title, designation, nomenclature, block, block name, equipment name, asset name, "
            "benennung, bezeichnung, 零件名称, 物料名称, 子件名称, 子项名称, 子项物料名称, "
            "零部件名称, 品名, 设备名称, 产品名称, 存货名称, 元器件名称, 名称及规格, 名称规格, "
            "名稱, 节点名称",
        ),
        _field(
            "part_number",
            Message("Part number"),
            spelt.CODE,
            "物料编码, part no, part num, part id, part code, pn, item code, material, "
            "material no, material number, material code, component number, component no, "
            "article, article no, article number, drawing no, drawing number, dwg no, sku, "
            "stock code, child, child part, child item, child part number, sachnummer, "
            "teilenummer, 物料编号, 物料代码, 物料号, 料号, 图号, 件号, 零件号, 零件编号, "
            "零件代号, 零件图号, 零件编码, 存货编码, 品号, 子件编码, 子件编号, 子件代码, "
            "子件料号, 子项物料编码, 子项物料代码, 備件編號, 备件编号",
        ),
        _field(
            "notes", Message("Notes"), spelt.TEXT, "备注, note, comment, comments, remark, remarks"
        ),
    ),
    _STRUCTURE: (
        _field(
            "parent",
            Message("Parent"),
            spelt.CODE,
            "上级, 上级编号, 上级编码, 父级, parent code, parent id, parent no, parent number, "
            "parent part, parent part number, parent part no, parent pn, parent item, parent tag, "
            "parent assembly, parent asset, parent location, next higher assembly, nha, "
            "superior functional location, 父件, 父件编码, 父件编号, 父件代码, 父件料号, 父项, "
            "父项编码, 父项物料编码, 父项物料代码, 父级编码, 父级编号, 父节点, 父编码, 母件编码, "
            "上级代号, 上级图号, 上级设备, 上级部件, 所属装配, 所属装配号",
        ),
        _other(
            "parent_name",
            Message("Parent's name"),
            "父件名称, parent description, 上级名称, 父项名称, 父项物料名称, 父级名称, 母件名称",
        ),
        _field(
            "level",
            Message("Level"),
            spelt.LEVEL,
            "层级, 层次, 级别, lvl, lev, depth, bom level, level no, level number, ind, indent, "
            "indenture, indenture level, indent level, explosion level, hierarchy level, stufe, "
            "ebene, 层, 层号, 阶层, 阶次, 级次, 层数, BOM层级, BOM层次, 展开层, 层级号, 層級",
        ),
        _other(
            "position",
            Message("Item number"),
            "序号, item no, item number, no, nr, pos, position, line, line no, index, seq, wbs, "
            "outline, outline number, find, find no, find number, sl no, sr no, s no, 项次, 项号, "
            "行号, 项目号, 层级编号, 层级编码, 层次号, 层次码, 结构号, 序號",
        ),
        _other("tier", Message("Names of one level"), "分级名称"),
        _field(
            "quantity",
            Message("Quantity"),
            spelt.NUMBER,
            "数量, qty, quantity per, qty per, qty per assembly, quantity per assembly, "
            "qty per parent, qpa, qty per assy, unit qty, bom qty, component quantity, no off, "
            "pcs, pieces, count, menge, anzahl, 用量, 单位用量, 单件用量, 单台用量, 单机用量, "
            "标准用量, 基本用量, 单台数量, 单机数量, 装配数量, 装机数量, 子件数量, 件数, 个数, "
            "數量, installed, installed qty, qty installed, quantity installed, comp qty, "
            "total qty, total quantity, ext qty, extended qty, extended quantity, 总数量, 总数, "
            "总用量, 数量总计, 数量合计, 数量单件, 用量分子, 每台数量, 安装数量, 零件数量",
        ),
        _other(
            "base_quantity",
            Message("Base quantity"),
            "用量分母, base qty, 底数, 母件底数, 基础数量, 基本数量",
            "number",
        ),
        _other(
            "group_quantity",
            Message("Quantity of the assembly"),
            "部件数量, assembly qty, assembly quantity, assembly multiplier, assy qty, 总成数量, "
            "组件数量, 套数",
            "number",
        ),
        _other(
            "measure",
            Message("Unit of measure"),
            "计量单位, unit, units, uom, um, unit of measurement, base unit, 单位, 基本单位, "
            "子件单位",
        ),
        _field("kind", Message("Kind of action"), spelt.KIND, "动作类型, action kind"),
        _field(
            "run_time",
            Message("Run time"),
            spelt.HOURS,
            "运行时间, 工作时间, running time, operating time, mission time, 任务时间",
        ),
        _other(
            "duty",
            Message("Duty cycle"),
            "工作时间比, duty, duty ratio, duty factor, 占空比, 运行比, 运行时间比, 工作比, "
            "占空因子",
            "number",
        ),
        _field(
            "needs",
            Message("Needs"),
            spelt.NUMBER,
            "所需数量, min required, minimum required, required to operate, 最少工作数, "
            "最少工作数量",
        ),
        _other("redundancy", Message("Redundancy"), "冗余方式, voting, 冗余, 冗余配置, 表决方式"),
        _other(
            "spare_pieces",
            Message("Pieces on standby"),
            "其中备用, standby qty, standby units, 备用台数",
            "number",
        ),
        _field(
            "standby", Message("Standby"), spelt.YES_OR_NO, "冷备用, 冷储备, 备用, cold standby"
        ),
        _field("network", Message("Network"), spelt.TEXT, "网络连接, 网络, wiring"),
    ),
    _LIVES: (
        _other(
            "mtbf",
            Message("MTBF"),
            "平均故障间隔时间, mttf, mean life, mean time between failures, mean time to failure, "
            "predicted mtbf, 平均无故障时间, 平均无故障工作时间, 平均故障间隔, 平均寿命, "
            "平均失效前时间",
            "number",
        ),
        _other(
            "failure_rate",
            Message("Failure rate"),
            "失效率, 故障率, λ, λp, lambda, fr, fit, fits, fit rate, fpmh, afr, failures, "
            "annual failure rate, unit failure rate, hazard rate, 工作失效率, 单件失效率, "
            "年故障率, 年失效率",
            "number",
        ),
        _other(
            "total_rate",
            Message("Failure rate of all pieces"),
            "总失效率, total failure rate, total fit, total fits, total fpmh, nλ, nλp, 总故障率, "
            "合计失效率",
            "number",
        ),
        _other("life_unit", Message("Unit of the life or rate"), "寿命单位, rate unit, mtbf unit"),
        _other(
            "shape",
            Message("Weibull shape"),
            "威布尔形状参数, β, beta, shape parameter, weibull beta, weibull slope, 形状",
            "number",
        ),
        _other(
            "scale",
            Message("Weibull scale"),
            "尺度参数, η, eta, scale parameter, weibull eta, characteristic life, char life, θ, "
            "theta, α, alpha, 特征寿命, 威布尔尺度参数, 尺度",
            "number",
        ),
        _other(
            "threshold",
            Message("Weibull threshold"),
            "位置参数, γ, location parameter, failure free time, minimum life, 最小寿命",
            "number",
        ),
        _other(
            "family",
            Message("Kind of distribution"),
            "分布类型, distribution, distribution type, dist, failure distribution, life model, "
            "分布",
        ),
        _field("reliability", Message("Fixed reliability"), spelt.RELIABILITY, "可靠度, R, 可靠性"),
        _field(
            "life",
            Message("Life"),
            spelt.LIFE,
            "寿命分布, 寿命, life distribution, lifetime, design life, service life, "
            "expected life, 设计寿命, 使用寿命",
        ),
        _field(
            "characteristics",
            Message("Characteristics"),
            spelt.CHARACTERISTICS,
            "性能特征, 性能参数",
        ),
        _field(
            "replacement_life",
            Message("Replacement life"),
            spelt.LIFE,
            "更换件寿命分布, 更换件寿命",
        ),
        _field("ages", Message("Ages today"), spelt.AGES, "当前役龄"),
        _field("population", Message("Population"), spelt.STEPS, "数量变化"),
    ),
    _REPAIRS: (
        _field(
            "price",
            Message("Price"),
            spelt.PRICE,
            "单价, unit price, unit cost, cost each, price each, standard cost, 价格, 采购单价, "
            "含税单价, 参考单价, 参考价格, 單價",
        ),
        _field(
            "repair",
            Message("Repair time"),
            spelt.DURATION,
            "修复时间, mttr, mean time to repair, 平均修复时间, 平均维修时间, 维修时间",
        ),
        _field("failure_cost", Message("Failure cost"), spelt.MONEY, "故障费用"),
        _field("repair_effect", Message("Repair effect"), spelt.EFFECT, "维修效果, 修复效果"),
        _field("age_kept", Message("Age kept"), spelt.SHARE, "役龄保留系数, kijima q"),
    ),
    _PLAN: (
        _field(
            "planned_repair",
            Message("Planned repair"),
            spelt.DURATION,
            "计划维修时间, planned repair time",
        ),
        _field("replace_at", Message("Replace at"), spelt.HOURS, "更换周期"),
        _field("planned_cost", Message("Planned cost"), spelt.MONEY, "计划费用"),
        _field(
            "replace_every",
            Message("Replace every"),
            spelt.CALENDAR_HOURS,
            "定期更换间隔, 成批更换间隔",
        ),
        _field(
            "opportunity_age", Message("Opportunity age"), spelt.HOURS, "机会更换役龄, 机会维修役龄"
        ),
        _field(
            "inspect_every",
            Message("Inspect every"),
            spelt.CALENDAR_HOURS,
            "检查间隔, 检查周期, inspection interval",
        ),
        _field(
            "warning_time", Message("Warning time"), spelt.HOURS, "预警时间, P-F间隔, P-F interval"
        ),
        _field(
            "detection",
            Message("Detection chance"),
            spelt.SHARE,
            "检出概率, 检出率, chance of detection",
        ),
        _field("inspection_cost", Message("Inspection cost"), spelt.MONEY, "检查费用"),
    ),
    _SPARES: (
        _field("stock", Message("Stock"), spelt.NUMBER, "备件库存, 库存, spares in stock"),
        _field("reorder_point", Message("Reorder point"), spelt.NUMBER, "订货点, 再订货点"),
        _field(
            "lead_time",
            Message("Lead time"),
            spelt.CALENDAR_DURATION,
            "供货周期, 采购提前期, 交货期",
        ),
    ),
    _ALLOCATION: (
        _field("allocation_shape", Message("Allocation shape"), spelt.NUMBER, "形状参数"),
        _field("allocation_family", Message("Allocation family"), spelt.FAMILY, "分配分布"),
        _field("allocation_spread", Message("Allocation spread"), spelt.SPREAD, "离散参数"),
        _field("allocation_method", Message("Allocation method"), spelt.METHOD, "分配方法"),
        _field("locked_reliability", Message("Locked reliability"), spelt.SHARE, "锁定可靠度"),
        _field("locked_mtbf", Message("Locked MTBF"), spelt.HOURS, "锁定MTBF"),
        _field("present_reliability", Message("Present reliability"), spelt.SHARE, "现有可靠度"),
        _field("present_rate", Message("Present failure rate"), spelt.RATE, "现有失效率"),
        _field("score_complexity", Message("Complexity score"), spelt.NUMBER, "复杂度评分"),
        _field("score_novelty", Message("State of the art score"), spelt.NUMBER, "技术水平评分"),
        _field("score_time", Message("Operating time score"), spelt.NUMBER, "工作时间评分"),
        _field("score_environment", Message("Environment score"), spelt.NUMBER, "环境条件评分"),
        _field("factor_scores", Message("Other scores"), spelt.FACTOR_SCORES, "其他评分"),
        _field("modules", Message("Modules"), spelt.NUMBER, "模块数"),
        _field("importance", Message("AGREE importance"), spelt.SHARE, "重要度系数"),
        _field("feasibility", Message("Feasibility"), spelt.SHARE, "可行度"),
        _field("ceiling", Message("Reliability ceiling"), spelt.SHARE, "可靠度上限"),
        _field("cost_scale", Message("Cost scale"), spelt.MONEY, "费用系数"),
    ),
}
