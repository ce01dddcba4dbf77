def n_peaks(means):
    padded = np.pad(means, [(0, 0), (1, 1)])
    return (np.diff(np.sign(np.diff(padded))) < 0).sum(axis=1)


sites = ["Finse", "AmeriFlux"]

with sentence("Each share follows its own beta distribution"):
    for share, a in zip(shares.T, alpha, strict=True):
        assert stats.kstest(share, stats.beta(a, alpha.sum() - a).cdf).statistic < 0.04

with sentence("The start decides, and the noise does not"):
    assert (successes["grow_em"] > successes["random_saem"] + 20).all()
    differ = starts.query("random_em != random_saem")
    assert stats.binomtest(differ["random_saem"].sum(), len(differ)).pvalue > 0.05

with sentence("A step of two seconds gives us as many"):
    assert len(sliding) == 1_000_118
    assert len(windows) == 3456

with sentence("Two classes are a symmetric and a skewed one"):
    skewness = windows.skew(axis=1).groupby(two.predict(histograms)).mean()
    assert abs(skewness[0]) < 0.1 < 0.5 < skewness[1]

with sentence("A third only cuts the symmetric class in half"):
    assert simulated["skewness"].rank().tolist() == [2, 1, 3]
    assert n_peaks(three.means).max() == 1

with sentence("Here the rarest of eight has two peaks"):
    assert n_peaks(eight.means)[7] == 2

with sentence("Class 2 lies mostly above it, and has the windows that are farthest"):
    u, sigma = windows.mean(axis=1), windows.std(axis=1)
    height = sigma - np.polyval(np.polyfit(u, sigma, 1), u)
    assert (classes[height.nlargest(10).index] == 2).all()
    assert (height[classes == 2] > 0).mean() > 0.6

with sentence("Without planted events the skewed class is not rare"):
    assert own.query("record != 'with events'")["share"].min() > 0.2

with sentence("80 and 20% with events, by our design; even shares without"):
    of_two = own.query("k == 2").groupby("record")["share"].mean()
    assert np.allclose(of_two[["with events", "no events"]], [0.2, 0.5], atol=0.02)

with sentence("59 and 41%; 61 and 39%"):
    assert of_two[sites].round(2).tolist() == [0.41, 0.39]

with sentence("No fit of three classes has one"):
    assert not has_two_peaks.xs(3, level="k").any()

with sentence("we planted fronts in over 1% of the windows"):
    assert wind["front"].resample("10min").max().mean() > 0.01

with sentence("one takes most of the fronts in every seed"):
    of_eight = all_classes.query("k == 8 and record == 'with events'")
    with_fronts = of_eight.loc[of_eight.groupby("seed")["front"].idxmax()]
    assert with_fronts["front"].min() > 0.7
    assert with_fronts["shower"].min() > 0.1
    assert 0 < (with_fronts["peaks"] > 1).sum() <= 3

with sentence("The number of bins matters little, although more bins are more often"):
    by_number = by_bins.query("record == 'with events' and bins != '12, fixed range'")
    means = by_number.groupby("bins", sort=False)[["agreement", "empty"]].mean()
    assert np.ptp(means["agreement"]) < 0.07
    assert means["empty"].is_monotonic_increasing

with sentence("every window has empty bins, and the classes know little of skewness"):
    fixed = by_bins.query("bins == '12, fixed range'").set_index("record")
    assert fixed["empty"].min() == 1
    assert fixed["skewness"].max() < 0.15
    assert fixed.loc[sites, "speed"].min() > 0.75

with sentence("at one measured site and not at the other"):
    assert held.loc["fixed"].loc[sites, "rises"].tolist() == [0, 3]

with sentence("on fixed bins, in 2 seeds of 10"):
    assert held.loc["fixed"].drop(sites)["rises"].tolist() == [2, 2]

with sentence("Speed alone gives every class's $\\sigma$ within 0.1 m/s"):
    assert claims["gap"]["fixed"].max() < 0.1

with sentence("Only planted events, with bins over each window's own range, make a class"):
    gaps = claims["gap"]["own"]
    assert gaps["with events"].min() > 3 * gaps.drop("with events").max()

with sentence("The most skewed class is never the fastest"):
    assert not held["strong"].any()

with sentence("In the measured records it is the *lightest*"):
    for _, of_site in measured.groupby("site"):
        assert of_site["skewness"].argmax() == of_site["speed"].argmin()

with sentence("The fifth class still gains, even without events"):
    assert gains["min"].xs(5, level=1).min() > 0
    assert gains["mean"].min() > 0

with sentence("add to the gains of the first few classes, and by the fifth they add"):
    extra = gains["mean"]["with events"] - gains["mean"]["no events"]
    assert extra[[2, 3, 4]].min() > 0.2 > extra[5]

scored = study("densities").set_index(["score", "group", "record"]).sort_index()
in_sample, held_out = scored.loc["in sample"], scored.loc["held out"]
gain = held_out["Gaussian"] - held_out["Gram-Charlier"]
in_errors = gain / held_out["se"]

