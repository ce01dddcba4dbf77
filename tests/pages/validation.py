import numpy as np

factor = np.maximum(weeks["ratio"], 1 / weeks["ratio"])
worst_factor = factor.groupby(["level", "model", "site"]).max().unstack()
our_factor = worst_factor.xs("design_turbulence", level="model")
their_factor = worst_factor.loc["0.0001"].drop("design_turbulence")
ours_at_second = weeks.xs(("second site", "design_turbulence"), level=["site", "model"])
first_seed = weeks.xs(0, level="seed")

with sentence("Only 5 to 14 exceedances are expected at $10^{-4}$"):
    assert set(weeks.loc["0.0001", "expected"].round()) == {5, 9, 14}

with sentence("Ours is within a factor of 1.3 at $10^{-3}$, and of 1.8 at $10^{-4}$"):
    assert len(weeks.xs(("0.001", "design_turbulence"), level=["level", "model"])) == 15
    assert (our_factor.loc["0.001"] < 1.3).all()
    assert (our_factor.loc["0.0001"] < 1.8).all()

with sentence("Its lognormal is within the same factors on the mast"):
    assert worst_factor.loc[("0.001", "lognormal"), "mast"] < 1.3
    assert their_factor.loc["lognormal", "mast"] < 1.8

with sentence("has fewer records above its 1-year contour there"):
    assert weeks.loc[("1-year contour", "mast"), "observed"].idxmin() == ("lognormal", 0)

with sentence("Both exponentiated Weibulls match ours at NWTC"):
    assert (worst_factor.loc["0.001", "NWTC"][["predefined", "adapted"]] < 1.3).all()
    assert (their_factor.loc[["predefined", "adapted"], "NWTC"] < 1.8).all()

with sentence("at the second site, each set-up is exceeded at least four times too often"):
    assert (first_seed.loc[("0.0001", "second site"), "ratio"][list(MODELS)[1:]] > 4).all()

with sentence("It gave all of our records above the 50-year contour"):
    assert (ours_at_second.loc["50-year contour", "observed"] > 3).all()
    assert (ours_at_second.loc["50-year contour", ["days", "operating"]] == [1, 0]).all(
        axis=None
    )

with sentence("and most of those above the 1-year one"):
    yearly = ours_at_second.loc["1-year contour"]
    assert (yearly["operating"] < 0.2 * yearly["observed"]).all()
    assert (yearly["days"] < 0.25 * yearly["observed"]).all()

with sentence("virocon's adapted set-up has fewer above both"):
    for level in ("1-year contour", "50-year contour"):
        theirs = weeks.loc[(level, "second site", "adapted", 0), "observed"]
        assert theirs < ours_at_second.loc[level, "observed"].min()

with sentence("can still differ at 50 years**, by over 2 m/s at NWTC"):
    levels = first_seed.loc[("0.001", "NWTC"), "sigma_50"]
    assert levels["design_turbulence"] - levels[["predefined", "adapted"]].max() > 2

with sentence("Either tool fits a site in under two seconds"):
    assert weeks["seconds"].max() < 2

with sentence("In the test families the bias is within 4% for smooth tails and 8% with"):
    assert len(families.loc["test"]) == 6
    largest = biases.loc["test", "error"].abs().groupby("tail").max().round()
    assert largest["smooth"] <= 4
    assert largest["fronts"] <= 8

with sentence("the coverage is at least 84%"):
    assert (families.loc["test", "coverage"] >= 84).all()

with sentence("Two design families are further off on the unsafe side, in light wind"):
    usual = np.where(biases.index.get_level_values("tail") == "fronts", 12, 5)
    biased = biases["error"][biases["error"].abs() > usual].droplevel(["role", "tail"])
    names = ["wide lognormal", "mild fronts"]
    assert biased.index.tolist() == [(name, speed) for name in names for speed in (3, 5)]
    assert (biased < 0).all()

with sentence("Every other family has a coverage of at least 80%"):
    assert (families["coverage"].drop("mild fronts", level=2) >= 80).all()

with sentence("The median width is under 30% in every family"):
    assert (families["width"] < 30).all()

with sentence("there the interval holds the true value only half of the time or less"):
    mild = sites.query("family == 'mild fronts' and speed <= 5")
    assert mild.groupby("speed")["covered"].mean().max() <= 50

with sentence("For smooth tails the interval is wider than it need be"):
    assert (families["coverage"].xs("smooth", level=1) > 95).all()

with sentence("its median width can reach 45%"):
    assert 42 < sites.groupby(["family", "speed"])["width"].median().max() < 46

with sentence("gives `turbulence.fit` a heavier tail than the paper's mixture"):
    assert (known["bias of the simpler fit"] > known["bias of the paper's"]).all()

with sentence("That brings it nearer to the true lognormal"):
    assert (
        known.loc[3, "bias of the simpler fit"].abs()
        < known.loc[3, "bias of the paper's"].abs()
    ).all()

