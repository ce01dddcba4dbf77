with sentence("The logger reports a turbulence intensity of 9%"):
    assert round(100 * 3 / np.sqrt(12) / 9.5) == 9

with sentence("The last two columns are our *baselines*"):
    raw_hour = wind["speed"][an_hour].to_numpy().reshape(6, 600)
    by_lines = (raw_hour - lines).std(axis=1)
    assert np.allclose(by_lines, records["sigma_linear"][an_hour])

with sentence("Let us check both functions against `detrending.trend_variance`"):
    assert np.allclose(check["Model 1 by hand"], check["helpers, m1"])
    assert np.allclose(check["process by hand"], check["helpers, gp"])

with sentence("Both find slow trends. Both fade as the period nears twenty minutes"):
    for curve in found.values():
        assert curve.loc[:15].max() < 15
        assert curve.loc[60:].between(75, 115).all()

with sentence("The straight line leaves a little of the trend in"):
    assert against_truth["sigma_filtered"] < 1 < against_truth["sigma_linear"] < 1.04

with sentence("lie within the paper's range of 195 to 311 s"):
    assert facts["lengthscale"].between(195, 311).all()

with sentence("about a tenth for the straight line, and about a sixth for the filter"):
    assert facts["linear_share"].between(0.08, 0.13).all()
    assert facts["filtered_share"].between(0.13, 0.2).all()

with sentence(
    "less than its distance from Model 1, and under 1% of the records' whole variance"
):
    spread = removed["process, 311 s"] - removed["process, 195 s"]
    assert 0 < spread < 0.01 * (records["sigma"] ** 2).mean()
    assert spread < removed["Model 1"] - removed["process, 277 s"]

with sentence("So the spline finds more trend there"):
    assert removed["Model 1"] > max(list(removed.values())[1:])

with sentence("agree in the middle of the hour, and differ in its first and last records"):
    apart = detrending.trend_curve(hours, "m1") - detrending.trend_curve(hours, "gp")
    apart = apart.reshape(-1, 6, 600).std(axis=(0, 2))
    assert apart[[0, 5]].min() > 2 * apart[1:5].max()

with sentence("Model 1 removes more than the Gaussian process and less than a line"):
    assert (moved["gp"] < moved["m1"]).all()
    assert (moved["m1"] < moved["raw, linear"]).all()

with sentence("move the distribution part of the way to the baselines"):
    assert (moved["raw, linear"] < moved["raw, filtered"]).all()

with sentence("The process over-de-trends less"):
    assert (over["gp"] < over["m1"]).all()

with sentence("Over-de-trending is below five per cent everywhere"):
    assert over["m1"].max() < 5

with sentence("The worst case is the light, fitful wind of AmeriFlux"):
    assert over["m1"].idxmax() == "AmeriFlux"

with sentence("Its two versions hardly differ"):
    assert (moved["m1-linear"] / moved["m1"]).between(0.9, 1).all()

with sentence("Model 2 by iteration removes about as much as the baseline"):
    assert (moved["m2"] / moved["raw, linear"]).between(0.7, 1.5).all()

with sentence("it removes several times too much at every site"):
    assert (moved["m2-global"] > 3 * moved["raw, linear"]).all()

with sentence("at about thirty per cent of over-de-trending"):
    assert over["m2-global"].min() > 20

with sentence(
    "The iteration gives sensible answers only because it fails to find the minimum"
):
    assert np.mean(to_the_left) > 0.7

with sentence("see whether the offshore version does any better at sea"):
    assert sea_over > 0.2

with sentence("the lowest cost lies well to the left"):
    for first in 219, 222:
        costs, iterated = detrending.model2_costs(
            *records.iloc[first : first + 3, :2].T.to_numpy()
        )
        assert costs.min(axis=1).idxmin() < 0.85 * iterated["C"]

with sentence("The restoring rule curbs Model 1's over-de-trending"):
    assert (safe["over"]["m1"] < scores["over"]["m1"]).all()

