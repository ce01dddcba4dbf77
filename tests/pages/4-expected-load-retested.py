import pytest

with sentence("Here it is warmest between 15 and 16 h"):
    temperature = datasets.mast()["temperature"].reindex(records.index)
    assert temperature.groupby(records.index.hour).mean().idxmax() == 15

least_real = np.maximum(2 * contrast["standard error"], contrast["by chance"])
higher = contrast["difference"] > least_real
lower = contrast["difference"] < -least_real

with sentence("the night has more shear and less turbulence"):
    assert higher["mean shear"]
    assert lower["mean sigma"]

with sentence("its shear varies more than the day's, and both mean loads are lower"):
    assert higher["spread of shear"]
    assert lower[["mean speed", "mean maximum", "mean fatigue load"]].all()

with sentence("the others are not resolved"):
    assert not (higher | lower)[["spread of speed", "spread of sigma"]].any()

with sentence("Turbulence and shear are negatively correlated"):
    correlation = "correlation of shear and sigma"
    assert -0.3 < contrast.loc[correlation, "night"] < -2 * least_real[correlation]

off = accuracy["off by two or more"].unstack(level=1)

with sentence("The second-order features lower the share of large errors for both loads"):
    assert (off.idxmin(axis=1) == "second-order features").all()

with sentence("a classifier trained on shuffled loads, which can know nothing"):
    assert off["shuffled loads"].min() > 30

with sentence("Few are off by more than one"):
    assert off["second-order features"].max() < 5

with sentence("About half of the classes are exact"):
    assert accuracy["exact"].unstack(level=1)["second-order features"].min() > 60

with sentence("The low classes are mostly right, and the highest are often put too low"):
    for load, model in full.items():
        true, predicted = model.classify(test[load]), model.predict(test[inputs])
        assert np.mean((predicted < true)[true == true.max()]) > 0.4
        assert np.mean((predicted == true)[true < 4]) > 0.75

with sentence("No test record has the top fatigue class"):
    assert full["root_oop_del"].classify(test["root_oop_del"]).max() == 9

with sentence("Here the split makes no difference"):
    assert by_split["by records"] == pytest.approx(by_split["by days"], abs=0.5)

with sentence("with forty times the paper's 1,100 records, it scores only a little better"):
    assert round(len(train) / 1100, -1) == 40
    at_1100 = accuracy["exact"].unstack(level=1)["second-order features"]["maximum"]
    assert 0 < by_split["by days"]["exact"] - at_1100.median() < 5

flattery = leakage.set_index(["seed", "model", "daily_effect"])["flattery"].unstack([1, 2])

with sentence("Two months leak a little even without the factor"):
    assert flattery.xs("none", axis=1, level=1).stack().between(0, 10).all()

with sentence("looks a fifth better than it is"):
    trees = flattery["boosted trees"]
    assert trees["planted"].median() == pytest.approx(20, abs=3)
    assert trees["planted"].min() > trees["none"].max()

with sentence("Within each pair of columns, prediction and truth agree"):
    assert np.allclose(table_1.iloc[:, [1, 3]], table_1.iloc[:, [0, 2]], rtol=0.035)

with sentence("We repeated this for all 20 draws"):
    first = ordinary.xs(0, level="seed").sort_index()[["weighted_sum", "true", "integral"]]
    assert np.allclose(first, table_1.loc["MN·m"].iloc[:, [0, 2, 3]], rtol=0.005)

with sentence("the integral beats the constant in nearly every draw"):
    sizes = errors.xs("all").abs().groupby(["load", "seed"]).mean()
    assert (sizes["integral"] < sizes["constant"]).groupby("load").sum().min() >= 17

in_strong_wind = errors.xs("above 13 m/s")

with sentence("stays within 6% in strong wind, where the constant fails"):
    assert in_strong_wind["integral"].abs().max() < 6
    assert in_strong_wind["constant"].abs().min() > 20

with sentence("On our mast, and with our scaling, the weighted sum is"):
    assert shortfall == "4 to 29%"  # as the README quotes it

with sentence("the bias of its sum takes either sign"):
    bias = in_strong_wind["weighted_sum"].xs("maximum")
    assert bias.min() < -1 < 1 < bias.max()

with sentence("The sum can also change a conclusion"):
    assert (n_reversed["weighted_sum"] > n_reversed["true"] + 3).all()

with sentence("The updated classifier is the same as one that saw all the records"):
    assert (
        running.predict(test[inputs]) == full["root_oop_del"].predict(test[inputs])
    ).all()

