def every_run(score, *, restored):
    """The forty simulations and the two measured series."""
    on_measured = by_site(score, restored=restored, scale=1)[0].loc[MEASURED]
    simulated = by_seed(score, restored=restored).loc[SIMULATED].droplevel("seed")
    return 100 * pd.concat([simulated, on_measured])


over, moved = every_run("over", restored=False), every_run("moved", restored=False)

with sentence("about a tenth for the straight line, and about a sixth for the filter"):
    assert facts["linear_share"].between(0.08, 0.13).all()
    assert facts["filtered_share"].between(0.13, 0.2).all()

with sentence("turbulence alone gives the line more than half of its share"):
    assert (line_share["without"] > line_share["with weather"] / 2).all()

with sentence("The straight line leaves a little of the trend in"):
    assert 0.96 < against_truth["raw filter"] < 1 < against_truth["raw line"] < 1.04

with sentence("lie within the paper's range of 195 to 311 s"):
    assert facts["lengthscale"].between(195, 311).all()

with sentence("Both lie only a little below that range"):
    assert all(160 < value < 195 for value in controls.values())

with sentence("agree in the middle of the hour, and differ in its first and last records"):
    apart = detrending.trend_curve(hours, "m1") - detrending.trend_curve(hours, "gp")
    apart = apart.reshape(-1, 6, 600).std(axis=(0, 2))
    assert apart[[0, 5]].min() > 2 * apart[1:5].max()

with sentence("A thin band, barely wider than the dashed line"):
    for means in hours[liveliest]:
        edges = [detrending.trend_curve(means, "gp", lengthscale=s) for s in (195, 311)]
        assert np.ptp(edges, axis=0).mean() < 0.05 * np.ptp(means)

with sentence("the spline finds more trend"):
    assert removed["Model 1"] > max(list(removed.values())[1:])

with sentence("less than its distance from Model 1, and by under 1% of the records' whole"):
    spread = removed["Gaussian process, 311 s"] - removed["Gaussian process, 195 s"]
    assert 0 < spread < 0.01 * (records["sigma"] ** 2).mean()
    assert spread < removed["Model 1"] - removed["Gaussian process, 277 s"]

with sentence("Model 1 removes more than the Gaussian process and less than a line"):
    assert (moved["Gaussian process"] < moved["Model 1"]).all()
    assert (moved["Model 1"] < moved["raw line"]).all()
    assert (moved["raw line"] < moved["raw filter"]).all()

with sentence("Its two versions hardly differ"):
    assert (moved["Model 1, linear part"] / moved["Model 1"]).between(0.9, 1).all()

with sentence("The worst case is the light, fitful wind of AmeriFlux"):
    assert over["Model 1"].idxmax() == "AmeriFlux"
    assert over["Model 1"].max() < 5

with sentence("Model 2 by iteration removes about as much as the baseline"):
    assert (moved["Model 2, iterated"] / moved["raw line"]).between(0.7, 1.5).all()

with sentence("it removes several times too much at every site"):
    assert (moved["Model 2, searched"] > 3 * moved["raw line"]).all()

with sentence("Its global minimum does so by 10 to 40%"):
    assert over["Model 2, searched"].between(27, 41).all()

with sentence("Iterated Model 2 over-de-trends by up to about 10%"):
    assert over["Model 2, iterated"].max() < 10

with sentence("The lowest cost lies at the smaller $C$"):
    assert np.mean(to_the_left) > 0.7

with sentence("It does not: searched, the offshore version over-de-trends"):
    assert detrending.score(sea, at_sea)["over"] > 0.2

with sentence("That happens mostly to the first or last record of an hour"):
    wiped_out = (bare["farmland", "m1"] == 0).to_numpy().reshape(-1, 6).sum(axis=0)
    assert wiped_out[[0, 5]].sum() > 2 * wiped_out[1:5].sum()

with sentence("The restoring rule removes most of the harm"):
    assert (every_run("over", restored=True)["Model 1"] < over["Model 1"] / 2).all()

with sentence("cannot tell Model 1 from a constant, or from itself shuffled"):
    distances = by_site("moved", restored=True)[0].loc[SITES]
    for rival in rivals:
        assert (distances[rival] / distances["Model 1"]).between(0.8, 1.3).all()
    assert every_run("over", restored=True)[rivals].max(axis=None) < 1

with sentence("Bare Model 1 is about as wrong as doing nothing"):
    assert (errors["Model 1, bare"] > 0.9 * errors["as logged"]).all()

with sentence(
    "With the rule it is a little better, but the constant has the smaller error"
):
    assert (errors["Model 1"] / errors["as logged"]).between(0.85, 1).all()
    assert (errors["σ × 0.97"] < errors["Model 1"]).all()
    assert n_constant_wins > 30

gain, gain_error = (part.loc[MEASURED] for part in by_site("gain", restored=True))

with sentence("the two are within sampling error of each other"):
    assert (gain["σ × 0.97"].abs() < 2 * gain_error["σ × 0.97"]).all()

