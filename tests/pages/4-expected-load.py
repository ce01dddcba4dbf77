with sentence("The fatigue load is the one range that would do the same damage"):
    assert np.isclose(by_hand, by_helpers)

with sentence("With so high a power, the three largest ranges do"):
    assert damage[-3:].sum() > damage.sum() / 2

with sentence("`LoadClassifier` is our function as a scikit-learn estimator"):
    assert agreement > 0.9995

with sentence("The integral is right, and the sum is"):
    assert abs(answers["integral"] / exact - 1) < 0.015
    assert answers["weighted sum"] < 0.7 * exact

with sentence("The air is warmest between 15 and 16 h"):
    assert hourly["temperature"].idxmax() == 15.5

with sentence("The shear falls by half when the sun mixes the air"):
    assert 0.4 < hourly["shear"].min() / hourly["shear"].max() < 0.55

plain, second, everything = (accuracy.iloc[i] for i in range(3))

with sentence("The second-order features matter, above all for the maximum"):
    assert (second > plain).all()
    assert (second - plain)["maximum", "exact"] > (second - plain)["fatigue load", "exact"]

with sentence("Forty times the records add little"):
    assert abs(everything - second)["maximum"].max() < 5

with sentence("The fatigue load's classes get wider with more records"):
    assert np.ptp(full["root_oop_del"].edges_) > 1.1 * np.ptp(small["root_oop_del"].edges_)

with sentence("The low classes are mostly right, and the highest are often put too low"):
    for load, model in full.items():
        true, predicted = model.classify(test[load]), model.predict(test[inputs])
        assert np.mean((predicted < true)[true == true.max()]) > 0.4
        assert np.mean((predicted == true)[true < 4]) > 0.75

with sentence("No test record has the top fatigue class"):
    assert full["root_oop_del"].classify(test["root_oop_del"]).max() == 9

with sentence("Within each pair of columns, prediction and truth agree"):
    assert disagreement.abs().max(axis=None) < 0.035

with sentence("below the real mean, in MN·m"):
    assert shortfall.min() > 0.05

with sentence("the sum even puts the night above the day, while the plain means are level"):
    night_over_day = in_units.xs("night", level=1) / in_units.xs("day", level=1)
    assert (night_over_day["weighted sum"] > 1.03).all()
    assert night_over_day["integral"].between(0.98, 1.02).all()

with sentence("The predictions are about 1% high"):
    excess = by_period["predicted"] / by_period["true"] - 1
    assert excess.between(0, 0.015).all()
    assert by_period["true"].between(by_period["low"], by_period["high"]).all()

with sentence("Both loads are higher by day"):
    assert (by_period["predicted"].unstack().eval("day - night") > 0).all()

with sentence("The two classifiers agree on"):
    assert same == 1

with sentence("The updated mixture is a little less likely than the other"):
    assert 0 < np.diff(updating.iloc[0]) < 0.25

with sentence("it gives nearly the same load"):
    assert np.isclose(*updating.iloc[1], rtol=0.02)

z = contrast["difference"] / contrast["standard error"]

with sentence("its shear varies more than the day's"):
    assert (z[["mean shear", "spread of shear"]] > 2).all()

with sentence("With less wind and less turbulence, both loads are lower"):
    assert (z[["mean speed", "mean sigma", *(f"mean {load}" for load in loads)]] < -2).all()

with sentence("the others do not clearly differ"):
    assert (z[["spread of speed", "spread of sigma"]].abs() < 2).all()

with sentence("the two are negatively correlated"):
    assert contrast.loc["shear and sigma, correlation", "night"] < -0.1

with sentence("Season and direction matter far more than the time of day"):
    spans = {name: np.ptp(table["predicted"]) for name, table in tables.items()}
    assert min(spans["Season"], spans["Sector"]) > 3 * spans["Hours"]

with sentence("Winter and the south are highest"):
    assert [tables[name]["predicted"].idxmax() for name in ("Season", "Sector")] == [
        "DJF",
        "S",
    ]

with sentence("its predictions follow the true means"):
    assert all(t["measured"].between(t["low"], t["high"]).all() for t in tables.values())