with sentence("the updated mixture fits a little worse"):
    assert 0 < np.diff(updating.iloc[0]) < 0.25

with sentence("nearly the same load"):
    assert np.isclose(*updating.iloc[1], rtol=0.02)

with sentence("Season and direction matter far more than the time of day"):
    spans = kinds["predicted"].agg(np.ptp)
    assert spans[["Season", "Sector"]].min() > 3 * spans["Hours"]

with sentence("Winter and the south are highest"):
    assert kinds["predicted"].idxmax()[["Season", "Sector"]].tolist() == ["DJF", "S"]

with sentence("follows the true means"):
    assert conditions["measured"].between(conditions["low"], conditions["high"]).all()

with sentence("It is right for the maximum, and"):
    misfit = nwtc.eval("(predicted - simulated) / simulated_se")
    assert abs(misfit["root_oop_max"]) < 2 < misfit["root_oop_del"]

with sentence("the method finds the lower loads"):
    assert (at_nwtc["NWTC, predicted"] < 0.9 * at_nwtc["our mast"]).all()

with sentence("The site is gustier than ours"):
    assert nwtc["intensity"].min() > (records["sigma"] / records["speed"]).median()


def wins(first, second):
    """In how many of the ten splits the first model has the lower error, by load."""
    return (rivals[first] < rivals[second]).groupby("load").sum().rename(loads)


with sentence("it exceeds the trees' whole error"):
    assert wins("boosted trees", "true class")["fatigue load"] == 10

with sentence("Weighting the classes by their probabilities beats naming one"):
    assert (wins("classes", "most probable class") == 10).all()

with sentence("Separate covariances help for the maximum and not for the fatigue load"):
    separate = wins("separate covariances", "classes")
    assert separate.to_dict() == {"maximum": 10, "fatigue load": 0}

with sentence("there the classifier beats least squares"):
    assert wins("classes", "least squares")["maximum"] == 10

with sentence("the order of those two is not resolved"):
    assert 0 < wins("classes", "least squares")["fatigue load"] < 10

with sentence("The trees beat every other model in every split"):
    assert (rivals.drop(columns="true class").idxmin(axis=1) == "boosted trees").all()

with sentence("Here it chooses the number of classes"):
    assert search.best_params_["n_classes"] >= 10

with_wind, blind = (monitors[monitors["inputs"] == i] for i in ("all three", "nothing"))

with sentence("a drift of 5 or 10% is found in three days"):
    assert (with_wind[["longest_5%", "longest_10%"]] == 3).all(axis=None)

with sentence("one of 2% within a week"):
    assert with_wind["longest_2%"].max() <= 7

with sentence(
    "Without the wind, even 10% is usually missed, and there are more false alarms"
):
    assert (blind["median_10%"] > 45).all()
    assert blind["false_alarms"].sum() > 5 * with_wind["false_alarms"].sum()

with sentence("The one false alarm with all three inputs, in under two years"):
    assert with_wind["false_alarms"].sum() == 1
    assert with_wind.groupby("load")["days"].sum().max() < 730

with sentence("run both cumulative sums at several thresholds"):
    assert count_alarms(quiet["score"], 8) == quiet["alarm"].sum()
    assert rates.is_monotonic_decreasing

with sentence("The classifier beats the blind guess, but misses far more often"):
    assert on_real["off by two or more"].between(10, 22).all()
    assert on_real["blind guess, off by two or more"].min() > 35

with sentence("in 126 separate stretches"):
    assert len(missed) == 126

with sentence("The measured shares lie within the range of the simulated ones"):
    alike = ["root_oop_max", "root_oop_std", "root_oop_std"]
    for share, load in zip(on_real["off by two or more"], alike, strict=True):
        assert missed[load].quantile(0.05) < share < missed[load].quantile(0.95)

with sentence("The integral is within 3% in all six cases"):
    assert halves.xs("integral", axis=1, level=1).abs().max(axis=None) < 3
    assert halves.xs("rival", axis=1, level=1).abs().min(axis=None) > 9

with sentence("The score falls although the predictions get no worse"):
    assert by_number.iloc[0].is_monotonic_decreasing
    assert by_number.iloc[1, 1:].max() < by_number.iloc[1, 0]
    assert course.check("flattering-score", by_number[20].iloc[0])

with sentence("With enough components the integral tends to the plain mean"):
    assert abs(gaps[8]) < abs(gaps[4]) < 1.5 < abs(gaps[1])
    assert course.check("enough-components", gaps[1])
