"""What must not change a limit load, and what must change it in a known way."""

import random
from pathlib import Path

import pytest
from fibre_frames import beam, column, frame, member, portal

from sidesway import Frame

EXAMPLES = Path(__file__).parents[3] / "examples"
FLOOR = [{"member": "beam", "wy": -0.15}]


@pytest.mark.parametrize(
    "make",
    [
        lambda: EXAMPLES / "vogel_portal.toml",
        lambda: beam("fixed", {"y": True, "rz": True}, [{"wy": -1}]),
        lambda: column(200, "filled"),
        lambda: portal(columns="concrete", loads=FLOOR, inelastic={"bow": 0}),
    ],
    ids=["vogel", "fixed beam", "filled", "concrete"],
)
def test_the_defaults_are_within_one_percent_of_a_run_twice_as_fine(limit, make):
    fine = limit(make(), elements=24, steps=24, strips=48)
    assert limit(make()).load_factor == pytest.approx(fine.load_factor, rel=0.01)


def cantilever(force, length, kip, inch):
    made = Frame(force=force, length=length)
    made.add_steel("steel", Fy=50 * kip / inch**2, E=29000 * kip / inch**2)
    made.add_concrete("fill", fc=5 * kip / inch**2)
    made.add_section("tube", "round", "steel", D=12 * inch, t=0.3 * inch, fill="fill")
    made.add_node("A", 0, 0)
    made.add_node("B", 0, 150 * inch)
    made.add_support("A", "pinned", rz=5e5 * kip * inch)
    made.add_member("post", "A", "B", "tube")
    made.add_node_load("D", "B", Fx=4 * kip, Fy=-100 * kip)
    return made


@pytest.mark.parametrize(
    "units",
    [("N", "mm", 4448.2216, 25.4), ("kN", "m", 4.4482216, 0.0254), ("kgf", "cm", 453.59237, 2.54)],
)
def test_the_answer_does_not_depend_on_units(limit, units):
    usual, other = limit(cantilever("kip", "in", 1, 1)), limit(cantilever(*units))
    assert other.load_factor == pytest.approx(usual.load_factor, rel=1e-4)
    assert other.path.drift[1] == pytest.approx(usual.path.drift[1] * units[3], rel=1e-4)


def gable(seed, way=1, cut=False, scale=1.0):
    """A seeded gable frame, perhaps mirrored, or with a column in two pieces drawn either way."""
    dice = random.Random(seed).uniform
    height, span, rise = dice(120, 220), way * dice(240, 480), dice(0, 80)
    nodes = {"A": [0, 0], "B": [0, height], "R": [span / 2, height + rise]}
    nodes |= {"C": [span, height], "D": [span, 0]}
    members = {"right": member("D", "C"), "one": member("B", "R"), "two": member("R", "C")}
    if cut:
        nodes["M"] = [0, height / 3]
        members |= {"low": member("A", "M"), "high": member("B", "M")}
    else:
        members["left"] = member("A", "B")
    loads = [
        {"node": ["B", "C"], "Fy": -scale * dice(50, 200)},
        {"node": "B", "Fx": way * scale * dice(1, 10)},
        {"member": ["one", "two"], "wy": -scale * dice(0.01, 0.05)},
    ]
    return frame(nodes, {"A": "pinned", "D": "pinned"}, members, loads)


@pytest.mark.parametrize("seed", range(2))
def test_mirroring_cutting_and_scaling_change_nothing(limit, seed):
    usual, other = limit(gable(seed)), limit(gable(seed, way=-1, cut=True, scale=1000))
    assert 1000 * other.load_factor == pytest.approx(usual.load_factor, rel=0.003)
    assert (usual.lean, other.lean) == ("+x", "-x")


def test_appendix_1_takes_nine_tenths(limit):
    made = portal(base={"x": True, "y": True, "rz": 40000}, columns="encased")
    reduced = limit(made, appendix_1=True).load_factor
    assert reduced == pytest.approx(0.9 * limit(made).load_factor, rel=0.003)


def test_held_gravity_meets_the_proportional_limit(limit):
    together = limit(portal()).load_factor
    held = limit(portal(P=100 * together), loading="gravity-held")
    assert held.loading == "gravity-held"
    assert held.load_factor == pytest.approx(together, rel=0.02)


def test_imperfections_and_residual_stress_lower_the_limit(limit):
    usual = limit(portal(H=0)).load_factor
    assert limit(portal(H=0), lean=0.005).load_factor < 0.98 * usual
    assert limit(portal(H=0), residual_stress=0).load_factor > 1.02 * usual
