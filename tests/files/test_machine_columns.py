import pytest

from reliability_gui.files.machine import units_from_text
from reliability_gui.model.distributions import Fixed
from reliability_gui.model.maintenance import RepairEffect
from reliability_gui.model.messages import InputError


def read(header, cell):
    units, warnings = units_from_text(f"code\tparent\tlevel\t{header}\nP\t\tpart\t{cell}\n")
    assert not any("understood" in str(warning) for warning in warnings)
    return units[0]


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("冷备用", "是", "standby", True),
        ("Standby", "TRUE", "standby", True),
        ("standby", "0", "standby", False),
        ("维修效果", "最小维修", "repair_effect", RepairEffect.MINIMAL),
        ("维修效果", "不完全维修Ⅱ", "repair_effect", RepairEffect.KIJIMA_2),
        ("Repair effect", "Kijima I", "repair_effect", RepairEffect.KIJIMA_1),
        ("检出概率", "85%", "detection", 0.85),
        ("Detection (%)", "85", "detection", 0.85),
        ("Age kept", "0.4", "age_kept", 0.4),
        ("P-F interval (min)", "90", "warning_time", 1.5),
        ("供货周期", "336", "lead_time", Fixed(336)),
        ("lead time (days)", "14", "lead_time", Fixed(336)),
        ("备件库存", "0", "stock", 0),
    ],
)
def test_maintenance_is_read_as_people_write_it(header, cell, field, value):
    assert getattr(read(header, cell), field) == value


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("standby", "perhaps"),
        ("detection", "85"),
        ("detection (%)", "0.85"),
        ("stock", "1.5"),
        ("replace at (days)", "14"),
    ],
)
def test_a_doubtful_value_is_refused(header, cell):
    with pytest.raises(InputError):
        read(header, cell)
