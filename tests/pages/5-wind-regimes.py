def n_peaks(means):
    padded = np.pad(means, [(0, 0), (1, 1)])
    return (np.diff(np.sign(np.diff(padded))) < 0).sum(axis=1)


with sentence("Cut a window's range of speeds into $L = 12$ equal bins"):
    assert np.allclose(*pair.values())

with sentence("The three marked windows lie close together"):
    assert distance[examples].max() < 0.3

with sentence("First we check our function against `mixtures.fit_dirichlet`"):
    assert np.allclose(ours, theirs, rtol=0.01)

with sentence("samples, with or without the shaking"):
    assert found.loc["grow", "em"] == found.loc["grow", "saem"] >= 19

with sentence("The rare class is never born"):
    assert found.loc["random"].max() <= 10

with sentence("So the method tells events from plain wind"):
    assert (planted[2] > [0, 60, 90]).all()
    assert planted.loc["plain", 2] < 6

with sentence("With eight, nine fronts in ten fall into the rarest class"):
    assert in_eight.loc["front", 7] > 80 > 20 > in_eight.loc["shower", 7]

with sentence("six classes go to plain wind"):
    assert in_eight.loc["plain", :5].sum() > 95

with sentence("Two classes are a symmetric one and a skewed one"):
    assert (described["two"]["skewness"].abs() < 0.1).tolist() == [True, False]

with sentence("The symmetric class has just been cut in half"):
    assert described["three"]["skewness"].rank().tolist() == [2, 1, 3]

with sentence(
    "Class 2 lies mostly above it, and has the windows that are farthest from it"
):
    line = np.polyfit(summary["u"], summary["sigma"], 1)
    height = summary["sigma"] - np.polyval(line, summary["u"])
    assert (classes[height.nlargest(10).index] == 2).all()
    assert (height[classes == 2] > 0).mean() > 0.6

with sentence("With three, none has two peaks"):
    assert (n_peaks(three.means) == 1).all()

with sentence("whose mean histogram at last has two peaks"):
    assert n_peaks(eight.means)[7] == 2

with sentence("three large classes: one that leans left, one that leans right"):
    assert null["share"].min() > 0.2
    assert (
        null["skewness"].min()
        < -0.1
        < null["skewness"].median()
        < 0.1
        < null["skewness"].max()
    )

with sentence("None has a rare class, or one with two peaks"):
    assert measured["share"].min() > 0.2
    assert (n_peaks(measured.filter(like="bin_")) == 1).all()

with sentence("Their most skewed class has the *lightest* wind"):
    for _, table in measured.groupby("site"):
        assert table["skewness"].argmax() == table["speed"].argmin() == 2
        assert table["sigma"].iloc[2] < table["sigma"].max()
        assert table["skewness"].max() > null["skewness"].max()

with sentence(
    "The bi-Weibull is by far the best for the fronts, and the worst for plain wind"
):
    assert of_kinds.idxmin(axis=1).tolist() == [
        "Gram-Charlier",
        "Gram-Charlier",
        "bi-Weibull",
    ]
    assert of_kinds.loc["plain"].idxmax() == "bi-Weibull"

with sentence("The Gram-Charlier series halves the Gaussian's distance for the showers"):
    assert (
        0.4
        < of_kinds.loc["shower", "Gram-Charlier"] / of_kinds.loc["shower", "Gaussian"]
        < 0.6
    )

with sentence("It also beats the Gaussian everywhere else"):
    assert (by_group["Gram-Charlier"] < by_group["Gaussian"]).all()

with sentence("a distance above 0.055 rejects a law at the 5% level"):
    assert np.isclose(stats.kstwo.isf(0.05, 600), 0.055, atol=0.001)

with sentence("our plain windows exceed it for the Gaussian"):
    assert (distances["Gaussian"][kind == "plain"] > 0.055).mean() > 0.1

with sentence("Sliding windows seem to keep their class almost for certain"):
    assert np.diag(matrices["sliding"]).min() > 0.98

with sentence("follow each other like tosses of a coin, and only class 2 has a memory"):
    apart, chance = matrices["apart"], described["three"]["share"]
    assert np.abs(apart.iloc[:2] - chance).max(axis=None) < 0.08
    assert apart.loc[2, 2] > 3 * chance[2]

