seeds = datasets.stored_result("detrending-seeds").query("site != 'squally'")
runs = seeds.query("weather == 1 and restore_below == 0.05")
runs = runs.pivot(index=["site", "seed"], columns="method")

with sentence("The logger reports a turbulence intensity of 9%"):
    assert round(100 * 3 / np.sqrt(12) / 9.5) == 9

with sentence("catch only a tilt, while the filter finds a slow swell"):
    assert (1 - about_line / logged).max() < 0.01
    assert 0.04 < (1 - about_filter / logged).mean() < 0.08

with sentence("its trends magnified"):
    low, high = magnified.get_ylim()
    assert low < min(smooth.min(), np.min(lines)) < max(smooth.max(), np.max(lines)) < high

with sentence("so it meets {eq}`variance-split` exactly. The filter does not quite"):
    assert np.allclose(about_line + np.var(lines, axis=1), logged)
    assert not np.allclose(about_filter + smooth.reshape(3, 600).var(axis=1), logged)

with sentence("`detrending.from_raw` applies both to a long series"):
    on_the_clock = detrending.from_raw(sonic.shift(5, freq="min"))
    assert np.allclose(on_the_clock["sigma_linear"] ** 2, about_line)
    assert np.allclose(on_the_clock["sigma_filtered"] ** 2, about_filter, rtol=0.005)

with sentence("Our baseline is the raw line**, which removes less"):
    assert (runs["share", "raw, linear"] < runs["share", "raw, filtered"]).all()

with sentence("give 10% and 11%"):
    measured = datasets.stored_result("detrending-sites")
    assert measured["linear_share"].round(2).tolist() == [0.10, 0.11]

with sentence('Here most of the "trend" is ordinary turbulence'):
    by_weather = seeds.query("method == 'raw, linear' and restore_below == 0")
    by_weather = by_weather.pivot(index=["site", "seed"], columns="weather", values="share")
    assert (by_weather[0] / by_weather[1]).between(0.5, 1).all()

with sentence("`detrending.detrend` applies Model 1 and this rule to a whole table"):
    assert np.allclose(by_hand, bare["Model 1"][hour], rtol=1e-3)
    too_low = bare["Model 1"] / u < (sigma / u).quantile(0.05)
    assert np.allclose(bare["Model 1"].mask(too_low, sigma), rivals["Model 1"])

with sentence("It misses the faster bends that the filter finds"):
    within = {name: np.reshape(c, (6, 600)).var(axis=1) for name, c in curves.items()}
    assert within["Model 1"].mean() < 0.6 * within["raw filter"].mean()

with sentence("takes too little from the third record, and too much from the last"):
    misses = by_hand - one_hour["σ by the raw line"]
    assert (misses.argmax(), misses.argmin()) == (2, 5)
    assert misses[5] < -0.1 < 0.1 < misses[2]

with sentence("The best estimate of the trend is the mean of a conditional Gaussian"):
    by_library = detrending.trend_variance(means, "gp", lengthscale=277)
    assert np.allclose(by_process, by_library, rtol=2e-3)

with sentence("steps from mean to mean, and finds little trend within the records"):
    assert gaussian_process(means, 30).var(axis=1).mean() < 0.2 * by_process.mean()

with sentence("follows Model 1, except at the ends"):
    apart = np.abs(model_1(means) - gaussian_process(means, 277)).max(axis=1)
    assert 2 * apart[1:5].max() < apart[[0, 5]].max()

with sentence("All these curves have the same six means"):
    for scale in lengthscales:
        assert np.allclose(gaussian_process(means, scale).mean(axis=1), means)

with sentence("returns both as fractions"):
    by_library = 100 * detrending.score(records, 0.8 * sigma)
    assert np.isclose(by_library["over"], 100 * over, rtol=0.1)
    assert np.isclose(by_library["moved"], moved)

with sentence("Both find slow trends. Both find almost nothing under fifteen minutes"):
    assert found.loc[:15].max(axis=None) < 15
    assert found.loc[60:].stack().between(75, 115).all()

with sentence("stops near the baseline's intensity, though not at a minimum"):
    assert abs(iterated["C"] - baseline_c) < 0.01
    assert abs(costs[iterated["signs"]].idxmin() - iterated["C"]) > 0.01

with sentence("while the lowest cost lies well to the left"):
    assert costs.min(axis=1).idxmin() < 0.85 * iterated["C"]

with sentence("The search removes several times too much"):
    assert bare_scores["moved"]["Model 2, searched"] > 3 * bare_scores["moved"]["raw line"]

with sentence("it moves the distribution, and seldom too far"):
    assert bare_scores["over"]["Model 1"] < 3

with sentence(r"On average Model 1 takes about 3% from $\sigma$"):
    assert round((rivals["Model 1"] / sigma).mean(), 2) == 0.97

with sentence("The constant does as well as Model 1 on the paper's scores"):
    assert (runs["over", "constant"] <= runs["over", "m1"] + 1e-4).all()
    assert (runs["moved", "constant"] / runs["moved", "m1"]).median() > 0.98
    assert rival_scores["moved"]["σ × 0.97"] > 0.95 * rival_scores["moved"]["Model 1"]

