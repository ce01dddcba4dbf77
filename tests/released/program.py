"""A user's program, written against release 0.1.0. Do not edit it to suit a change.

program.json is what it printed there.
"""

import json

import pandas as pd

from helpers import (
    course,
    datasets,
    detrending,
    expected_load,
    extremes,
    fatigue,
    iec,
    mixtures,
    quality,
    readers,
    regimes,
    simulation,
    turbulence,
)

results = {}

table = readers.read_table(datasets.sample_folder() / "mast.csv.gz")
report = quality.check(table["Spd80mN"], table["Spd80mNStd"])
results["records read"] = len(table)
results["records missing"] = report.faults["missing"].sum()

mast = datasets.mast().iloc[:20_000]
model = turbulence.fit_mixture(mast["speed"], mast["sigma"], 2, seed=0)
contour = turbulence.iform_contour(model, years=50)
results["reliability index"] = contour.beta
results["50-year sigma"] = contour.sigma_at(15)
results["class B sigma"] = iec.extreme_turbulence(15, iec.I_REF["B"])

day = mast.loc["2016-03-01"]
results["detrended sigma"] = detrending.detrend(day["speed"], day["sigma"]).mean()

runs = datasets.campaign_sample("root_oop_max", 2000, seed=0)
law = extremes.fit(runs["load"], method="gumbel-ls")
load, low, high = extremes.return_interval(runs["load"], 50, n_resamples=20)
results["Gumbel 50-year load"] = law.return_level(50)
results |= {"50-year load": load, "lower end": low, "upper end": high}
results["equivalent load"] = fatigue.equivalent_load([0, 2, 1, 3, 0], m=4, n_eq=1)

loads = datasets.mast_loads().iloc[:5000]
wind = loads[["speed", "shear", "sigma"]]
classifier = expected_load.LoadClassifier(n_classes=5).fit(wind, loads["root_oop_del"])
climate = mixtures.fit_gaussian(wind, 2, seed=0)
results["expected load"] = expected_load.integrate(classifier, climate)["load"]

histograms = regimes.histograms(simulation.squally_wind(2, seed=0)["speed"])
mixture = mixtures.fit_dirichlet(histograms, 2, seed=0)
classes = pd.Series(mixture.predict(histograms), histograms.index)
hidden = regimes.fit_hidden_markov(classes, 2)
results["commonest class"] = mixture.weights.max()
results["chance of class 0"] = hidden.forecast(classes)[0].mean()

results["exercise is right"] = bool(course.check("one-year", 4.12))

print(
    json.dumps({name: float(f"{value:.6g}") for name, value in results.items()}, indent=1)
)
