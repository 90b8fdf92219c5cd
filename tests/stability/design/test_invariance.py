"""A verdict does not depend on how the frame is written down."""

import pytest
from pytest import approx
from random_frames import cut, drawn_backwards, in_kilonewtons_and_metres, irregular, mirrored

from sidesway import Frame, check, compare

DESIGNS = [
    {"method": "direct"},
    {"method": "effective-length"},
    {"method": "first-order"},
    {"method": "direct", "basis": "ASD", "imperfection": "lean"},
    {"method": "effective-length", "K": "story-stiffness"},
    {"method": "direct", "second_order": "B1-B2"},
    {"method": "effective-length", "K": "eigenvalue"},
    {"method": "notional-load"},
]


def _checked(data):
    return check(Frame.from_dict(data))


@pytest.mark.parametrize("seed", range(32))
def test_mirrored_restated_cut_or_drawn_backwards(seed):
    data = irregular(seed, rods=seed % 3 == 0)
    data["design"] = DESIGNS[seed % len(DESIGNS)]
    original = _checked(data)
    for restate in (mirrored, in_kilonewtons_and_metres, drawn_backwards, cut):
        again = _checked(restate(data))
        assert (again.ok, again.permitted) == (original.ok, original.permitted)
        for name, member in original.members.items():
            # A cut member with a load along its axis is divided into other pieces.
            tolerance = 2e-3 if restate is cut else 1e-5
            assert again.members[name].ratio == approx(member.ratio, rel=tolerance, abs=1e-6), (
                restate.__name__,
                name,
            )


@pytest.mark.parametrize("seed", range(5))
def test_the_load_factor_brings_the_worst_ratio_to_one(seed):
    data = irregular(seed)
    for method, found in compare(Frame.from_dict(data)).methods.items():
        for times, within in ((0.999, True), (1.001, False)):
            raised = {
                name: {case: times * found.load_factor * f for case, f in factors.items()}
                for name, factors in data["combinations"].items()
            }
            ratio = check(Frame.from_dict(data | {"combinations": raised}), method).max_ratio
            assert (ratio is not None and ratio <= 1) is within
