"""A figure that the reader moves with a slider, over frames computed beforehand."""

import json
from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from io import BytesIO
from types import ModuleType
from typing import Any

from matplotlib.figure import Figure

from helpers._checks import Array

Trace = dict[str, Any]

_INK = "#262626"
_AXIS = {
    "automargin": True,
    "fixedrange": True,
    "gridcolor": "#ebebeb",
    "linecolor": _INK,
    "showline": True,
    "ticks": "outside",
    "title": {"standoff": 6},
    "zeroline": False,
}
_TEMPLATE = {
    "layout": {
        "font": {"family": "Arial, Liberation Sans, sans-serif", "size": 13, "color": _INK},
        "margin": {"l": 55, "r": 15, "t": 40, "b": 45},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "showlegend": False,
        "hovermode": False,
        "title": {"x": 0.02, "font": {"size": 14}},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
}
_AT_ONCE = {
    "mode": "immediate",
    "frame": {"duration": 0, "redraw": True},
    "transition": {"duration": 0},
}


@dataclass(frozen=True)
class Frame:
    """One position of the slider. Every frame has the same traces, in the same order."""

    title: str
    traces: Sequence[Trace]


@dataclass(frozen=True, repr=False)
class MovableFigure:
    """Shows as a plotly `figure` where that can run, and elsewhere as a `still` JPEG."""

    figure: Any
    still: bytes

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        config = {"displayModeBar": False, "responsive": True}
        plot = json.loads(self.figure.to_json()) | {"config": config}
        return {
            "application/vnd.plotly.v1+json": plot,
            # Given a PNG, JupyterLab shows that in place of the plot and its slider.
            "image/jpeg": b64encode(self.still).decode(),
            "text/plain": repr(self),
        }

    def __repr__(self) -> str:
        return f"A movable figure of {len(self.figure.frames)} frames"


def movable_figure(
    frames: Mapping[Any, Frame], *, quantity: str, layout: Mapping[str, Any], still: Figure
) -> MovableFigure:
    """A slider over `frames`, whose keys are values of the `quantity`.

    `layout` is plotly's, and must fix the height and the axes' ranges. `still` is the
    first frame, drawn by Matplotlib.
    """
    graph_objects = _import_plotly()
    plotly_frames, steps = [], []
    for position, (value, frame) in enumerate(frames.items()):
        name = str(position)
        title = {"title": {"text": as_text(frame.title)}}
        plotly_frames.append({"name": name, "data": frame.traces, "layout": title})
        move = {"method": "animate", "args": [[name], _AT_ONCE]}
        steps.append({"label": as_text(value), **move})
    slider = {
        "steps": steps,
        "currentvalue": {"prefix": f"{as_text(quantity)} "},
        "pad": {"t": 45},
    }
    first = plotly_frames[0]
    figure = graph_objects.Figure(
        data=first["data"],
        layout={"template": _TEMPLATE, "sliders": [slider], **layout},
        frames=plotly_frames,
    )
    figure.update_layout(first["layout"])
    picture = BytesIO()
    still.savefig(picture, format="jpeg", pil_kwargs={"quality": 92, "subsampling": 0})
    return MovableFigure(figure, picture.getvalue())


def scatter_trace(points: Array, mode: str, **style: Any) -> Trace:
    x, y = points.T.tolist()
    return {"type": "scatter", "x": x, "y": y, "mode": mode, **style}


def as_text(label: object) -> str:
    """Plotly reads a label as HTML, and what lies between dollar signs as LaTeX."""
    return escape(str(label), quote=False).replace("$", "&#36;")


def _import_plotly() -> ModuleType:
    try:
        from plotly import graph_objects
    except ImportError as error:
        message = "a movable figure needs plotly; install it with `pip install plotly`"
        raise ImportError(message) from error
    return graph_objects
