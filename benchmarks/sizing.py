"""Sizing a 10-storey, 3-bay frame by all four methods, against one ``check`` of it.

    python benchmarks/sizing.py

Times are CPU time. There are 15 groups: outer columns, inner columns and beams, two storeys at a
time, with every W14 for the columns and every W shape for the beams.
"""

import time
from collections.abc import Callable
from typing import TypeVar

import sidesway

T = TypeVar("T")
STOREYS = 10


def frame() -> sidesway.Frame:
    built = sidesway.Frame("kip", "ft")
    built.set_design(combinations="ASCE 7-22")
    built.add_section("column", "W14x132", "A992")
    built.add_section("beam", "W24x76", "A992")
    built.add_grid(
        [30, 30, 30],
        [15] + [13] * (STOREYS - 1),
        "column",
        "beam",
        beam_Lb=7.5,
        beam_Lc_out=0,
        loads=[
            {"case": "D", "wy": -1.3, "leaning_Fy": -250},
            {"case": "L", "wy": -0.8, "leaning_Fy": -120},
            {"case": "W", "Fx": 14},
        ],
    )
    built.add_self_weight("D")
    built.add_service_combination("drift", {"D": 1.0, "L": 0.25, "W": 0.6})
    for low in range(1, STOREYS, 2):
        for name, pattern, family in (
            ("outer", "col-[AD]", "W14"),
            ("inner", "col-[BC]", "W14"),
            ("beams", "beam-?", "W"),
        ):
            members = [f"{pattern}{storey}" for storey in (low, low + 1)]
            built.add_sizing_group(f"{name}-{low}", members, family=family)
    return built


def timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def main() -> None:
    given = frame()
    result, sizing = timed(lambda: sidesway.size(given))
    sized = result.frame()
    checking = min(timed(lambda: sidesway.check(sized))[1] for _ in range(10))
    for name, found in result.methods.items():
        design = found.design or found.rejected
        assert design
        print(f"{name:17} {design.weight:6.1f} kip after {found.analyses} analyses")
    print(f"one check  {checking:6.3f} s")
    print(f"size       {sizing:6.3f} s, {sizing / checking:.0f} times one check")


if __name__ == "__main__":
    main()
