blade, tower_name = list(labels)[:3], "tower_ss_max"

with sentence("The paper's loads, from the full code FAST, are somewhat higher than ours"):
    assert (beside_paper["paper"] / beside_paper["load"]).between(1, 1.2).all()

with sentence("With the right family the error is zero for a tail fit"):
    assert np.abs(np.diag(noise_free.iloc[:3])).max() < 1e-3
    assert np.abs(np.diag(noise_free.iloc[4:])).max() < 0.2

with sentence("The mixture is too low for all three"):
    assert (noise_free.loc["gmm-aic"] < 0).all()

with sentence("The mixture follows them all"):
    assert 5 * float(mixture_gap) < float(single_gap)

lowest_error, highest_error = (over_seeds.agg(end).unstack() for end in ("min", "max"))
by_bin, pooled = large_errors.loc[six[:3]].abs(), large_errors.loc[six[3:]].abs()

with sentence("One distribution for all the loads is mostly far off"):
    assert (pooled > 8).sum(axis=None).sum() >= 7

with sentence("each family is out by 15% or more for some response, with every seed"):
    assert (lowest_error.loc[six[3:]].max(axis=1) >= 15).all()

with sentence("FFAA does better, but no family is right for every response"):
    assert by_bin.mean(axis=None) < pooled.mean(axis=None) / 3
    assert (by_bin.max(axis=1) > 3).all()

with sentence("the GEV suits (c) and (d) better than (a) and (b)"):
    assert by_bin.loc["gev-bins"][2:].max() < by_bin.loc["gev-bins"][:2].min()

with sentence("that one is a quarter too high, and the rest within 6%"):
    farthest = np.maximum(highest_error, -lowest_error).loc[five].stack()
    assert 22 < farthest.pop(("lognormal-ls", tower_name)) < 28
    assert farthest.max() < 6

with sentence("The large errors hardly change with the seed"):
    far_off = (highest_error - lowest_error) / lowest_error[lowest_error > 15]
    assert far_off.max(axis=None) < 0.1

with sentence("The stars find the worst fits without knowing the reference value"):
    assert (stars != "")[large_errors.abs() > 40].stack().dropna().all()

with sentence("the largest run is itself within 3% of the 10-year load"):
    assert round(largest_errors.abs().max()) == 3

with sentence("AIC does take about nine components, but on our loads so does least"):
    assert components[["gmm-aic", "gmm-ls"]].stack().between(8, 10).all()

with sentence("which chance alone could give"):
    assert stats.binomtest(ls_wins, ls_wins + aic_wins).pvalue > 0.1

with sentence("the means are within a factor of four of the Monte Carlo estimate"):
    assert (papers_five["mean"] / p_10).between(1 / 4, 4).sum() == 19

with sentence("in 19 with every seed"):
    others = repeats.query("runs == 10_000")
    scattered = (others["variance"] > others["squared_bias"]).groupby(others["seed"]).sum()
    assert {n_scattered, *scattered} == {19}

with sentence("ours are close to its 6.3 to 8.8"):
    assert sizes.stack().between(6, 9.5).all()

with sentence("17 of the 20 in the paper's"):
    assert sum(score > 1 for score in in_the_paper) == 17

rms = on_loads["RMS error (%)"]

with sentence("every method beats the largest run, except for the lognormal on the tower"):
    beaten = (rms.loc[five] > rms.loc["The largest run"]).stack()
    assert beaten.index[beaten].tolist() == [("lognormal-ls", "(d)")]

with sentence("the lognormal is the best of the five for the blade"):
    assert rms.idxmin()[:3].tolist() == ["lognormal-ls"] * 3

with sentence("have the smallest worst errors, and differ by less than the uncertainty"):
    best_two = rms.max(axis=1).nsmallest(2)
    assert set(best_two.index) == {"gmm-aic", "weibull-ls"}
    assert np.ptp(best_two) < 1

with sentence("every method is too low in most samples for some response"):
    assert on_loads["Too low (%)"].max(axis=1).min() > 70

with sentence("With the other seeds the lognormal is first there, and here it is last"):
    assert (other_ranks.loc["root_oop_max", "lognormal-ls"] == 1).all()
    assert own_ranks.loc["root_oop_max", "lognormal-ls"] == 5

with sentence("on (b) and (c) its rank could be anything"):
    for response in blade[1:]:
        assert ranks[response]["lognormal-ls"].quantile([0.05, 0.95]).tolist() == [1, 5]

with sentence("Yes for (a) and (d); not resolved for (b)"):
    assert verdicts.loc["The lognormal is first"][:2].tolist() == ["yes", "not resolved"]
    assert verdicts.loc["The lognormal is last", "(d)"] == "yes"

with sentence("fourth or fifth for (a) with every seed"):
    assert other_ranks.loc[blade[0], "gmm-aic"].min() >= 4
    assert own_ranks.loc[blade[0], "gmm-aic"] >= 4

