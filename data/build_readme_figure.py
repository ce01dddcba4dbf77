"""Redraw the README's figure: python data/build_readme_figure.py"""

from pathlib import Path

import matplotlib.pyplot as plt
from scipy import stats

from helpers import datasets, iec, plots, turbulence
from helpers.plots.turbulence import contours

FIGURE = Path(__file__).parents[1] / "chapters" / "_static" / "contour.png"


def draw(path: Path) -> None:
    records = datasets.mast()
    u, sigma = records["speed"], records["sigma"]
    speed = stats.weibull_min(*stats.weibull_min.fit(u, floc=0))
    models: dict[str, turbulence.JointModel] = {
        "Gaussian mixture": turbulence.fit(u, sigma),
        "IEC model, at the site's mean turbulence": iec.TurbulenceModel(
            iec.site_i_ref(u, sigma), speed
        ),
    }
    curves = {name: turbulence.iform_contour(model) for name, model in models.items()}
    plots.use_style()
    title = "50-year contours around two years of measured ten-minute records"
    contours(records, curves, title=title, ax=plots.panels(height=3.6)).set_ylim(-0.2, 6.3)
    plt.savefig(path)


if __name__ == "__main__":
    draw(FIGURE)
