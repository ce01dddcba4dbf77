with sentence("Let us check our two functions against it"):
    assert all(np.isclose(*pair.values(), rtol=1e-3) for pair in check.values())

binned = {r: runs[r].groupby(runs[r]["speed"] // 2 * 2 + 1)["load"].mean() for r in shown}

with sentence("peaks just above the rated speed of 11.4 m/s"):
    assert 11 < binned["root_oop_max"].idxmax() < 18

with sentence("The tower's sideways load grows right up to cut-out"):
    assert binned["tower_ss_max"].idxmax() > 22

with sentence("The diagonal is zero, as it must be"):
    assert np.abs(np.diag(noise_free)).max() < 1e-3

with sentence("The other entries are *bias*"):
    assert noise_free.abs().max(axis=None) > 3

with sentence("an error of a few per cent is the price of the distance alone"):
    assert 0.01 < on_known.loc["gmm-aic", "load_error"] < 0.06

with sentence("One law for all the loads is mostly far off"):
    assert (one_law > 0.08).sum(axis=None).sum() >= 7

with sentence("A law for each bin does better, but no family is right for every response"):
    assert by_bin.mean(axis=None) < one_law.mean(axis=None) / 3
    assert (by_bin.max(axis=1) > 0.03).all()

with sentence("All stay close to the count, except for the lognormal on the tower"):
    tail_fits = large_errors.loc[five].abs()
    assert tail_fits.stack().idxmax() == ("lognormal-ls", "tower_ss_max")
    assert tail_fits.stack().nlargest(2).iloc[1] < 0.07

with sentence("The stars find the worst fits without knowing the truth"):
    assert (stars != "")[large_errors.abs() > 0.4].stack().dropna().all()

with sentence("are somewhat higher than ours"):
    assert (truth["load"] < [9.75, 17.4, 9.77, 40.3]).all()

with sentence("the mixture by AIC, does have the smallest worst error"):
    assert list(worst.query("method in @five").index[:2]) == ["gmm-aic", "weibull-ls"]

with sentence("the Weibull tail is level with it"):
    gap = worst.loc["gmm-aic"] - worst.loc["weibull-ls"]
    assert abs(gap["load error (%)"]) < 1 < gap["too low (%)"]

with sentence("The lognormal is the best of the five for the blade"):
    assert list(ours["load_error"].unstack().idxmin(axis=1)[:3]) == ["lognormal-ls"] * 3

with sentence("every one of them is too low in most samples for some response"):
    assert ours["too_low"].unstack().max().min() > 0.7

with sentence("the variance is several times the squared bias"):
    assert (ours["variance"] < 2 * ours["squared_bias"]).sum() == 1

with sentence("the means are within a factor of about four of the count"):
    assert (ours["mean"] / p_10).between(1 / 4.2, 4.2).sum() == 19

with sentence("ours are close to its 6.3 to 8.8"):
    assert sizes.stack().between(6, 9.5).all()

with sentence("they err in opposite ways"):
    assert (scores["load_bias"].xs("pot", level=1) < 0).all()
    assert (scores["load_bias"].xs("gumbel-ls", level=1) > 0).all()

with sentence("A longer tail has less scatter, and is too low by more"):
    assert share_errors.std().is_monotonic_increasing
    assert share_errors.median().is_monotonic_increasing

with sentence("The threshold moves the answer less than the luck of the sample does"):
    assert shift < share_errors.std().min()

with sentence("The mixture's errors grow least"):
    growth = (small_errors**2).mean() ** 0.5 / table_1.loc["(c)", "load error (%)"]
    assert growth.idxmin() in five[3:]

with sentence("For the mean probability only"):
    assert (small_errors["gmm-aic"] < 0).mean() > 0.8

with sentence("The lognormal tail is the best for the blade and the worst for the tower"):
    assert mse_rank["lognormal-ls"].tolist() == [1, 1, 1, 5]

with sentence("No, but its load is never far off"):
    assert mse_rank["gmm-aic"].max() > 2

with sentence("AIC sizes the mixture better than the tail does"):
    assert (mse_rank["gmm-aic"] < mse_rank["gmm-ls"]).all()

with sentence("should be one half. Weighted, it is"):
    assert np.allclose(equal_bins.loc["weighted", "above median"], 0.5, atol=0.01)

with sentence("For (a) and (b) it hardly moves"):
    assert shifted[:2].abs().max() < 1.5 < 3 < shifted[2:].min()

with sentence("leans low for the blade: by 1 to 3%, in about three samples of four"):
    leaning = scores.xs("average", level=1)[:3]
    assert leaning["load_bias"].between(-0.03, -0.005).all()
    assert leaning["too_low"].between(0.65, 0.9).all()

with sentence("its error is twice the mixture's"):
    rare = datasets.stored_result("extremes-methods").query("law == 'a rare wide mode'")
    rare = rare.set_index("method")["load_error"]
    assert 1.7 < rare["average"] / rare["gmm-aic"] < 2.4

with sentence("it is too low wherever the true one is heavier"):
    assert (
        stored.query("method == 'gmm-aic' and load_error > 0.04")["load_bias"] < 0
    ).all()

with sentence("The default's worst error is"):
    assert 0.25 < gain < 0.3

with sentence("Its worst case is slightly the better"):
    assert errors.columns[0] == "weibull-ls"

with sentence("For each of the four responses, it holds the truth at least"):
    assert coverage["covered"][:4].min() >= 0.8
    assert coverage["failed"].sum() == 0

with sentence("At 50 years it falls short for Student's $t$"):
    assert list(coverage.index[coverage["covered"] < 0.8]) == ["Student's t"]

with sentence("When it misses, it is nearly always too low"):
    assert coverage["too_low"].sum() > 0.9 * (1 - coverage["covered"]).sum()

typical = curves["Median exact law"][50]

with sentence("within 10% takes about 1,000 runs, and within 5% about 10,000"):
    assert np.allclose(typical[[1000, 10_000]], [10, 5], rtol=0.1)

with sentence("Beyond that the gain slows"):
    assert typical[100_000] / typical[10_000] > 0.6

with sentence("The tower is harder than the blade"):
    assert set(by_size[list(labels)].dropna().idxmax(axis=1)) == {"tower_ss_max"}

with sentence("for the blade's three responses the interval just misses"):
    few, many = answers["10,000 runs"], answers["whole campaign"]
    assert (many["load"] / few["high"])[:3].between(1, 1.03).all()
    assert few["low"].iloc[3] < many["load"].iloc[3] < few["high"].iloc[3]

with sentence("Our first sample happens to have few large loads"):
    largest = runs["root_oop_max"]["load"].nlargest(3).mean()
    assert largest < np.median(
        np.sort(draw_samples("root_oop_max", 10_000))[:, -3:].mean(axis=1)
    )

with sentence("The 50-year load is almost never in your sample"):
    assert np.allclose(chances, [0.0038, 1 - np.exp(-0.5)], rtol=0.01)

with sentence("Check the second probability"):
    assert course.check("largest-run", chances[1])

with sentence("The lognormal has no location parameter"):
    assert np.allclose([shifts["weibull-ls"], shifts["gmm-aic"]], 50, atol=0.01)
    assert shifts["lognormal-ls"] < 45

with sentence("Check the lognormal's difference"):
    assert course.check("offset", shifts["lognormal-ls"])

with sentence("The tower's extremes come from winds near cut-out"):
    assert change["(d)"] < 2 * min(change["(b)"], 0)

with sentence("Check the change for (d)"):
    assert course.check("another-site", change["(d)"])

with sentence("One component carries nearly all of the far tail"):
    assert leaders["share"].median() > 0.8

with sentence("a wide one that stands for thousands of runs"):
    assert leaders["runs"].min() > 1000

with sentence("Most samples have no such run"):
    assert np.mean(held) < 0.5
