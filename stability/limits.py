"""Whether a method may be used for a frame."""

from typing import NamedTuple

import numpy as np

from frames.units import Array, Mask
from stability.charts import run_rigidity
from stability.pipeline import Required


class Breach(NamedTuple):
    """``text`` is about the worst of the ``trials`` that break a limit, which is ``trial``."""

    text: str
    trials: Mask
    trial: int | None = None


def breaches(required: Required) -> list[Breach]:
    frame, limits, solved = required.frame, required.method.limits, required.state.solved
    topology = frame.topology
    every = np.ones(len(solved), dtype=bool)
    found = [Breach(limits.never, every)] if limits.never else []
    if required.method.analysis == "B1" and frame.groups.concrete.any():
        found.append(Breach("ACI 318 has no such method for its concrete members", every))
    if required.method.analysis != "exact" and topology.rafter.any() and not topology.storeys:
        found.append(Breach("the frame has no storeys to find its sway from", every))

    def limit(values: Array, most: float, wording: str) -> None:
        values = np.where(solved[:, None], values, 0.0)
        if (over := values > most).any():
            trial, place = np.unravel_index(values.argmax(), values.shape)
            name = topology.name(int(place))
            text = f"{wording.format(name=name)} is {values.max():.3f}, above the limit of {most:g}"
            found.append(Breach(text, np.any(over, axis=1), int(trial)))

    limit(required.drift.worst[:, None], limits.drift_ratio, "the drift ratio")
    if np.isfinite(limits.axial) or np.isfinite(limits.beam_axial):
        state, runs = required.state, topology.runs
        columns = topology.sways & ~topology.leaning
        beams = ~topology.column & ~topology.cantilevered
        beams &= (topology.level | topology.rafter) & _meeting(required, columns)
        level = runs.largest(required.stiffness.load_level(state.forces.N, state.loads))
        limit(level * (columns | beams), limits.axial, 'αPr/Pns of member "{name}"')
        Pe = np.pi**2 * frame.kept(run_rigidity) / runs.length**2
        P = frame.by_run(-state.axial_range[0])
        limit(P / Pe * beams, limits.beam_axial, 'αPr/Pe of beam "{name}"')
    return found


def _meeting(required: Required, columns: Mask) -> Mask:
    """Runs that pass a moment to one of these columns."""
    runs = required.frame.topology.runs
    stiff = runs.connections > 0
    return np.any(stiff & np.isin(runs.nodes, runs.nodes[stiff & columns[:, None]]), axis=1)
