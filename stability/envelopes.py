"""The largest forces in each item of ``Segments``, and its Cb."""

from typing import NamedTuple

import numpy as np

from frames.units import Array, Indices
from stability.elastic.response import Response
from stability.prepared import PreparedFrame
from stability.segments import Blocks, Segments

_ROUND_OFF = 1e-9  # of a row's largest force: a brace must not fail for a moment of 1e-13


class Envelope(NamedTuple):
    """(rows, items), none negative. Sagging compresses the top of the section."""

    compression: Array
    tension: Array
    sagging: Array
    hogging: Array
    V: Array
    Cb: Array

    @property
    def M(self) -> Array:
        return np.maximum(self.sagging, self.hogging)


class _Sampling:
    """The points at which moments are read: the ends of each element's part of an item, and the
    quarter points of each unbraced segment."""

    def __init__(self, frame: PreparedFrame) -> None:
        segments = frame.kept(Segments)
        near = 1e-6 * frame.mesh.length.min() + 1e-14 * segments.total
        cuts = np.sort(np.concatenate([segments.element_starts, segments.begin, [segments.total]]))
        cuts = cuts[np.diff(cuts, prepend=-1.0) > near]
        middle = (cuts[1:] + cuts[:-1]) / 2
        self.end_elements = np.repeat(segments.element_at(middle), 2)
        self.end_xi = segments.xi(self.end_elements, np.repeat(cuts, 2)[1:-1])
        self.end_items = Blocks.of(np.repeat(segments.item_at(middle), 2))

        low, high = segments.bay[:, segments.finds_Cb]
        quarters = (low + (high - low) * np.array([[0.25], [0.5], [0.75]])).ravel()
        before, after = segments.element_at(quarters - near), segments.element_at(quarters + near)
        self.jumps = np.flatnonzero(before != after)  # the moment may differ on the two sides
        self.quarter_elements = np.concatenate([before, after[self.jumps]])
        self.quarter_xi = segments.xi(
            self.quarter_elements, np.append(quarters, quarters[self.jumps])
        )

        cos, sin = frame.layout.direction.T
        flipped = np.array([member.flip for member in frame.model.members.values()])
        faces_up = np.where(np.abs(cos) > 1e-9, cos > 0, sin > 0) != flipped
        self.top = np.where(faces_up, 1.0, -1.0)[frame.mesh.member]


def envelope(frame: PreparedFrame, state: Response, B1: Array | None = None) -> Envelope:
    segments, sampling = frame.kept(Segments), frame.kept(_Sampling)

    def by_item(by_element: Array) -> Array:
        return segments.element_spans.largest(by_element[:, segments.elements])[:, segments.span]

    (least, most), (low, high) = state.axial_range, state.shear_range
    compression, tension = by_item(-least * ~frame.mesh.tension_only), by_item(most)
    V = by_item(np.maximum(-low, high) * ~frame.layout.tension_only[frame.mesh.member])
    sagging, hogging = _moment_range(state, segments, sampling)
    Cb = _Cb(state, segments, sampling, np.maximum(sagging, hogging))
    if B1 is not None:
        sagging, hogging = sagging * B1[:, segments.run], hogging * B1[:, segments.run]

    arm = frame.layout.length.mean()
    size = np.max([compression, tension, V, sagging / arm, hogging / arm], axis=(0, 2))
    noise = (size * np.maximum(_ROUND_OFF, 10 * state.imbalance) + 1e-12)[:, None]
    compression, tension, V = (np.where(f > noise, f, 0.0) for f in (compression, tension, V))
    sagging, hogging = (np.where(M > noise * arm, M, 0.0) for M in (sagging, hogging))
    Cb = np.where(segments.finds_Cb & (sagging + hogging == 0), 1.0, Cb)
    pooled = (segments.pools.shared(part) for part in (compression, tension, sagging, hogging))
    return Envelope._make((*pooled, V, Cb))


def _moments_at(state: Response, elements: Indices, xi: Array) -> Array:
    rows, count = state.forces.N.shape
    items = (elements + count * np.arange(rows)[:, None]).ravel()
    return state.moments.at(items, np.tile(xi, rows)).reshape(rows, -1)


def _moment_range(state: Response, segments: Segments, sampling: _Sampling) -> tuple[Array, Array]:
    ends = _moments_at(state, sampling.end_elements, sampling.end_xi)
    ends *= sampling.top[sampling.end_elements]
    sagging, hogging = sampling.end_items.largest(ends), sampling.end_items.largest(-ends)
    flat, xi, peaks = state.moments.turning_points
    row, element = np.divmod(flat, len(sampling.top))
    reach = segments.heading[element] * segments.half[element]
    item = segments.item_at(segments.centre[element] + np.clip(xi, -0.9999, 0.9999) * reach)
    peaks = peaks * sampling.top[element]
    np.maximum.at(sagging, (row, item), peaks)
    np.maximum.at(hogging, (row, item), -peaks)
    return sagging, hogging


def _Cb(state: Response, segments: Segments, sampling: _Sampling, M: Array) -> Array:
    """AISC 360-22 Eq. F1-1."""
    Cb = np.tile(segments.given_Cb, (len(M), 1))
    if not segments.finds_Cb.any():
        return Cb
    Mmax, MA, MB, MC = _Cb_moments(state, segments, sampling, M)
    found = 12.5 * Mmax / np.maximum(2.5 * Mmax + 3 * MA + 4 * MB + 3 * MC, 1e-300)
    Cb[:, segments.finds_Cb] = np.maximum(found, 1.0)
    return Cb


def Cb_moments(frame: PreparedFrame, state: Response) -> Array:
    """(Mmax | MA | MB | MC, rows, the items that find their own Cb)."""
    segments, sampling = frame.kept(Segments), frame.kept(_Sampling)
    M = np.maximum(*_moment_range(state, segments, sampling))
    return np.array(_Cb_moments(state, segments, sampling, M))


def _Cb_moments(
    state: Response, segments: Segments, sampling: _Sampling, M: Array
) -> tuple[Array, Array, Array, Array]:
    sampled = np.abs(_moments_at(state, sampling.quarter_elements, sampling.quarter_xi))
    quarters, other_side = np.split(sampled, [sampled.shape[1] - len(sampling.jumps)], axis=1)
    quarters[:, sampling.jumps] = np.maximum(quarters[:, sampling.jumps], other_side)
    MA, MB, MC = np.split(quarters, 3, axis=1)
    Mmax = np.where(segments.default_Lb, segments.laterals.shared(M), segments.bays.shared(M))
    return Mmax[:, segments.finds_Cb], MA, MB, MC
