"""Draw the README's picture: ``python scripts/draw_comparison.py``."""

from pathlib import Path

import sidesway

ROOT = Path(__file__).parents[1]

if __name__ == "__main__":
    frame = sidesway.read_frame(ROOT / "examples" / "aisc_c1.toml")
    frame.set_inelastic({"steps": 60})  # for a smooth curve
    result = sidesway.compare(frame, inelastic=True)
    result.figures(members=[])["methods"].savefig(ROOT / "docs/images/comparison.png", dpi=160)
