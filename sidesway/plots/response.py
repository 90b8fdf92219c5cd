"""One load row along the members: the deflected shape, moments, axial forces and modes."""

import math

import numpy as np
from matplotlib.figure import Figure

from frames.model import Model
from frames.units import FORCE, LENGTH, MOMENT, Array
from sidesway.plots.elevation import Elevation, text_length
from sidesway.plots.style import BLUE, INK, ORANGE, PALE, styled
from sidesway.results.limit_states import figure as number
from stability.elastic.response import Diagram, Response

_ALL_LABELLED = 60  # members
_LARGEST_LABELLED = 4


def sampled(state: Response, row: int) -> Diagram:
    return state.diagram(row, 25 if len(state.mesh.member) <= 200 else 9)


@styled
def shape_figure(model: Model, title: str, diagram: Diagram, to_scale: bool = True) -> Figure:
    """``to_scale`` False is for a mode, whose size means nothing."""
    sheet = Elevation(model, title, legend_rows=0)
    sheet.members(PALE, 1.0)
    sheet.supports()
    moved = diagram.displacement / sheet.unit
    largest = float(np.hypot(*moved.T).max())
    scale = 24 * sheet.point / largest if largest > 1e-12 * sheet.typical else 0.0
    if to_scale and scale:
        scale = float(f"{scale:.1g}")
        note = f"Largest movement {number(largest)} {model.units.label(LENGTH)}, drawn × {scale:g}"
        sheet.axes.text(0.5, 0.0, note, transform=sheet.axes.transAxes, ha="center", va="bottom")
    sheet.strokes(diagram.xy / sheet.unit + scale * moved, BLUE, 1.6 * sheet.fine)
    return sheet.figure


@styled
def moment_figure(model: Model, title: str, diagram: Diagram, peaks: Array) -> Figure:
    """On the tension side. ``peaks`` is each member's largest, which may lie between samples."""
    sheet = Elevation(model, f"{title} ({model.units.label(MOMENT)})")
    noise = 1e-7 * np.abs(diagram.N).max() * sheet.typical * sheet.unit
    M = np.where(np.abs(diagram.M) > noise, diagram.M, 0.0)
    line, edge = _outline(sheet, diagram, -M, 30)
    bands = np.concatenate([edge, line[:, ::-1]], axis=1)[M.any(axis=1)]
    sheet.fill(bands, "#CCE3F0", edgecolor=BLUE, linewidth=0.6 * sheet.fine)
    _label_peaks(sheet, diagram, line, edge, np.abs(M), peaks / model.units.size(MOMENT))
    sheet.members(width=1.0)
    sheet.supports()
    return sheet.figure


@styled
def axial_figure(model: Model, title: str, diagram: Diagram) -> Figure:
    sheet = Elevation(model, f"{title} ({model.units.label(FORCE)})")
    N = np.where(np.abs(diagram.N) > 1e-7 * np.abs(diagram.N).max() + 1e-12, diagram.N, 0.0)
    line, edge = _outline(sheet, diagram, N, 18)
    for sign, label, face, colour, hatch in (
        (-1, "compression (−)", "#CCE3F0", BLUE, ""),
        (1, "tension (+)", "white", ORANGE, "/////"),
    ):
        part = (sign * N > 0)[..., None]
        bands = np.concatenate([np.where(part, edge, line), line[:, ::-1]], axis=1)
        style = {"edgecolor": colour, "hatch": hatch, "linewidth": 0.6 * sheet.fine}
        sheet.fill(bands[part.any(axis=(1, 2))], face, label=label, **style)
    least, most = np.zeros((2, len(model.members)))
    np.minimum.at(least, diagram.member, N.min(axis=1))
    np.maximum.at(most, diagram.member, N.max(axis=1))
    peaks = np.where(most > -least, most, least) / model.units.size(FORCE)
    for member in _worth_a_label(peaks):
        sheet.beside(member, number(peaks[member]).replace("-", "−"), color=INK)
    sheet.members(width=1.0)
    sheet.supports()
    if N.any():
        sheet.legend(columns=2)
    return sheet.figure


def _outline(sheet: Elevation, diagram: Diagram, values: Array, most: float) -> tuple[Array, Array]:
    """The members, and the values set off to their left, at most so many points."""
    depth = min(most * sheet.point, 0.3 * sheet.typical)
    normal = sheet.layout.direction[diagram.member, None, ::-1] * [-1, 1]
    line = diagram.xy / sheet.unit
    return line, line + normal * (depth * values / (np.abs(values).max() or 1.0))[..., None]


def _worth_a_label(peaks: Array) -> list[int]:
    order = np.argsort(-np.abs(peaks), kind="stable")
    order = order[np.abs(peaks[order]) > 1e-3 * np.abs(peaks).max()]
    return order[: None if len(peaks) <= _ALL_LABELLED else _LARGEST_LABELLED].tolist()


def _label_peaks(
    sheet: Elevation, diagram: Diagram, line: Array, edge: Array, sizes: Array, peaks: Array
) -> None:
    for member in _worth_a_label(peaks):
        own = diagram.member == member
        at = sizes[own].argmax()
        root, tip = line[own].reshape(-1, 2)[at], edge[own].reshape(-1, 2)[at]
        if not (depth := math.dist(root, tip)):
            continue
        text, inward = number(peaks[member]), sheet.lines[member].mean(axis=0) - root
        way = (tip - root) / depth + inward / (np.hypot(*inward) + 20 * sheet.point)
        sheet.write(tip, text, way * [text_length(text) / 2 + 2, 6], color=INK)