with sentence("Sliding windows are far from a Markov chain"):
    assert spreads["sliding"].min() > 1.3

with sentence("Windows that are apart come near one, except for the simulated class 2"):
    assert np.allclose(spreads["apart"][:2], 1, atol=0.1)
    assert spreads["apart"][2] > 1.15

with sentence("No, it is the lightest"):
    assert described["three"]["speed"].idxmin() == 2

with sentence("It misses the front at 8 h, which falls on the border of two windows"):
    missed = wind[day].query("front").index[1]
    assert abs((missed - missed.round("10min")).total_seconds()) < 30
    assert classes[missed.floor("10min")] != 2

with sentence("we would take five classes or more, for every record"):
    assert all((table["step"].dropna() > 0).all() for table in sizes.values())

with sentence(
    "add to the gains of the first few classes, and by the fifth they add nothing"
):
    extra = sizes["with events"]["step"] - sizes["no events"]["step"]
    assert extra[[2, 3, 4]].min() > 0.2 > extra[5]

with sentence("Other numbers of bins agree just as well"):
    assert np.ptp(by_bins["agreement"][:4]) < 0.05

with sentence("more bins are more often empty"):
    assert by_bins["has an empty bin"][:4].is_monotonic_increasing

with sentence("every window has empty bins, and the classes know nothing of skewness"):
    assert (by_bins.iloc[4].abs() < [0.05, 1, 0.05, 1.01]).all()
    assert by_bins.iloc[4, 3] == 1

with sentence("a fixed range gives classes of light, medium and strong wind"):
    assert ranges.xs("fixed", level=1)["speed"].min() > 0.75
    assert ranges.xs("own", level=1)["speed"].max() < 0.2

with sentence("To forecast, carry a belief about the state"):
    assert np.allclose(ahead, hidden.forecast(future))

by_forecast = skill.eval("skill / skill_se").unstack()

with sentence("Persistence is far worse than climatology"):
    assert skill["skill"].xs("persistence", level=1).max() < -0.5

with sentence("real but small, and barely more than the plain chain's"):
    assert by_forecast.loc["simulated", "hidden Markov"] > 2
    assert 0 < np.diff(skill.loc["simulated", "skill"])[-1] < 0.015

with sentence("neither model is clearly better than climatology"):
    assert by_forecast.drop("simulated").max(axis=None) < 2

with sentence("the class does mark the windows that trouble a grid"):
    medians = ramps.groupby(classes).median()
    assert medians[2] > 1.5 * medians[:2].max()

with sentence("A ramp above 3 MW is about four times as likely in class 2"):
    large = (ramps > 3).groupby(classes).mean()
    assert (large[2] / large[:2]).between(3.3, 4.7).all()

with sentence("In the measured records it does not"):
    assert (measured["ramp"].unstack().idxmin(axis=1) == 2).all()

with sentence("so $A$ must go from 20 to 83"):
    assert np.allclose(
        [wide.mean()[1], wide.var()[1], narrow.var()[1]], [0.3, 0.01, 0.0025]
    )

with sentence("Check the standard deviation with"):
    assert course.check("read-alpha", wide.var()[1] ** 0.5)

with sentence("Memory lowers the concentration, as we expected"):
    assert 1.3 * masses["turbulence"] < masses["independent"] < 600

with sentence("Check the first $A$"):
    assert course.check("independent-seconds", masses["turbulence"])

with sentence("With labels, most fronts are found"):
    assert verdict.loc["front", "front"] > 0.6 * verdict.loc["front"].sum()

with sentence("this mixture has a much *lower* likelihood"):
    assert told.logpdf(later).mean() < early.logpdf(later).mean() - 1

with sentence("Check the number of fronts that it finds"):
    assert course.check("supervised", verdict.loc["front", "front"])

with sentence("fades just as the overlap does, and levels off at ten minutes"):
    assert same[1] > 0.75 > 0.5 > same[10] > same[20] - 0.01

with sentence("Check the first share"):
    assert course.check("overlap", 100 * same[1])

with sentence("They do no better"):
    assert abs(match[0] - match[1]) < 0.1