with sentence("It is near zero in both controls"):
    assert (ranks["Model 1, shuffled"].abs() < 2 * rank_spreads["Model 1, shuffled"]).all()
    assert abs(ranks_no_weather["Model 1"].mean()) < 0.01

with sentence("It is small but positive at the simulated sites, and larger at Finse"):
    assert by_seed("rank", restored=True)["Model 1"].between(0.02, 0.15).all()
    assert ranks["Model 1"]["Finse"] > max(0.15, 3 * rank_spreads["Model 1"]["Finse"])

with sentence("One day at AmeriFlux is too short to resolve it"):
    assert ranks["Model 1"]["AmeriFlux"] < rank_spreads["Model 1"]["AmeriFlux"]

with sentence("Yes, within the error; but a constant passes too"):
    values, spreads = by_site("over", restored=False)
    assert (values - spreads)[["Model 1", "σ × 0.97"]].max(axis=None) < 3

with sentence("The Gaussian process over-de-trends less"):
    assert (over["Gaussian process"] < over["Model 1"]).all()

with sentence("Yes, and as far when shuffled"):
    distances = by_site("moved", restored=False)[0].loc[SIMULATED]
    assert (distances["Model 1, shuffled"] / distances["Model 1"]).between(0.9, 1.1).all()

with sentence("Not here: about half as far"):
    assert (moved["Gaussian process"] / moved["Model 1"]).between(0.45, 0.63).all()

with sentence("Then $r$ is kept between 1.5 and 5"):
    ends = {"gust": records["gust"], "lull": records["lull"]}
    by_library = detrending.detrend(u, sigma, method="calibrated", restore_below=0, **ends)
    assert np.allclose(by_hand.iloc[1:-1], by_library.iloc[1:-1])

with sentence(r"a ramp spans $3.5\sigma$, and turbulence 5 or $6\sigma$"):
    assert round(np.sqrt(12), 1) == 3.5
    assert 5 < ((records["gust"] - records["lull"]) / sigma).median() < 6

with sentence("The 15 coefficients"):
    assert coefficients["both"].count() == 15

best_gains = gains["below Model 1", "gust and lull"]

with sentence("the error is a third or more below Model 1's on the measured series"):
    assert best_gains[MEASURED].between(33, 40).all()

with sentence("without them the gain is smaller"):
    assert (gains["below Model 1", "neither"] < best_gains)[MEASURED].all()

with sentence("have standard errors of 4 and 8 percentage points"):
    assert gain_error["calibrated, gust and lull"].round().tolist() == [4, 8]

with sentence("it gains only about a sixth"):
    assert 14 < best_gains["squally"] < 19

with sentence(r"Yes: $\sigma$, gust and lull help"):
    each = every_run("error", restored=True)
    assert (each["calibrated, gust and lull"] < each[rivals].min(axis=1)).all()

with sentence("ranks the records better than Model 1 does at every site"):
    assert (ranks["calibrated"] > ranks["Model 1"]).all()
    assert ranks[list(VERSIONS)].stack().between(0.19, 0.41).all()

with sentence("On the measured series it also over-de-trends more"):
    harms = by_site("over", restored=True)[0].loc[MEASURED]
    assert (harms["calibrated"] > harms["Model 1"]).all()
    assert harms[list(VERSIONS)].max(axis=None) < 5

with sentence(
    "takes more than the raw wind justifies in most cases, and Model 1 in very few"
):
    assert (too_low["calibrated, gust and lull"] > too_low["out of"] / 2).all()
    assert (too_low["Model 1"] < 0.05 * too_low["out of"]).all()
    assert too_low["out of"]["measured"] == 3

with sentence("or a factor as mild as 0.99"):
    assert (0.99 * cases["none"] < cases["raw, linear"]).mean() < 0.01

with sentence("lowers it more than Model 1 does, and most in light wind"):
    assert (weighted["calibrated"] < weighted["Model 1"]).all()
    assert (weighted["Model 1"] < weighted["as logged"]).all()
    assert (weighted["as logged"] - weighted["calibrated"]).idxmax() < 8

with sentence("this mast's cup gives low gusts"):
    assert ((mast["gust"] - mast["speed"]) / mast["sigma"]).median() < 2.5

with sentence("Model 1 finds about a fifth of what the raw line does"):
    with_fronts = falls.loc["fronts"].mean()
    assert 0.16 < with_fronts["Model 1"] / with_fronts["raw line"] < 0.24

with sentence("it takes 3% at most"):
    assert round(falls["Model 1"].drop("fronts", level="site").max()) == 3

with sentence("The mast lies far above both controls, and below the wind whose extremes"):
    for column, share in on_mast.items():
        assert (
            jumps[column].drop("fronts").max() + 20 < share < jumps[column]["fronts"].min()
        )

with sentence("a longer window adds little"):
    assert np.allclose(list(by_size.values()), by_size[6], rtol=0.15)
    assert course.check("three-bins", by_size[3] / by_size[6])

with sentence("The regression takes far too much from the bursts"):
    assert taken["calibrated"] > taken["with gust and lull"] > 3 * taken["raw line"]
