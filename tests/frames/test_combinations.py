"""The basic combinations of ASCE 7-22, Sections 2.3.1 and 2.4.1."""

import pytest
from small_frames import cantilever

import sidesway


def generated(cases, **design):
    frame = cantilever(combinations="ASCE 7-22", **design)
    for case in cases:
        frame.add_node_load(case, "top", Fy=-1)
    return [found.factors for found in sidesway.check(frame).combinations.values()]


def test_lrfd_with_dead_live_snow_and_wind():
    found = generated(["D", "L", "S", "W"])
    expected = [{"D": 1.4}, {"D": 1.2, "L": 1.6, "S": 0.3}, {"D": 1.2, "S": 1.0, "L": 1.0}]
    for W in (1.0, -1.0):
        expected += [
            {"D": 1.2, "S": 1.0, "W": W / 2},
            {"D": 1.2, "W": W, "L": 1.0, "S": 0.3},
            {"D": 0.9, "W": W},
        ]
    assert len(found) == len(expected)
    assert all(combination in found for combination in expected)


def test_asd_with_dead_live_and_wind():
    found = generated(["D", "L", "W"], basis="ASD")
    expected = [{"D": 1.0}, {"D": 1.0, "L": 1.0}, {"D": 1.0, "L": 0.75}]
    for W in (0.6, -0.6):
        expected += [{"D": 1.0, "W": W}, {"D": 0.6, "W": W}]
        expected += [{"D": 1.0, "W": round(0.75 * W, 9), "L": 0.75}]
    assert len(found) == len(expected)
    assert all(combination in found for combination in expected)


def test_seismic_load_acts_both_ways():
    found = generated(["D", "E"])
    assert all({"D": D, "E": E} in found for D in (1.2, 0.9) for E in (1, -1))


def test_a_case_of_no_known_kind_is_refused():
    with pytest.raises(sidesway.InputError, match=r"cases\.crane"):
        generated(["D", "crane"])