with sentence("the Gram-Charlier series beats the Gaussian everywhere"):
    assert (in_sample["Gram-Charlier"] < in_sample["Gaussian"]).all()

with sentence("that gain vanishes for plain wind, and remains for showers and fronts"):
    assert abs(gain["plain"].mean()) < 0.001
    assert min(gain["shower"].min(), gain["front"].min()) > 0.005

with sentence("it is about 0.01, or two standard errors"):
    assert np.allclose(gain["skewed"].drop("no events"), 0.01, atol=0.004)
    assert in_errors["skewed"].drop("no events").between(2, 2.5).all()

with sentence("reaches two standard errors in its best seed"):
    assert 2 < in_errors["skewed"]["no events"].max() < 2.5

with sentence("The bi-Weibull is the best for fronts by either score, in every seed"):
    assert (
        scored.xs("front", level="group")[families[:3]].idxmin(axis=1) == families[2]
    ).all()

with sentence("For plain wind the split makes it look the worst by far"):
    plain = in_sample.loc["plain", families].mean()
    assert plain["split"] > 1.5 * plain.drop("split").max()

with sentence("as good as Gram-Charlier in sample, and a little worse than the Gaussian"):
    assert np.isclose(plain["bi-Weibull"], plain["Gram-Charlier"], atol=0.002)
    assert held_out.eval("`bi-Weibull` - Gaussian")["plain"].between(0, 0.015).all()

with sentence("held out, nothing is clearly better"):
    assert max(in_errors["plain"].max(), in_errors["others"].max()) < 2
    assert held_out.eval("`bi-Weibull` > Gaussian")["others"].all()

with sentence("a distance above 0.055 rejects at the 5% level"):
    assert np.isclose(stats.kstwo.isf(0.05, 600), 0.055, atol=0.001)
    assert rejected > 0.1

with sentence("Class 2 comes in runs during some showers, and is absent from others"):
    in_shower = one_day["shower"].resample("10min").mean() > 0.5
    which_shower = (~in_shower).cumsum()[in_shower]
    n_gusty = (classes[day] == 2)[in_shower].groupby(which_shower).sum()
    assert n_gusty.min() == 0
    assert (n_gusty >= 3).sum() >= 2

with sentence("It misses the front at 8 h, which falls on the border of two windows"):
    missed = one_day.query("front").index[1]
    assert abs((missed - missed.round("10min")).total_seconds()) < 30
    assert classes[missed.floor("10min")] != 2

with sentence("Sliding windows keep their class almost for certain"):
    assert np.diag(matrices["sliding"]).min() > 0.98

with sentence("Sliding windows are far from them"):
    lengths = regimes.spells(sliding_classes).groupby("class")["windows"]
    assert (lengths.std() / lengths.mean()).min() > 1.3

with sentence("Shuffled classes are geometric too"):
    assert passes["shuffled_geometric"].min() > 0.9

with sentence("The test can fail, and does for the planted showers"):
    assert passes.loc[("with events", "most skewed"), "geometric"] == 0

with sentence("has memory in both measured records, but often in the control too"):
    memory = passes["memory"].xs("most skewed", level=1)
    assert memory[sites].min() == 1
    assert memory["no events"] >= 0.5

with sentence("some classes pass, and some fail"):
    assert 0 < residences.set_index("record").loc[sites, "geometric"].mean() < 1

by_forecast = skills.set_index(["forecast", "record"]).sort_index()

with sentence("Persistence is far worse than climatology"):
    assert by_forecast.loc["persistence", "skill"].max() < -0.5

with sentence("a skill of 2 to 6%, and none when shuffled"):
    planted = by_forecast.loc["hidden Markov"].loc["with events"]
    assert planted["skill"].between(0.02, 0.06).all()
    assert planted["shuffled"].abs().max() < 0.005

with sentence("neither model is clearly better than climatology"):
    assert skills.set_index("record").loc[sites].eval("skill < 2 * skill_se").all()

with sentence("at Finse both are worse"):
    assert skills.query("record == 'Finse'")["skill"].max() < 0

with sentence("Class 2 has the larger ramps, but it also has the larger σ"):
    medians = ramps.groupby(classes).median()
    assert medians[2] > 1.5 * medians[:2].max()
    assert simulated["sigma"].argmax() == 2

with sentence("The class adds at most 0.01 to the AUC"):
    about_power = aucs.query("question not in ['front', 'shower']").set_index("record")
    assert about_power.drop(sites)["class"].max().round(2) == 0.01

with sentence("it never gains two standard errors"):
    assert (about_power["class"] < 2 * about_power["gain_se"])[sites].all()

with sentence("For fronts it beats the gust and lull in every seed"):
    lead = (aucs["class"] - aucs["gust_and_lull"]).set_axis(aucs["question"])
    assert lead["shower"].max() < 0 < lead["front"].min()

with sentence("twins tell the same story in every simulated record"):
    assert twins["events"].min() > 0.5 > 0.15 > twins["twins"].max()
