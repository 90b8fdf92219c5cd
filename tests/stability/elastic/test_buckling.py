"""Buckling factors, instability and mechanisms."""

import math

import pytest
from pytest import approx
from scipy.optimize import brentq
from small_frames import (
    EI,
    L,
    add_leaner,
    blank,
    cantilever,
    only,
    portal,
    simple_beam,
    with_nodes,
)

from sidesway import InputError, analyze, buckle, check

EULER = math.pi**2 * EI / L**2


def test_the_lowest_mode_is_not_skipped(published):
    found = only(buckle(cantilever(P=1000), modes=5))
    published("Closed form: cantilever, P 1000", "buckling factor", found.factors[0], 0.30676, 1e-4)
    assert found.factors == approx([n**2 * EULER / 4000 for n in (1, 3, 5, 7, 9)], rel=1e-6)
    assert found.members["post"].K == approx(2)
    assert not found.stable


def test_past_buckling_there_are_no_numbers(published):
    result = analyze(cantilever(P=400, H=1))
    found = only(result)
    published("Closed form: cantilever, P 400", "factor", found.buckling_factor, 0.76691, 1e-4)
    assert found.driven_by == ("post",)
    (printed,) = result.to_dict()["combinations"].values()
    assert printed["stable"] is False
    assert not {"nodes", "members", "reactions"} & set(printed)


@pytest.mark.parametrize("times", [1.01, 3.9, 4.1, 9.5, 30])
@pytest.mark.parametrize("release", ["none", "both"])
def test_a_member_that_buckles_between_its_ends(times, release):
    frame = simple_beam(P=times * EULER, member={"release": release})
    assert only(analyze(frame)).buckling_factor == approx(1 / times, rel=1e-6)
    assert only(buckle(frame)).factors == approx([n**2 / times for n in (1, 2, 3)], rel=1e-6)


def test_modes_inside_a_member_whose_nodes_do_not_move():
    frame = cantilever(P=EULER)
    frame.add_support("top", x=True, rz=True)
    antisymmetric = (2 * brentq(lambda u: math.tan(u) - u, 4, 4.6) / math.pi) ** 2
    found = only(buckle(frame))
    assert found.factors == approx([4, antisymmetric, 16], rel=1e-6)
    assert found.members["post"].K == approx(0.5)


def test_twin_columns_give_each_mode_twice():
    frame = with_nodes(cantilever(P=EULER), foot=(100, 0), head=(100, L))
    frame.add_member("twin", "foot", "head", "S")
    frame.add_support("foot", "fixed")
    frame.add_node_load("P", "head", Fy=-EULER)
    assert only(buckle(frame, 4)).factors == approx([0.25, 0.25, 2.25, 2.25], rel=1e-6)


def test_cantilever_with_a_leaning_column(published):
    found = only(buckle(add_leaner(cantilever(P=100), "top", 100)))
    source = "Closed form: cantilever with a leaning column"
    published(source, "buckling load", 100 * found.factors[0], 168.90, rel=1e-4)
    published(source, "K", found.members["post"].K, 2.6953, rel=1e-4)


def test_cantilever_under_its_own_weight(published):
    frame = cantilever()
    frame.add_line_load("U", "post", wy=-1)
    qL = L * only(buckle(frame)).factors[0]
    published("Closed form: cantilever under uniform axial load", "qL", qL, 974.4, rel=0.005)


@pytest.mark.parametrize(("times", "stable"), [(0.99, True), (1.01, False)])
def test_analysis_feels_a_uniform_axial_load(times, stable):
    frame = cantilever(H=1e-4)
    frame.add_line_load("U", "post", wy=-times * 974.4 / L)
    assert only(analyze(frame)).stable is stable


def test_portal_meets_the_alignment_chart():
    x = brentq(lambda x: x * math.tan(x) - 6, 1, 1.5)  # G = 1 at the top, pinned at the base
    found = only(buckle(portal(P=100, base="pinned", span=10 * L, height=10 * L)))
    assert found.members["left"].K == approx(math.pi / x, rel=1e-4)
    sway = found.modes[0].nodes
    assert (sway["B"].ux, sway["C"].ux) == approx((1, 1), rel=1e-3)


def test_a_rigid_bar_on_a_spring():
    frame = with_nodes(blank(), base=(0, 0), top=(0, L))
    frame.add_member("bar", "base", "top", "S")
    frame.add_support("base", "pinned")
    frame.add_support("top", x=0.5)
    frame.add_node_load("P", "top", Fy=-1)
    assert only(buckle(frame, 2)).factors == approx([0.5 * L, EULER], rel=1e-6)


def test_tension_cannot_buckle():
    result = buckle(cantilever(P=-100))
    assert only(result).factors == ()
    assert any("Nothing is compressed" in text for text in result.warnings)


def test_first_order_numbers_past_buckling_carry_a_warning():
    result = analyze(cantilever(P=400, H=1), "first")
    assert any("past its buckling load" in text for text in result.warnings)


@pytest.mark.parametrize("load", [{"Fy": -1}, {"Fx": 1}, None])
@pytest.mark.parametrize("command", [analyze, buckle, check])
def test_a_hinge_at_midspan_is_a_mechanism_loaded_or_not(load, command):
    frame = with_nodes(blank(), a=(0, 0), mid=(100, 0), b=(200, 0))
    frame.add_member("one", "a", "mid", "W", release="end")
    frame.add_member("two", "mid", "b", "W")
    frame.add_support("a", "pinned")
    frame.add_support("b", "roller")
    if load:
        frame.add_node_load("U", "mid", **load)
    found = only(command(frame))
    assert not found.stable
    assert 'node "mid" can move in y' in found.reason


def test_a_frame_with_no_loads_is_analysed_but_never_passed():
    frame = cantilever(section="W")
    assert only(analyze(frame)).nodes["top"].ux == 0
    assert only(buckle(frame)).factors == ()
    with pytest.raises(InputError, match="no loads"):
        check(frame)


def test_a_frame_on_rollers_is_a_mechanism_in_x():
    assert "move in x" in only(analyze(portal(P=1, base="roller"))).reason


def test_a_moment_on_a_joint_where_all_is_released():
    frame = simple_beam(member={"release": "both"})
    frame.add_node_load("U", "b", Mz=1)
    assert 'node "b" is loaded but can turn' in only(analyze(frame)).reason


def test_a_very_stiff_member_beside_a_soft_one_is_no_mechanism():
    assert only(analyze(portal(H=1, beam="rigid", base="pinned"))).stable


def test_a_node_that_lies_on_a_member_without_joining_it():
    frame = with_nodes(simple_beam(w=0.1), mid=(L / 2, 0), foot=(L / 2, -100))
    frame.add_member("prop", "foot", "mid", "S")
    frame.add_support("foot", "fixed")
    warnings = " ".join(analyze(frame).warnings)
    assert 'Node "mid" lies on member "beam"' in warnings
    assert "not connected to the rest" in warnings


def test_a_part_that_is_connected_to_nothing():
    frame = with_nodes(cantilever(P=1), p=(100, 100), q=(200, 100))
    frame.add_member("loose", "p", "q", "S")
    result = analyze(frame)
    assert "mechanism" in only(result).reason
    assert any("connected to no support" in text for text in result.warnings)
