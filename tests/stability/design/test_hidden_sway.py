"""Sway that neither notional loads nor the alignment charts would find."""

import math

import pytest
from pytest import approx
from small_frames import EI, L, blank, only, portal, with_nodes

from sidesway import buckle, check

METHODS = ["direct", "effective-length", "first-order", "notional-load"]
BRACED = {"Lb": 0, "Lc_out": 0}


def column_strength(Lc):
    """φPn of a W14x48 about its major axis, by Eq. E3-2."""
    return 0.9 * 50 * 14.1 * 0.658 ** (50 * 14.1 * Lc**2 / (math.pi**2 * EI))


def braced_bay_with_a_girt(**design):
    frame = with_nodes(
        blank(**design), A=(0, 0), a=(0, L), B=(0, 2 * L), D=(L, 0), d=(L, L), C=(L, 2 * L)
    )
    for name in ("Aa", "aB", "Dd", "dC"):
        frame.add_member(name, *name, "W", **BRACED)
    for name in ("BC", "AC", "ad"):
        frame.add_member(name, *name, "rigid", release="both")
    for foot, head in ("AB", "DC"):
        frame.add_support(foot, "pinned")
        frame.add_node_load("P", head, Fy=-200)
    return frame


@pytest.mark.parametrize("method", METHODS)
def test_a_girt_between_two_like_columns_braces_neither(method):
    result = check(braced_bay_with_a_girt(), method)
    assert result.members["Aa"].Lc == approx(2 * L, rel=0.01)
    # The notional load moves up to 1% of the force from one column to the other.
    assert result.members["Aa"].Pc == approx(column_strength(2 * L), rel=0.02)
    assert any("in every method" in warning for warning in result.warnings)


def test_a_girt_that_reaches_a_support_does_brace():
    frame = braced_bay_with_a_girt()
    frame.add_support("d", x=True)
    assert check(frame).members["Aa"].Lc == L


def test_the_user_may_call_the_girt_a_brace():
    assert check(braced_bay_with_a_girt(braced_storeys=[1, 2])).members["Aa"].Lc == L


@pytest.mark.parametrize("method", METHODS)
def test_a_column_that_slides_at_its_foot_under_a_held_head(method):
    frame = with_nodes(blank(), foot=(0, 0), head=(0, L))
    frame.add_member("post", "foot", "head", "W", **BRACED)
    frame.add_support("foot", "roller")
    frame.add_support("head", x=True, rz=True)
    frame.add_node_load("P", "head", Fy=-100)
    assert check(frame, method).members["post"].K == approx(2)


def test_a_level_strut_with_a_guided_end():
    frame = with_nodes(blank(), a=(0, 0), b=(L, 0))
    frame.add_member("strut", "a", "b", "W", **BRACED)
    frame.add_support("a", "pinned")
    frame.add_support("b", rz=True)
    frame.add_node_load("P", "b", Fx=-100)
    assert check(frame).members["strut"].K == approx(2)


def test_posts_on_a_girder_do_not_shorten_it_for_g():
    """A flimsy penthouse leaves the portal's G = (∞, 1), for which x·tan x = 6 with x = π/K."""
    frame = with_nodes(blank(), A=(0, 0), B=(0, L), C=(L, L), D=(L, 0))
    with_nodes(frame, m=(40, L), p=(L - 40, L), n=(40, L + 99), q=(L - 40, L + 99))
    frame.add_section("flimsy", "elastic", E=29000, A=1, I=0.1)
    for name in ("AB", "DC", "Bm", "mp", "pC"):
        frame.add_member(name, *name, "W", **BRACED)
    for name in ("mn", "pq", "nq"):
        frame.add_member(name, *name, "flimsy")
    for foot, head in ("AB", "DC"):
        frame.add_support(foot, "pinned")
        frame.add_node_load("P", head, Fy=-60)
    result = check(frame, "effective-length")
    assert result.members["AB"].K == approx(math.pi / 1.34955, rel=0.005)
    assert any("joined in its span" in warning for warning in result.warnings)


def test_a_tied_gable_takes_the_eigenvalue_too():
    frame = with_nodes(blank(), A=(0, 0), B=(0, L), r=(L / 2, L + 50), C=(L, L), D=(L, 0))
    for name in ("AB", "DC", "Br", "rC"):
        frame.add_member(name, *name, "W" if name.isupper() else "rigid")
    frame.add_member("tie", "B", "C", "rigid", release="both")
    for foot, head in ("AB", "DC"):
        frame.add_support(foot, "fixed")
        frame.add_node_load("P", head, Fy=-200)
    result = check(frame, "effective-length")
    assert result.members["AB"].K == approx(1, rel=0.01)  # fixed at both ends, and free to sway
    assert any("no clear storeys" in warning for warning in result.warnings)


def test_buckle_names_the_slack_braces_that_it_leaves_out():
    frame = portal(P=100, beam="rigid")
    frame.add_section("rod", "elastic", E=29000, A=1, I=0.1)
    for name in ("AC", "DB"):
        frame.add_member(name, *name, "rod", tension_only=True)
    result = buckle(frame)
    assert only(result).factors[0] == approx(math.pi**2 * EI / L**2 / 100, rel=0.01)
    assert any('"AC" and "DB", slack' in warning for warning in result.warnings)
