"""Redraw the README's figure: python data/build_readme_figure.py"""

from pathlib import Path

import matplotlib.pyplot as plt

from helpers import datasets, iec, plots, turbulence
from helpers.plots.turbulence import band

FIGURE = Path(__file__).parents[1] / "chapters" / "_static" / "contour.png"


def draw(path: Path) -> None:
    records = datasets.mast()
    levels = turbulence.design_turbulence(
        records["speed"], records["sigma"], at=range(3, 26)
    )
    plots.use_style()
    ax = band(records, levels, v_ave=iec.V_AVE["II"], ax=plots.panels(height=3.6))
    ax.set_title("The 50-year turbulence of a mast, from two measured years")
    plt.savefig(path)


if __name__ == "__main__":
    draw(FIGURE)
