"""Where members are checked: spans of one section, cut into unbraced segments.

All members are laid end to end along one line of stations, so that every length of interest is an
interval of it. A *span* is the part of a run with one section and one set of options; its members
share a result, so cutting a member changes nothing. An *item* is a span's part of one segment.
"""

from typing import NamedTuple

import numpy as np

from frames.chains import Chains
from frames.layout import spread
from frames.units import Array, Indices, Mask
from stability.prepared import PreparedFrame

FREE_END = 2.1
_WHOLE = 0.02  # how near a run must be to a whole number of Lb for the braces' places to be known
_MOST_SEGMENTS = 40


class Blocks(NamedTuple):
    """Consecutive entries that belong together."""

    first: Indices
    of_entry: Indices

    @classmethod
    def of(cls, *keys: Indices) -> "Blocks":
        starts = np.ones(len(keys[0]), dtype=bool)
        starts[1:] = np.any([key[1:] != key[:-1] for key in keys], axis=0)
        return cls(np.flatnonzero(starts), np.cumsum(starts) - 1)

    def largest(self, values: Array) -> Array:
        if len(self.first) == len(self.of_entry):
            return values
        return np.maximum.reduceat(values, self.first, axis=-1)

    def shared(self, values: Array) -> Array:
        """Each entry takes the largest value of its block."""
        if len(self.first) == len(self.of_entry):
            return values
        return self.largest(values)[..., self.of_entry]


class Segments:
    """Arrays are by item unless their names say otherwise."""

    def __init__(self, frame: PreparedFrame) -> None:
        layout, topology = frame.layout, frame.topology
        runs, lateral = topology.runs, topology.lateral_runs
        paths = Chains.of(layout, np.where(runs.links >= 0, runs.links, lateral.links))
        order = paths.order
        stations = np.concatenate([[0.0], np.cumsum(layout.length[order])])
        kind, options = _kinds(frame)
        self._lay_out_elements(frame, paths, stations)

        # By member, in path order.
        given_Lb = options[kind[order], 1]
        lateral_id = lateral.of_member[order]
        spans = Blocks.of(runs.of_member[order], lateral_id, kind[order])
        stretches = Blocks.of(lateral_id, np.nan_to_num(given_Lb, nan=-1.0))
        laterals = Blocks.of(lateral_id)
        self.span_of_member = np.empty_like(order)
        self.span_of_member[order] = spans.of_entry
        self.element_spans = Blocks.of(self.span_of_member[frame.mesh.member[self.elements]])

        # By span.
        head = spans.first
        begin, end = _interval(stations, spans, head)
        stretch_begin, stretch_end = _interval(stations, stretches, head)
        count, regular = _segment_counts(stretch_end - stretch_begin, given_Lb[head])
        pitch = (stretch_end - stretch_begin) / count
        first = np.floor((begin - stretch_begin) / pitch + 1e-6).astype(np.intp)
        stop = np.ceil((end - stretch_begin) / pitch - 1e-6).astype(np.intp)

        self.span, place = spread(np.maximum(stop - first, 1))
        head, place = head[self.span], place + first[self.span]
        self.member = order[head]
        self.run = runs.of_member[self.member]
        self.given_K, Lb, Lc_out, Cb = options[kind[self.member]].T
        self.default_Lb = np.isnan(Lb)
        length = lateral.length[lateral_id[head]]
        self.free_ended: Mask = np.any(topology.free_ends(lateral), axis=1)[lateral_id[head]]
        self.Lb = np.where(self.default_Lb, length, Lb)
        self.Lc_out = np.where(
            np.isnan(Lc_out), length * np.where(self.free_ended, FREE_END, 1), Lc_out
        )
        self.given_Cb = np.nan_to_num(Cb, nan=1.0)
        self.finds_Cb = np.isnan(Cb) & ~self.free_ended & (self.default_Lb | regular[self.span])

        low = stretch_begin[self.span] + place * pitch[self.span]
        self.begin = np.maximum(low, begin[self.span])
        self.bay = np.where(
            self.default_Lb, _interval(stations, laterals, head), [low, low + pitch[self.span]]
        )
        self.bays = Blocks.of(stretches.of_entry[head], place)
        self.laterals = Blocks.of(laterals.of_entry[head])
        # Where the user gave no bracing, forces pair up over the whole out-of-plane length.
        alone = np.where(self.default_Lb & np.isnan(Lc_out), -1, np.arange(len(head)))
        self.pools = Blocks.of(lateral_id[head], _profiles(frame)[self.member], alone)

    def _lay_out_elements(self, frame: PreparedFrame, paths: Chains, stations: Array) -> None:
        mesh = frame.mesh
        at = np.empty(len(paths.order))
        at[paths.order] = stations[:-1]
        self.heading = np.where(paths.forward[mesh.member], 1.0, -1.0)
        offset = mesh.start + mesh.length / 2
        offset = np.where(self.heading > 0, offset, frame.layout.length[mesh.member] - offset)
        self.centre = at[mesh.member] + offset
        self.half = mesh.length / 2
        self.elements = np.argsort(self.centre)
        self.element_starts = (self.centre - self.half)[self.elements]
        self.total = float(stations[-1])

    def element_at(self, station: Array) -> Indices:
        return self.elements[
            np.maximum(np.searchsorted(self.element_starts, station, "right") - 1, 0)
        ]

    def item_at(self, station: Array) -> Indices:
        return np.maximum(np.searchsorted(self.begin, station, "right") - 1, 0)

    def xi(self, element: Indices, station: Array) -> Array:
        return np.clip(
            self.heading[element] * (station - self.centre[element]) / self.half[element], -1, 1
        )


def _kinds(frame: PreparedFrame) -> tuple[Indices, Array]:
    """A number for each distinct section and options; and K, Lb, Lc_out and Cb for each number."""
    numbers: dict[tuple[object, ...], int] = {}
    kind = [
        numbers.setdefault((m.K, m.Lb, m.Lc_out, m.Cb, m.flip, m.tension_only, group), len(numbers))
        for m, group in zip(
            frame.model.members.values(), frame.groups.of_member.tolist(), strict=True
        )
    ]
    return np.array(kind), np.array([key[:4] for key in numbers], dtype=float)


def _profiles(frame: PreparedFrame) -> Indices:
    """A number for each cross-section as it lies in the frame, whatever its name."""
    flipped = [member.flip for member in frame.model.members.values()]
    keys = zip(frame.groups.EA.tolist(), frame.groups.EI.tolist(), flipped, strict=True)
    numbers: dict[tuple[float, float, bool], int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def _interval(stations: Array, blocks: Blocks, entries: Indices) -> Array:
    """(2, entries): where each entry's block begins and ends."""
    bounds = stations[np.append(blocks.first, len(blocks.of_entry))]
    block = blocks.of_entry[entries]
    return np.array([bounds[block], bounds[block + 1]])


def _segment_counts(length: Array, Lb: Array) -> tuple[Indices, Mask]:
    """Braces at a given Lb are taken as evenly spaced only where that spacing fits the length."""
    fit = length / np.where(Lb > 0, Lb, np.inf)
    count = np.round(fit)
    regular = (count >= 1) & (count <= _MOST_SEGMENTS) & (np.abs(fit - count) <= _WHOLE * count)
    return np.where(regular, count, 1).astype(np.intp), regular
