"""AISC Design Examples v16.0, C.1A to C.1C. Forces in kips and feet, drifts in inches."""

from pathlib import Path

import pytest
from small_frames import only

import sidesway

EXAMPLE = Path(__file__).parents[3] / "examples" / "aisc_c1.toml"
SOURCE = "AISC Design Example C.1"


@pytest.fixture
def frame():
    return sidesway.read_frame(EXAMPLE)


def _worse_column(result):
    return max((result.members[name] for name in ("left", "right")), key=lambda m: m.Mr)


def test_c1a_direct_analysis(frame, published):
    result = sidesway.check(frame, "direct")
    column, source = _worse_column(result), f"{SOURCE}A"
    published(source, "notional load", only(result).notional_load, 0.576, rel=0.01)
    published(source, "drift ratio", only(result).drift_ratio, 1.60, rel=0.04)
    published(source, "Pr", column.Pr, 72.6, rel=0.01)
    published(source, "Mr (kip-ft)", column.Mr, 127, rel=0.01)
    assert (column.K, column.tau_b, result.ok) == (1, 1, True)


@pytest.mark.parametrize(("way", "K"), [("story-stiffness", 3.45), ("story-buckling", 3.43)])
def test_c1b_effective_length(frame, published, way, K):
    frame.set_design(K=way)
    result = sidesway.check(frame, "effective-length")
    column, source = _worse_column(result), f"{SOURCE}B"
    published(source, f"K by {way}", column.K, K, rel=0.01)
    published(source, "drift ratio", only(result).drift_ratio, 1.41, rel=0.04)
    published(source, "Pr", column.Pr, 72.5, rel=0.01)
    published(source, "Mr (kip-ft)", column.Mr, 126, rel=0.01)
    assert result.permitted


def test_c1b_drifts(frame, published):
    frame.add_node_load("N", "B", Fx=0.576)
    frame.add_combination("sideways", {"N": 1})
    first = sidesway.analyze(frame, "first").combinations["sideways"].nodes["B"].ux
    published(f"{SOURCE}B", "first-order drift (in)", 12 * first, 0.145, rel=0.04)


def test_c1c_first_order(frame, published):
    result = sidesway.check(frame, "first-order")
    column, source = _worse_column(result), f"{SOURCE}C"
    published(source, "notional load", only(result).notional_load, 1.21, rel=0.01)
    published(source, "B2", result.storeys["1"].B2, 1.48, rel=0.04)
    published(source, "Pr", column.Pr, 72.8, rel=0.01)
    published(source, "Mr (kip-ft)", column.Mr, 131, rel=0.01)
    assert result.permitted


def test_the_bare_chart_warns_of_the_leaning_load(frame):
    frame.set_design(K="chart")
    result = sidesway.check(frame, "effective-length")
    assert any("leaves out the leaning load" in text for text in result.warnings)


def test_compare_says_where_the_methods_differ_and_why(frame):
    difference = sidesway.compare(frame).difference
    assert "effective-length takes K = 3.4" in difference
    assert "cuts Pc" in difference