with sentence("the 90% band holds the true value less often than it should"):
    assert (known["coverage"] < 90).all()

with sentence("the contour is about a tenth too high"):
    assert known.loc[4, "bias of the simpler fit"].between(8, 14).all()

with sentence("the band never holds the true value"):
    assert (known.loc[4, "coverage"] == 0).all()

with sentence("The constant is as accurate as Model 1, within the error"):
    constant = scores.xs("constant", level="method")
    assert (constant["gain"].abs() < 2 * constant["gain_se"]).all()

with sentence("The calibrated method beats both"):
    calibrated = scores.drop(["m1", "constant"], level="method")
    assert (calibrated["gain"] - 2 * calibrated["gain_se"] > constant["gain"].max()).all()

episodes, outside = icing.drop("outside"), icing.loc["outside"]

with sentence("The cup alone finds two episodes"):
    assert (episodes > 0).sum().tolist() == [8, 2, 8]

with sentence("all eight are found, and about half of their records"):
    assert 0.45 < episodes["with_others"].sum() / episodes["records"].sum() < 0.55

with sentence("Under 1% of all other records are flagged too"):
    assert outside["with_others"] < 0.01 * outside["records"]

small_errors = by_seeds.xs("RMS", axis=1, level=1)
by_load = small.pivot(index=["load", "seeds"], columns="method", values=["bias", "error"])

with sentence("Ours has the smallest RMS error at every size, in both groups"):
    assert small_errors.groupby("seeds").min().equals(small_errors.xs("ours", level=1))

with sentence("A GEV for each speed cannot find its shape from so few runs"):
    assert (small_errors.xs("GEV by L-moments", level=1) > 15).all(axis=None)

with sentence("The Gumbel errs on the safe side, and by most for the blade's out-of-plane"):
    assert (by_seeds.xs("bias", axis=1, level=1).xs("Gumbel", level=1) > 0).all(axis=None)
    assert set(by_load["bias", "Gumbel"].nlargest(6).index.unique(0)) == set(RESPONSES[:2])

with sentence("better than ours for the three invented loads whose tail is Gumbel or"):
    enough = by_load.drop(6, level="seeds")
    beaten = enough[enough["error", "Gumbel"] < enough["error", "helpers"]]
    heavy = {"Gumbel, square root", "Gumbel, ridge", "GEV, ξ = 0.03, plateau"}
    assert set(beaten.index) == {(load, n) for load in heavy for n in (15, 50)}

with sentence("Ours assumes a slightly lighter tail, and is too low there"):
    assert (beaten["bias", "helpers"] < 0).all()

with sentence("of them, and ours in none"):
    assert (small_by_aic.loc[is_ours, "gross"] == 0).all()

with sentence("Every method gave an answer for every campaign"):
    assert (pd.concat([small, small_by_aic, large])["no_answer"] == 0).all()

with sentence("some of those do worse, on the unsafe side"):
    design = datasets.stored_result("seeds-design").query("years == 10")
    weakest = design.loc[design["covered"].idxmin()]
    assert weakest["covered"] < ours_alone["covered"].min()
    assert weakest["load_bias"] < 0

large_errors = by_method.xs("RMS", axis=1, level=1)

with sentence("Ours has the smallest RMS error in both groups, and is the closer in most"):
    assert (large_errors.idxmin() == "ours").all()
    assert by_method["campaigns (%)", "closer"].max() < 35

with sentence("No method makes a gross error in more than 1% of them"):
    assert by_method["campaigns (%)", "gross error"].max() <= 1

with sentence("The lower threshold is too low in most campaigns"):
    assert large.groupby("method")["too_low"].mean()["peaks, top 10%"] > 0.75

with sentence("have about as little bias as ours, but more scatter"):
    large_biases = by_method.xs("bias", axis=1, level=1).abs()
    unbiased = large_biases.loc[["peaks, top 2%", "maxima of 100 runs"]]
    assert (unbiased < large_biases.loc["ours"] + 2).all(axis=None)

their_errors = contour_error.drop(columns="design_turbulence")

with sentence("For four of these families, some set-up of virocon comes within two points"):
    close = their_errors.min(axis=1) < contour_error["design_turbulence"] + 2
    assert close.sum() == 4

with sentence("it is not always the same set-up, and each is more than 20% too low"):
    assert their_errors[close].idxmin(axis=1).nunique() > 1
    assert (contour_bias[their_errors.columns].min() < -20).all()

with sentence("Ours has the smallest worst case"):
    assert contour_error.max().idxmin() == "design_turbulence"

with sentence("virocon's fit failed in one sample"):
    assert beside.isna().groupby(["family", "seed"]).any().sum().sum() == 1
    assert beside["design_turbulence"].notna().all()

with sentence("intervals are narrower, and hold the true load less than half of the time"):
    assert intervals["width"].idxmax() == "helpers"
    assert (intervals["covered"].drop("helpers") < 50).all()
