"""Required strengths handed to the member checks, a section at a time."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frames.sections import ConcreteSection
from frames.units import Array, Indices, Mask
from member_checks.demands import Demands
from stability.amplifiers import end_moments
from stability.elastic.solver import solve, solve_like
from stability.envelopes import envelope
from stability.groups import Group
from stability.pipeline import Required
from stability.prepared import PreparedFrame
from stability.segments import Segments

_ROWS_AT_ONCE = 30_000  # bounds the memory of a check's working


class Batch(NamedTuple):
    """Rows of demands on one group, and the trial and item that each comes from."""

    group: Group
    trial: Indices
    item: Indices
    K: Array
    demands: Demands


def _items_by_group(frame: PreparedFrame) -> list[Indices]:
    group = frame.groups.of_member[frame.kept(Segments).member]
    return np.split(np.argsort(group, kind="stable"), np.cumsum(np.bincount(group))[:-1])


def batches(required: Required, trials: Mask, elastic: bool = True) -> Iterator[Batch]:
    """The demands in the marked trials; ``elastic`` False leaves out the unchecked sections."""
    frame = required.frame
    segments = frame.kept(Segments)
    K = required.lengths.K[:, segments.run]
    if required.method.length.K:
        K = np.where(np.isnan(segments.given_K), K, segments.given_K)
    concrete = _concrete_columns(required) if frame.groups.concrete.any() else {}
    for group, items in zip(frame.groups.each, frame.kept(_items_by_group), strict=True):
        if not elastic and frame.groups.elastic[segments.member[items[0]]]:
            continue
        trial, item, P, M = _pairs(required, group, np.flatnonzero(trials), items)
        for first in range(0, len(trial), _ROWS_AT_ONCE):
            part = slice(first, first + _ROWS_AT_ONCE)
            at = trial[part], item[part]
            bent, other = ("y", "x") if group.minor else ("x", "y")
            columns = {
                "P": P[part] / required.alpha,
                f"M{bent}": M[part] / required.alpha,
                "Vy" if group.minor else "V": required.envelope.V[at] / required.alpha,
                f"Lc{bent}": K[at] * frame.topology.runs.length[segments.run[at[1]]],
                f"Lc{other}": segments.Lc_out[at[1]],
                "Lcz": segments.Lc_out[at[1]],
                "Lb": segments.Lb[at[1]],
                "Cb": required.envelope.Cb[at],
            }
            if isinstance(group.section, ConcreteSection):
                columns |= {key.format(bent): values[at] for key, values in concrete.items()}
                columns["beam"] = np.full(len(at[0]), not group.upright)
            yield Batch(group, *at, K[at], Demands.of(**columns))


def _pairs(
    required: Required, group: Group, trials: Indices, items: Indices
) -> tuple[Indices, Indices, Array, Array]:
    """Each axial force that occurs, with each moment that matters.

    Which way an unsymmetric column faces is not known, so it takes its moment both ways.
    """
    grid = np.ix_(trials, items)
    compression, tension, sagging, hogging = (part[grid] for part in required.envelope[:4])
    M = np.maximum(sagging, hogging)
    axial = [(compression, (compression > 0) | (tension == 0)), (-tension, tension > 0)]
    bending = [(M, M >= 0)]
    if not group.symmetric and (group.upright or group.minor):
        bending.append((-M, M > 0))
    elif not group.symmetric:
        bending = [(sagging, (sagging > 0) | (hogging == 0)), (-hogging, hogging > 0)]
    parts = []
    for P, has_P in axial:
        for moment, has_moment in bending:
            row, column = at = np.nonzero(has_P & has_moment)
            parts.append((trials[row], items[column], P[at], moment[at]))
    trial, item, P, M = (np.concatenate(column) for column in zip(*parts, strict=True))
    return trial, item, P, M


def _concrete_columns(required: Required) -> dict[str, Array]:
    """What ACI's magnifier and its limit need, by trial and item; ``{}`` stands for the axis."""
    frame, state = required.frame, required.state
    run = frame.kept(Segments).run
    ratio, larger = end_moments(frame, state)
    if required.B1 is not None:
        larger = larger * required.B1
    first = solve_like(state, state.loads, first_order=True)
    return {
        "sways": np.broadcast_to(frame.topology.sways[run], (len(ratio), len(run))),
        "M{}_end": larger[:, run] / required.alpha,
        "end_ratio_{}": ratio[:, run],
        "M{}_first_order": envelope(frame, first).M / required.alpha,
        "sustained": _sustained_share(required)[:, run],
    }


def _sustained_share(required: Required) -> Array:
    """βdns: dead load's share of each run's force; at least the usual one if a case has no kind."""
    from member_checks.concrete.slenderness import USUAL_SUSTAINED

    frame, factors = required.frame, required.factors[required.trials.source]
    P = frame.by_run(-required.state.axial_range[0])
    kinds = [frame.model.case_kinds.get(case) for case in frame.model.cases]
    loads = frame.cases.combined(required.alpha * factors * [kind == "dead" for kind in kinds])
    state = solve(frame.structure, loads, required.stiffness, second_order=False)
    share = frame.by_run(-state.axial_range[0]) / np.maximum(P, 1e-12)
    unknown = np.any(factors * [kind is None for kind in kinds], axis=1, keepdims=True)
    return np.clip(share, USUAL_SUSTAINED * unknown, 1.0)
