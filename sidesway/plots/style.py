"""What every figure shares: colours, fonts for any script, and SVG for a page."""

import io
import logging
import re
import warnings
from collections.abc import Callable
from functools import cache, wraps
from typing import ParamSpec, TypeVar

from matplotlib import font_manager, rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

# Okabe and Ito's colours. No meaning rests on colour alone: a dash or a marker goes with it.
BLUE, ORANGE, GREEN, PINK = "#0072B2", "#D55E00", "#009E73", "#CC79A7"
INK, GREY, PALE = "#1B1F24", "#666666", "#B9C0C7"
LINES = ((BLUE, "-"), (ORANGE, "--"), (GREEN, "-."), (PINK, ":"))
MARKS = ((BLUE, "o"), (ORANGE, "s"), (GREEN, "^"), (PINK, "D"))
PAGE_WIDTH = 7.0  # inches, within the margins of A4 and Letter

_FONT = "DejaVu Sans"
_STYLE = {
    "text.parse_math": False,
    "text.usetex": False,
    "font.family": _FONT,
    "font.size": 8,
    "axes.titlesize": 9,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "grid.alpha": 0.3,
    "legend.frameon": False,
}
_LONGEST_NAME = 28

Arguments = ParamSpec("Arguments")
Drawn = TypeVar("Drawn", bound=Figure | None)


class Plot(Figure):
    """A figure that a notebook shows without pyplot."""

    def _repr_png_(self) -> bytes:
        with io.BytesIO() as file:
            self.savefig(file, format="png", dpi=110)
            return file.getvalue()


def styled(draw: Callable[Arguments, Drawn]) -> Callable[Arguments, Drawn]:
    """Draw in the house style, with the user's names as plain text in a font that has them."""

    @wraps(draw)
    def drawing(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Drawn:
        with rc_context(_STYLE):  # type: ignore[arg-type]
            figure = draw(*args, **kwargs)
            for text in figure.findobj(Text) if figure else ():
                text.set_parse_math(False)
                others = {_font_with(sign) for sign in text.get_text() if not sign.isascii()}
                if others := others - {_FONT}:
                    text.set_fontfamily([_FONT, *sorted(others)])
        return figure

    return drawing


def short(name: str) -> str:
    """A name that leaves room for the drawing; the tables have it whole."""
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[: half - 1]}…{name[-half:]}"


def legend_below(axes: Axes, columns: int = 2) -> None:
    """Under the whole figure, where it hides nothing."""
    handles, labels = axes.get_legend_handles_labels()
    assert isinstance(axes.figure, Figure)
    axes.figure.legend(handles, labels, loc="outside lower center", ncols=columns)


def inline_svg(figure: Figure) -> str:
    """Text stays text, so the browser shapes any script and can search it."""
    settings = {"svg.fonttype": "none", "svg.hashsalt": "sidesway"}
    with io.StringIO() as file, rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", ".*([Gg]lyph|natively)")
        figure.savefig(file, format="svg")
        svg = file.getvalue()
    size = re.search(r'width="[^"]+" height="[^"]+" viewBox="[^"]+"', svg)
    assert size
    body = svg[svg.index('<g id="figure_1">') :]
    # A page has many figures, so the names of their groups would clash.
    body = re.sub(r'<g id="[^"]*"', "<g", body)
    body = re.sub(r"<text [^>]*>", _with_any_font, body)
    body = re.sub(r'<path [^>]*?\bd="[^"]*"', _rounded, body)
    return f'<svg role="img" {size[0]}>' + re.sub(r">\s*\n\s*<", "><", body)


def _with_any_font(tag: re.Match[str]) -> str:
    return tag[0].replace(f"'{_FONT}'", f"'{_FONT}', Verdana, sans-serif")


def _rounded(path: re.Match[str]) -> str:
    """A hundredth of a point is enough, and halves the page."""
    return re.sub(r"(\.\d\d)\d+", r"\1", path[0]).replace("\n", "")


@cache
def _font_with(sign: str) -> str:
    for family in _families():
        if _signs(family).get(ord(sign)):
            return family
    return _FONT


@cache
def _families() -> list[str]:
    regular = {
        font.name
        for font in font_manager.fontManager.ttflist
        if font.style == "normal" and not re.search("Last ?Resort|Emoji", font.name)
    }
    return [_FONT, *sorted(regular, key=lambda name: ("Sans" not in name, name))]


@cache
def _signs(family: str) -> dict[int, int]:
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # of missing weights
    try:
        path = font_manager.findfont(font_manager.FontProperties(family=[family]))
        return font_manager.get_font(path).get_charmap()
    except (OSError, RuntimeError):
        return {}
