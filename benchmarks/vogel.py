"""Vogel's two frames: the limit load, its change in a finer run, and the time taken.

    python benchmarks/vogel.py

Times are for the whole of ``sidesway.collapse``: both leans, and starting the workers.
"""

import os
import time
from pathlib import Path

import sidesway

EXAMPLES = Path(__file__).parents[1] / "examples"
FINER = {"elements": 24, "steps": 24, "strips": 48}

if __name__ == "__main__":
    for name, published in (("portal", 1.022), ("six_storey", 1.111)):
        file = EXAMPLES / f"vogel_{name}.toml"
        wall, cpu = time.perf_counter(), sum(os.times()[:4])
        factor = sidesway.collapse(file).load_factor
        wall, cpu = time.perf_counter() - wall, sum(os.times()[:4]) - cpu
        finer = sidesway.collapse(file, FINER).load_factor
        print(
            f"{name}: {factor:.3f} (published {published}; twice as fine {finer:.3f}) "
            f"in {wall:.1f} s, with {cpu:.1f} s of CPU time"
        )
