"""From load rows to required strengths: the one path that every design method takes."""

from dataclasses import dataclass, replace

import numpy as np

from frames.units import Array, Mask
from member_checks.demands import Rules
from stability.amplifiers import by_B1, by_B1_B2
from stability.drift import Drift, StoreyColumns, drift_ratios
from stability.effective_length import EffectiveLengths, effective_lengths
from stability.elastic.loads import Loads
from stability.elastic.response import Response, Status
from stability.elastic.solver import solve
from stability.envelopes import Envelope, envelope
from stability.imperfections import Trials, gravity_sideways, lateral_part, total_sideways
from stability.methods import Method, alpha
from stability.prepared import PreparedFrame
from stability.rigidities import FrameStiffness


@dataclass(frozen=True, eq=False)
class Required:
    """A row for each trial. Forces are α times the required strengths."""

    frame: PreparedFrame
    method: Method
    alpha: float
    factors: Array  # of the load cases, as asked
    trials: Trials
    stiffness: FrameStiffness
    gravity: Loads  # turned sideways
    notional: Array  # signed: the share of ``gravity`` that was added
    lean: Array
    state: Response
    B1: Array | None
    drift: Drift
    lengths: EffectiveLengths
    envelope: Envelope

    @property
    def stable(self) -> Mask:
        """By combination."""
        return ~self.trials.worst(~self.state.solved)


def required_strengths(
    frame: PreparedFrame, method: Method, rules: Rules, factors: Array
) -> Required:
    """``factors`` has a row for each combination and a column for each load case."""
    rule, level = method.imperfection, alpha(rules.basis)
    stiffness = frame.kept(FrameStiffness, method.stiffness, rules)
    loads = frame.cases.combined(level * factors)
    gravity, lateral = (
        gravity_sideways(loads, frame.structure),
        lateral_part(loads, frame.structure),
    )
    trials = Trials.of(total_sideways(gravity), total_sideways(lateral))
    loads, gravity, lateral = (part.take(trials.source) for part in (loads, gravity, lateral))

    share = np.full(len(loads), rule.notional)
    if rule.per_drift:
        u = solve(frame.structure, loads, stiffness, second_order=False).u
        angle = np.abs(frame.kept(StoreyColumns).angles(u)).max(axis=1, initial=0.0)
        share = np.maximum(share, rule.per_drift * angle)

    def analyse(imperfect: Mask) -> tuple[Array, Array, Response, Array | None]:
        notional = trials.sign * (share * imperfect + rule.extra)
        lean = trials.sign * rule.lean * imperfect
        if method.analysis == "exact":
            applied = loads + gravity.scaled(notional)
            return notional, lean, solve(frame.structure, applied, stiffness, lean=lean), None
        # A first-order analysis cannot feel a lean, so it takes the equivalent loads.
        applied = loads + gravity.scaled(notional + lean)
        first = solve(frame.structure, applied, stiffness, second_order=False)
        if method.analysis == "B1":
            return notional + lean, 0 * lean, *by_B1(frame, first)
        return notional + lean, 0 * lean, *by_B1_B2(frame, first, stiffness, gravity)

    imperfect = trials.gravity_only | (rule.always_above == 0)
    notional, lean, state, B1 = analyse(imperfect)
    drift = drift_ratios(frame, state, lateral, gravity, trials.gravity_only)
    sensitive = state.solved & drift.stable & (drift.worst > rule.always_above)
    if (sensitive & ~imperfect).any():
        notional, lean, state, B1 = analyse(imperfect | sensitive)
    if (lost := state.solved & ~drift.stable).any():
        state = replace(state, status=np.where(lost, Status.BUCKLED, state.status))

    lengths = effective_lengths(frame, method.length, state, stiffness, drift, gravity)
    found = gravity, notional, lean, state, B1, drift, lengths, envelope(frame, state, B1)
    return Required(frame, method, level, factors, trials, stiffness, *found)