with sentence("so for (c); for the others the order flips with the seed"):
    assert verdicts.loc["AIC beats least squares", "(c)"] == "yes"
    assert seeds.loc["AIC beats least squares"].drop("(c)").between(1, 3).all()

with sentence("about 10% is expected"):
    assert np.mean(absent) < 0.2
    assert np.mean(present) > 0.8

with sentence("one of the two mixtures has the least bias with all four seeds"):
    few = repeats.query("runs == 1000").set_index(["seed", "method"])["squared_bias"]
    assert few.unstack().idxmin(axis=1).str.startswith("gmm").all()
    assert least_biased.str.startswith("gmm").mean() >= 0.95

with sentence("its 10-year load is mostly too low"):
    assert (small_errors[five[3:]] < 0).mean().min() > 0.7

with sentence("A larger share has less scatter, and is too low by more"):
    assert share_errors.std().is_monotonic_increasing
    assert share_errors.median().is_monotonic_increasing

with sentence("about as much as the luck of the sample does"):
    assert 0.5 < moved.mean() / share_errors["Top 20%"].std() < 1.5

with sentence("they err in opposite ways"):
    assert (scores["load_bias"].xs("pot", level=1) < 0).all()
    assert (scores["load_bias"].xs("gumbel-ls", level=1) > 0).all()

with sentence("The 23 invented distributions"):
    assert tails.groupby("law", sort=False)["held_out"].all().tolist() == (
        [False] * 15 + [True] * 8
    )

with sentence("it is too low wherever the true one is heavier"):
    mixture_rows = stored.query("method == 'gmm-aic' and load_error > 0.05")
    assert (mixture_rows["load_bias"] < 0).all()

with sentence("so that order is not resolved"):
    assert 0.05 < ahead[0] < 0.95

with sentence("leans low for the blade: by 1 to 2%, in about four samples of five"):
    leaning = scores.xs("average", level=1).loc[blade]
    assert leaning["load_bias"].between(-0.025, -0.005).all()
    assert leaning["too_low"].between(0.7, 0.9).all()

with sentence("Its worst case is slightly the better"):
    assert 0.9 < worst["weibull-ls"] / worst["average"] < 1

with sentence("its error is at least twice the mixture's"):
    gaussian = on_exact.loc[["two normal modes", "a rare wide mode"]]
    assert (gaussian["average"] >= 2 * gaussian["gmm-aic"]).all()

with sentence("At 50 years it falls short for Student's $t$"):
    assert list(coverage.index[coverage["covered"] < 0.8]) == ["Student's t"]

with sentence("and less so for the sum of Gumbels"):
    short_at_50 = coverage.query("years == 50 and 0.8 <= covered < 0.85")
    assert list(short_at_50.index) == ["Gumbels, peak at rated"]

with sentence("When it misses, it is nearly always too low"):
    assert coverage["too_low"].sum() > 0.9 * (1 - coverage["covered"]).sum()

with sentence("need about 1,000 runs, its in-plane moment 3,000, and its tower 10,000"):
    assert (by_response < 5).idxmax().tolist() == [1000, 1000, 3000, 10_000]

with sentence("reaches the same error for the tower with 550 runs"):
    fifty_seeds = by_set["Responses"].query("seeds == 50").set_index("load")["load_error"]
    assert abs(100 * fifty_seeds[tower_name] - by_response.loc[10_000, tower_name]) < 0.5

with sentence("Ten times the runs about halve the error or better"):
    assert (by_response.loc[10_000] / by_response.loc[1000]).max() < 0.55

with sentence("the worst error of the shared bins is below that of either rival"):
    rivals = worst_of_set[["two tails", "Gumbel"]].min(axis=1)
    assert (worst_of_set["shared"] < rivals).all()

with sentence("the mean of two tails has half the error"):
    six_seeds = by_set["Responses"].query("seeds == 6").set_index("load").loc[blade[:2]]
    assert (six_seeds["average_error"] / six_seeds["load_error"]).between(0.4, 0.55).all()
    assert six_seeds["load_bias"].between(0.07, 0.12).all()

with sentence("for most loads it holds the truth more often than 90% of the time"):
    assert (few_seeds["covered"] > 0.9).mean() > 0.8

with sentence("These errors are on the unsafe side"):
    uncovered = by_set["Design set"].query("years == 10 and covered < 0.87")
    assert len(uncovered) > 0
    assert (uncovered["load_bias"] < 0).all()

with sentence("falls to as little as 71%"):
    assert round(100 * uncovered["covered"].min()) == 71

with sentence("The lognormal has no location parameter"):
    assert np.allclose([differences["weibull-ls"], differences["gmm-aic"]], 50, atol=0.01)
    assert course.check("offset", differences["lognormal-ls"])

with sentence("One component carries nearly all of the far tail"):
    assert leaders["share"].min() > 0.8

with sentence("a wide one that stands for thousands of runs"):
    assert leaders["runs"].min() > 1000
