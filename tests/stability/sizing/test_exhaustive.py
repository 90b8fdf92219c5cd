import pytest
from sizing_frames import designs_by_weight, small_frame

import sidesway


@pytest.mark.parametrize(
    ("kind", "seed", "method"),
    [
        ("gravity", 0, "direct"),
        ("wind", 1, "effective-length"),
        ("drift", 0, "first-order"),
        ("tubes", 1, "direct"),
        ("gable", 0, "effective-length"),
    ],
)
def test_no_design_that_is_3_percent_lighter_passes(kind, seed, method):
    build, candidates, lengths = small_frame(kind, seed)
    start = {group: shapes[0] for group, shapes in candidates.items()}
    found = sidesway.size(build(start, groups=True)).methods[method]
    assert found.ok and not found.exhaustive

    ours = {name: group.section for name, group in found.design.groups.items()}
    assert sidesway.check(build(ours), method).ok
    for weight, design in designs_by_weight(candidates, lengths):
        if design == ours:
            assert found.weight == pytest.approx(weight)
        elif 1.03 * weight < found.weight:
            assert not sidesway.check(build(design), method).ok, design
