"""The still figures of chapter 2."""

import numpy as np
import pandas as pd
from matplotlib.colors import to_hex

from helpers import detrending
from helpers.plots import detrending as draw

WIND = np.linspace(8, 9, 1200)


def colours_in_hour(names):
    ax = draw.hour(WIND, dict.fromkeys(names, WIND))
    return {line.get_label(): to_hex(line.get_color()) for line in ax.lines[1:]}


def test_a_method_keeps_its_colour_in_every_figure_and_in_any_company():
    names = ["raw filter", "a rival", "raw line", "Gaussian process", "Model 1"]
    alone = {name: colours_in_hour([name])[name] for name in names}
    assert len(set(alone.values())) == len(names)
    assert colours_in_hour(names) == alone

    dots = draw.by_site(pd.DataFrame(1.0, ["site"], names), label="score").containers
    assert {dot.get_label(): to_hex(dot[0].get_color()) for dot in dots} == alone

    records = pd.DataFrame({"speed": WIND, "sigma": 1.0})
    lines = draw.intensities(records, dict.fromkeys(names, records["sigma"])).lines
    assert {line.get_label(): to_hex(line.get_color()) for line in lines} == alone


def test_seven_trends_have_seven_colours():
    assert len(set(colours_in_hour([*"abcdef", "Model 1"]).values())) == 7


def test_the_cost_is_drawn_against_an_intensity_in_per_cent():
    ax = draw.costs(*detrending.model2_costs([6.0, 5.6, 5.9], [0.8, 1.1, 1.2]))
    assert ax.get_xlabel().endswith("(%)")
    assert float(ax.xaxis.get_major_formatter()(0.15)) == 15
