"""The longitudinal steel that given forces need, with the bars kept where they stand."""

import math
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from frames.bar_clashes import bar_clashes
from frames.reinforcement import US_BARS, Bar, Bars, BarSize
from frames.sections import ConcreteSection
from frames.units import AREA, LENGTH, MM, Array, Units
from member_checks.concrete.check import check_concrete, is_beam, longitudinal_ratio
from member_checks.concrete.detailing import LEAST_STEEL_RATIO, MOST_STEEL_RATIO, detailing
from member_checks.demands import Demands, Rules

METRIC_BARS = {
    f"Φ{mm}": BarSize.of_diameter(mm * MM) for mm in (12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40)
}
_TRACE = 5e-4  # the least steel ratio that is tried
_PRECISION = 1e-3


@dataclass(frozen=True, kw_only=True)
class RequiredSteel:
    """``rho`` is the least Ast/Ag that passes, with a column's 1%; None if 8% is not enough.

    ``bars`` is the smallest standard size that serves at every position, and ``ratio`` its worst
    ratio in axial force and bending. ``reason`` says why there is none.
    """

    rho_provided: float
    rho_strength: float | None = None
    rho: float | None = None
    Ast: Annotated[float | None, AREA] = None
    bars: str | None = None
    bar_diameter: Annotated[float | None, LENGTH] = None
    ratio: float | None = None
    reason: str = ""


def required_steel(
    section: ConcreteSection, bars: Bars, demands: Demands, rules: Rules
) -> RequiredSteel:
    """For all the rows together. Shear is left to the ties."""
    provided = bars.area / section.Ag
    if rules.basis == "ASD":
        return RequiredSteel(rho_provided=provided, reason="ACI 318-19 has no ASD")
    rules = replace(rules, shear=False)
    demands = replace(demands, V=np.zeros(len(demands)), Vy=np.zeros(len(demands)))
    for_strength = _least_ratio(section, bars, demands, rules)
    if for_strength is None:
        return RequiredSteel(
            rho_provided=provided, reason="8% of steel is not enough: enlarge the section"
        )
    column = not is_beam(section, demands).all()
    rho = max(for_strength, LEAST_STEEL_RATIO * column)
    found = RequiredSteel(
        rho_provided=provided, rho_strength=for_strength, rho=rho, Ast=rho * section.Ag
    )
    return _with_bar_choice(found, section, bars, demands, rules)


def _least_ratio(
    section: ConcreteSection, bars: Bars, demands: Demands, rules: Rules
) -> float | None:
    """Every bar is scaled alike. The answer errs upward, by at most a thousandth of itself."""

    def ratios(rho: float, rows: Demands) -> Array:
        grow = rho * section.Ag / bars.area
        each = tuple(Bar(b.x, b.y, b.diameter * math.sqrt(grow), b.area * grow) for b in bars.each)
        return longitudinal_ratio(replace(section, bars=Bars(each, bars.steel)), rows, rules)

    low, high, rho = _TRACE, MOST_STEEL_RATIO, MOST_STEEL_RATIO
    while high - low > _PRECISION * high:
        failing = ratios(rho, demands) > 1
        if failing.any() and rho == MOST_STEEL_RATIO:
            return None
        if failing.any():
            # A row that passes here passes with more steel too.
            low, demands = rho, demands.take(failing)
        else:
            high = rho
        rho = math.sqrt(low * high)
    return high


def _with_bar_choice(
    found: RequiredSteel, section: ConcreteSection, bars: Bars, demands: Demands, rules: Rules
) -> RequiredSteel:
    reason = "no standard bar is large enough: add bars"
    column = not is_beam(section, demands).all()
    for name, size in _sizes(rules.units).items():
        each = tuple(Bar(bar.x, bar.y, *size) for bar in bars.each)
        chosen = Bars(each, bars.steel)
        trial = replace(section, bars=chosen)
        if chosen.area < column * LEAST_STEEL_RATIO * section.Ag:
            continue
        if longitudinal_ratio(trial, demands, rules).max() > 1:
            continue
        limits = detailing(trial, chosen, rules.units)
        check = check_concrete(trial, demands, rules)
        # Ties are chosen after the bars, so their limits do not rule a size out.
        broken = [gap.text for gap in check.gaps if gap.text not in limits.column_ties]
        broken += bar_clashes(replace(trial, ties=None), rules.units)
        if not broken:
            label, ratio = f"{len(each)} {name}", float(check.ratio.max())
            return replace(found, bars=label, bar_diameter=size.diameter, ratio=ratio)
        if reason.startswith("no standard"):
            reason = f"{len(each)} {name} are strong enough, but: {broken[0]}"
    return replace(found, reason=reason)


def _sizes(units: Units) -> dict[str, BarSize]:
    return METRIC_BARS if units.metric else {k: v for k, v in US_BARS.items() if k != "#3"}