with sentence("That happens mostly to the first or last record of a window"):
    wiped_out = (bare["farmland"]["m1"] == 0).to_numpy().reshape(-1, 6).sum(axis=0)
    assert wiped_out[[0, 5]].sum() > 2 * wiped_out[1:5].sum()

with sentence("the power $m$ turns that into a large change in damage"):
    assert change[10]["raw, linear"] < change[10]["m1"] < 1
    assert change[10]["raw, linear"] ** 10 < 0.8

with sentence("Partly: by a third to a half less"):
    assert (moved["gp"] / moved["m1"]).between(0.45, 0.72).all()

with sentence("Model 1 seldom over-de-trends"):
    assert (over["m1"] - scores["over_se"]["m1"].fillna(0)).max() < 3

with sentence("Iterated Model 2 seldom over-de-trends"):
    assert over["m2"].max() < 10

with sentence("bare Model 1 is about as wrong as doing nothing, and often more so"):
    assert (errors["m1, bare"] > 0.9 * errors["no de-trending"]).all()
    assert (errors["m1, bare"] > errors["no de-trending"]).sum() >= 3

with sentence("cuts the error of single records by a quarter or more"):
    assert gain["calibrated, gust and lull"].between(25, 45).all()

with sentence("The error lies about twenty to forty per cent below Model 1's"):
    assert gain["calibrated"].min() > 20

with sentence("over-de-trending stays under five per cent"):
    assert scored["over"][list(uses)].max(axis=None) < 5

with sentence("It pays with more over-de-trending"):
    assert (scored["over"]["calibrated"] >= scored["over"]["m1"]).all()

with sentence("Its 15 coefficients"):
    assert datasets.stored_result("detrending-coefficients")["both"].count() == 15

with sentence("takes *more* than the raw wind justifies, and Model 1 takes less"):
    assert (
        for_fatigue["calibrated, gust and lull"] < for_fatigue["raw, linear"]
    ).sum() >= 3
    assert (for_fatigue["calibrated"] < for_fatigue["raw, linear"]).sum() >= 3
    assert (for_fatigue["m1"] > for_fatigue["raw, linear"]).all()

with sentence("lowers it more than Model 1 does, and most in light wind"):
    assert (weighted["calibrated"] < weighted["Model 1"]).all()
    assert (weighted["Model 1"] < weighted["original"]).all()
    assert (weighted["original"] - weighted["calibrated"]).idxmax() < 8

with sentence("this mast's cup gives low gusts"):
    assert ((mast["gust"] - u) / sigma).median() < 2.5

with sentence("So trends are not the cause"):
    assert lowered.abs().max() < 0.04

with sentence("It is $1.2^2/12 = 0.12$ m²/s²"):
    assert np.allclose(answers["m1"], 1.2**2 / 12, rtol=1e-5)
    assert course.check("ramp", answers["m1"][0])

with sentence("it must climb more steeply in the second and fifth records"):
    assert answers["gp"][0] < answers["m1"][0] < answers["gp"][1] / 1.5

with sentence("wipes out the turbulence on both sides"):
    assert careless.min() == 0
    assert course.check("gap", careless.min())

with sentence("fits each side alone, and finds no trend"):
    assert np.allclose(careful, 1)

with sentence("a longer window adds little"):
    assert np.allclose(by_size.loc["moved"], by_size.loc["moved", 6], rtol=0.15)

with sentence("Check the distance moved with three, over that with six"):
    assert course.check("three-bins", by_size[3]["moved"] / by_size[6]["moved"])

with sentence(
    "by the line's standard it over-de-trends. And doing nothing earns a perfect score"
):
    assert max(line, nothing) < 0.002 < 0.03 < smooth

with sentence("Check the filter's over-de-trending"):
    assert course.check("baseline", 100 * smooth)

with sentence("The regression takes far too much from the bursts"):
    assert taken["calibrated"] > taken["with gust and lull"] > 3 * taken["raw, linear"]
