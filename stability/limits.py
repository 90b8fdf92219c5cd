"""Whether a method may be used for a frame."""

from typing import NamedTuple

import numpy as np

from frames.units import Array, Mask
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
        of_squash, of_euler = axial_levels(required)
        limit(topology.runs.largest(of_squash), limits.axial, 'αPr/Pns of member "{name}"')
        limit(topology.runs.largest(of_euler), limits.beam_axial, 'αPr/Pe of beam "{name}"')
    return found


def axial_levels(required: Required) -> tuple[Array, Array]:
    """(trials, members): αPr/Pns of those whose bending resists sway, and αPr/Pe of such beams."""
    frame, state = required.frame, required.state
    topology, runs = frame.topology, frame.topology.runs
    columns = topology.sways & ~topology.leaning
    beams = ~topology.column & ~topology.cantilevered
    beams &= (topology.level | topology.rafter) & _meeting(required, columns)
    level = required.stiffness.load_level(state.forces.N, state.loads)
    PL2 = frame.by_run(-state.axial_range[0]) * beams * runs.length**2
    of_euler = PL2[:, runs.of_member] / (np.pi**2 * frame.groups.EI)
    return level * (columns | beams)[runs.of_member], of_euler


def _meeting(required: Required, columns: Mask) -> Mask:
    """Runs that pass a moment to one of these columns."""
    runs = required.frame.topology.runs
    stiff = runs.connections > 0
    return np.any(stiff & np.isin(runs.nodes, runs.nodes[stiff & columns[:, None]]), axis=1)