with sentence("It is right for the maximum, and"):
    off = nwtc.eval("(predicted - simulated) / simulated_se")
    assert abs(off.iloc[0]) < 2 < off.iloc[1]

with sentence("the method finds the lower loads"):
    assert (at_nwtc["NWTC, predicted"] < at_nwtc["mast"]).all()

with sentence("The site is gustier than ours"):
    assert nwtc["intensity"].min() > (wind["sigma"] / wind["speed"]).median()

with sentence("For the fatigue load, it exceeds the trees' whole error"):
    assert errors.iloc[0, 1] > errors.loc["boosted trees", "fatigue load"]

with sentence("Weighting the classes by their probabilities wins some of it back"):
    assert (errors.iloc[2] < errors.iloc[1]).all()

with sentence("Separate covariances help for the maximum and not for the fatigue load"):
    assert (errors.iloc[3] < errors.iloc[2]).tolist() == [True, False]

with sentence("there the classifier beats least squares"):
    assert (errors.iloc[4] > errors.iloc[2]).tolist() == [True, False]

with sentence("The trees beat everything"):
    assert (errors.iloc[1:].idxmin() == "boosted trees").all()

with sentence("larger than their mean, and far larger when $m$ is 10"):
    assert (by_damage > 1.6 * mean_load).all()

with sentence("The worst 1% of the records do"):
    assert worst_share > 0.3

with sentence("by that measure the night is as harsh as the day"):
    assert np.isclose(*by_damage, rtol=0.02)

with sentence("ignores the weather, and climbs as soon as the drift begins"):
    assert not days["alarm"][:"2017-08-31"].any()
    assert days["alarm"]["2017-09-01":"2017-09-08"].any()

with sentence("A drift of 5 or 10% is found as soon as the rule allows"):
    assert delays.query("drift != '2%'")["days"].max() <= 4

with sentence("one of 2% within about a week"):
    assert delays["days"].max() <= 10

with sentence("That is too few to give a rate"):
    assert quiet["alarm"].sum() <= 3

with sentence("We saw them more often than that"):
    assert 0.02 < rates[8] < quiet["alarm"].mean() * 365

with sentence("run {eq}`cusum` on them at several thresholds"):
    one_year = quiet.loc["fatigue load", 2017]
    assert count_alarms(one_year["score"], 8) == one_year["alarm"].sum()

with sentence("The loads were a fifth or more above their mean"):
    assert storms["load over the mean (%)"].min() > 20

with sentence("the monitor rightly put it all down to the wind"):
    assert storms["alarms"].sum() == 0
    assert storms["drift (%)"].abs().max() < 1

with sentence("The classifier clearly beats it"):
    assert (on_real["within one"] > on_real["blind guess"] + 15).all()

with sentence("The paper's 3% does not carry over to these measurements"):
    assert on_real["within one"].max() < 90

with sentence("The expected load does, because the errors average out"):
    assert on_real.filter(like="Eq. 11").abs().max(axis=None) < 4

with sentence("The swing from 2 to 4 goes first, and then that from 6 to 1"):
    assert rainflow.count_cycles(series) == [(2, 1), (5, 1), (8, 1)]

with sentence("Check the fatigue load with"):
    assert course.check("count-cycles", equivalent)

with sentence("The score falls although the predictions get no worse"):
    assert by_number.iloc[0].is_monotonic_decreasing
    assert by_number.iloc[1, 1:].max() < by_number.iloc[1, 0]

with sentence("Check the share for 20 classes"):
    assert course.check("flattering-score", by_number[20].iloc[0])

with sentence("The loss of turbulence about cancels the gain in shear"):
    assert effects["sigma"] < effects["speed"] < 0 < effects["shear"]

with sentence("Check the shear's effect"):
    assert course.check("which-input", effects["shear"])

with sentence("With enough components the integral tends to the plain mean"):
    assert abs(gaps[16]) < abs(gaps[4]) < 1.5 < abs(gaps[1])

with sentence("Check how far one component is above the plain mean"):
    assert course.check("enough-components", gaps[1])

with sentence("An input cures this case"):
    assert alarms["without temperature"] > alarms["with temperature"] + 2
