import pytest

means, stds = maxima.mean(), maxima.std()

with sentence("eleven hours of a turbine's life"):
    assert maxima.shape == (6, 11)

with sentence("One simulated run at 12 m/s gives one maximum"):
    assert moment.max() == pytest.approx(maxima.loc[1, 12], abs=1e-3)

with sentence("the maxima fall, but they scatter more"):
    assert means.idxmax() == 12
    assert means.loc[12:].is_monotonic_decreasing
    assert stds.loc[16:].min() > stds.loc[:14].max()

with sentence("and so 26 million runs"):
    assert round(10 / p_50 / 1e6) == 26
    assert 10 / p_50 * 2 / (365 * 24 * 60) == pytest.approx(100)

with sentence("ruled by the bin whose six runs happened to scatter most"):
    assert speeds[ruling] == stds.idxmax()

with sentence("about nine standard deviations above the bin's mean"):
    assert round((gumbel_bins(maxima, p_50) - means.iloc[ruling]) / stds.max()) == 9

with sentence("which here is ten runs"):
    assert (pooled_p < 0.2).sum() == 10

with sentence("over 10,000 times rarer than the largest run"):
    assert 4 < np.log10(pooled_p[0] / p_50) < 5

with sentence("The three answers are far apart"):
    three = [method(maxima, p_50) for method in (gumbel_bins, weibull_tail, mixture_by_aic)]
    assert max(three) > 1.3 * min(three)
    assert (round(min(three)), round(max(three))) == (15, 22)  # as the gallery quotes it

with sentence("The paper's proposal is AFFA without either choice"):
    assert three[2] == pytest.approx(library_mixture(maxima).return_level(50), rel=0.01)

with sentence("`extremes.fit` has a fuller version"):
    assert fitted.method == "smooth-bins"
    assert shared_bins(maxima, p_50) == pytest.approx(fitted.return_level(50), rel=0.06)

by_method = pd.concat(errors)
bias = by_method.groupby(level=0).mean()
rms = (by_method**2).groupby(level=0).mean() ** 0.5

with sentence("The shared bins of the library come closest on the two loads together"):
    assert rms.max().idxmin() == "Shared bins, extremes.fit"

with sentence("A few errors above 75% are not shown"):
    assert 0 < (by_method > 75).to_numpy().mean() < 0.02
    assert by_method.min(axis=None) > -45

with sentence("The Gumbel bins are safe and wasteful"):
    assert (bias["FFAA, Gumbel"] > 10).all()

with sentence("The Weibull tail scatters widely"):
    assert (by_method["AFFA, Weibull tail"].groupby(level=0).std() > 10).all()

with sentence("the mixture is too high for one load and too low for the other"):
    assert bias["AFFA, mixture"].min() < -5 < 5 < bias["AFFA, mixture"].max()

with sentence("The shared bins lean high for the blade"):
    assert (bias.filter(like="Shared").loc["root_oop_max"] > 5).all()

deepest_counted = {n: frame.dropna().iloc[-1] for n, frame in curves.items()}
deepest_counted = pd.DataFrame(deepest_counted).T
deepest_counted = deepest_counted.div(deepest_counted["Monte Carlo"], axis=0)

with sentence("the interval narrows about the Monte Carlo estimate"):
    widths = deepest_counted["high"] - deepest_counted["low"]
    assert widths[250] < widths[6] / 2
    assert deepest_counted["low"].max() < 1 < deepest_counted["high"].min()

with sentence("The mixture is too low with few seeds, and comes close with many"):
    assert deepest_counted.loc[6, "mixture"] < 0.95
    assert deepest_counted.loc[250, "mixture"] == pytest.approx(1, abs=0.03)

with sentence("the worst of the four errors is 12% with 6 seeds, 7% with 15 and 5% with"):
    assert by_seeds.max().round().tolist()[:3] == [12, 7, 5]

held_out = datasets.stored_result("seeds-held-out")
worst_held_out = 100 * held_out.groupby(["years", "seeds"])["load_error"].max()

with sentence("the three are 12%, 10% and 7%"):
    assert worst_held_out[10].round().to_dict() == {6: 12, 15: 10, 50: 7}

with sentence("The 50-year load is a little harder"):
    assert (worst_held_out[50] / worst_held_out[10]).between(1, 1.3).all()

with sentence("what remains is mostly bias"):
    most_seeds = study.query("seeds == 200")
    assert (most_seeds["load_bias"] ** 2 > most_seeds["load_error"] ** 2 / 2).all()

with sentence("strong winds take a growing share as the loads get rarer"):
    strong = [np.mean(origins["root_oop_max"][-n:] > 19) for n in (10_000, 100, 10)]
    assert strong == sorted(strong)
    assert 12 < np.median(origins["root_oop_max"][-10_000:]) < 15

with sentence("The tower's all come from near cut-out"):
    assert np.mean(origins["tower_ss_max"][-10_000:] > 21) > 0.95

with sentence("The blade's four largest moments came at 21 to 23 m/s"):
    assert np.abs(origins["root_oop_max"][-4:] - 22).max() <= 1

with sentence("Its interval is lopsided like ours"):
    assert high - shared_bins(maxima, p_50) > shared_bins(maxima, p_50) - low
    assert blade[["lower end", "upper end"]].mean() > blade["characteristic"]
    assert np.allclose([low, high], blade[["lower end", "upper end"]], rtol=0.05)

with sentence("Each interval holds the load that the paper counted"):
    for ratios in at_10.values():
        assert ratios["low"] < 1 < ratios["high"]

with sentence("The estimates range from 8% below it to 4% above"):
    misses = [round(100 * (ratios["load"] - 1)) for ratios in at_10.values()]
    assert (min(misses), max(misses)) == (-8, 4)

with sentence("even their 50-year loads fall short of the paper's 10-year loads"):
    assert (report["characteristic"] < pd.Series(published)[report.index]).sum() == 3

with sentence("its upper end is above the design load"):
    assert blade["upper end"] > blade["design load"]

with sentence("The turbine is parked for about 8% of the time"):
    assert round(100 * (wind.cdf(3) + wind.sf(25))) == 8

with sentence("a turbine is quite likely to meet it"):
    assert course.check("largest-run", in_life)

with sentence("The load grows by a quarter from the lightest tail to the heaviest"):
    assert by_shape[0] / by_shape[-0.2] == pytest.approx(1.25, abs=0.03)
    assert max(abs(each - likelihoods[-0.06]) for each in likelihoods.values()) < 2
    assert course.check("shape", by_shape[-0.2])

with sentence("gets 9% of the time, in place of its 0.9%"):
    assert round(100 * shares[-1], 1) == 0.9
    assert unweighted > weighted

with sentence("which become some twenty times rarer"):
    assert 12 < np.diff(wind.cdf([23, 25])) / np.diff(calmer.cdf([23, 25])) < 30
    assert change["tower_ss_max"] < 3 * change["root_oop_max"] < 0
    assert course.check("another-site", change["tower_ss_max"])

with sentence("Most campaigns have no such run"):
    assert (1 - chance) ** (15 * 11) > 0.9
    assert n_held < 10