with sentence("and no worse on single records"):
    assert (runs["error", "constant"] < runs["error", "m1"]).mean() > 0.75
    assert rival_scores["error"].idxmin() == "σ × 0.97"

with sentence("Over ten seeds at four simulated sites, it lies between 0.03 and 0.14"):
    assert runs["rank", "m1"].agg(["min", "max", "size"]).round(2).tolist() == [
        0.03,
        0.14,
        40,
    ]
    assert np.isclose(rank, runs["rank", "m1"]["farmland", 0], atol=0.002)
    assert abs(rank_control) < 0.03

with sentence("Lowering it by 1% lowers a blade's computed damage by about 10%"):
    assert round(1 - 0.99**10, 2) == 0.10

medians = fall.groupby(["m", "speed"]).median()

with sentence("The baseline takes less as the wind rises"):
    assert (medians["raw line"].groupby("m").diff().dropna() < 0).all()

with sentence("Model 1 stays below it, while the constant overtakes it in strong wind"):
    assert (medians["Model 1"] < medians["raw line"]).all()
    assert medians.index[medians["raw line"] < 3].tolist() == [(4, 16), (10, 16)]

with sentence("Here the two methods differ"):
    assert unsafe["Model 1"] < 0.05 < 0.35 < unsafe["σ × 0.97"]

with sentence("Model 1 follows that without being told"):
    assert (
        medians["Model 1"].xs(16, level=1) < medians["Model 1"].xs(4, level=1) / 2
    ).all()

with sentence("it gains only a quarter to a third of what the raw wind would"):
    ratios = (fall["Model 1"] / fall["raw line"]).groupby("m").median()
    assert ratios.between(0.22, 0.36).all()

with sentence("For a blade, a factor of 0.99 would be as safe here and gain as much"):
    assert fall.xs(10)["raw line"].min() > 1
    assert round(fall.xs(10)["Model 1"].median()) == 1

with sentence("In our simulations the intensity typically fell by only 1%"):
    assert round(medians["Model 1"][10, 10]) == 1
    assert lower[2] > 1.5

with sentence("raw wind would probably justify a lower value"):
    on_measured = datasets.stored_result("detrending-fatigue-measured")
    assert (on_measured["raw, linear"] < on_measured["m1"]).all()

with sentence("It is tempting to conclude that fronts are not the cause"):
    # The companion quotes this range too.
    assert lowered.agg(["min", "max"]).round(2).tolist() == [0.04, 0.06]

with sentence("by 22 to 46%, and Model 1 by only 2 to 10%"):
    fronts = datasets.stored_result("detrending-fronts").query("site == 'squally'")
    falls = 100 * (1 - fronts[["raw, linear", "m1"]].div(fronts["none"], axis=0))
    assert falls.agg(["min", "max"]).round().T.to_numpy().tolist() == [[22, 46], [2, 10]]

with sentence("is too sudden for Model 1"):
    in_front = front.reshape(6, 600)[3]
    assert spline.reshape(6, 600)[3].var() < 0.3 * in_front.var()
    assert in_front[-60:].mean() - in_front[:60].mean() > 4

with sentence("seven means with bars, of which the middle one is by far the longest"):
    assert len(around) == 7
    assert around["sigma"].iloc[3] > 1.5 * around["sigma"].drop(moment).max()

with sentence("So most of the extreme records come with a change in the wind"):
    assert (extreme["jump"] > 2).mean() > 0.6 > 0.15 > (running["jump"] > 2).mean()

with sentence("In simulated wind without fronts, that share stays under 30%"):
    jumps = datasets.stored_result("detrending-jumps").query("site != 'squally'")
    assert jumps["over_2"].max() < 0.3

with sentence("It is $1.2^2/12 = 0.12$ m²/s²"):
    assert np.allclose(on_ramp["Model 1"], 0.12, rtol=1e-3)
    assert course.check("ramp", on_ramp["Model 1"][0])

with sentence("it must climb more steeply in the second and fifth records"):
    assert on_ramp["Gaussian process"][0] < 0.12 < on_ramp["Gaussian process"][1] / 1.5

with sentence("wipes out the turbulence on both sides"):
    assert careless.min() == 0
    assert course.check("gap", careless.min())

with sentence("fits each side alone, and finds no trend"):
    assert np.allclose(careful, 1)

with sentence("the same wind gives over 5% when it is cut elsewhere"):
    assert max(shares[::600]) < 1 < 5 < max(shares)
    assert course.check("record-start", max(shares))

with sentence("the filter removes more than the line"):
    assert of_line["over"] < 0.002 < 0.03 < of_filter["over"]
    assert course.check("baseline", 100 * of_filter["over"])

with sentence("Doing nothing would earn a perfect score"):
    assert rival_scores["over"]["as logged"] < 0.01

with sentence("Both signs are several times as common among the extreme records"):
    assert (with_sign["the top 0.1% (%)"] > 4 * with_sign["all records (%)"]).all()

with sentence("Bare, Model 1 has a larger RMS error than doing nothing"):
    assert bare_scores.loc["Model 1", "error"] > bare_scores.loc["as logged", "error"]
