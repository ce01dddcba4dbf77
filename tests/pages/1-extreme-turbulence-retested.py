import pytest

with sentence("still has a single peak"):
    assert np.all(np.diff(final.marginal(0).pdf(np.linspace(0.1, 30, 300))) < 0)

with sentence("show the same pattern"):
    assert np.allclose(np.sort(start.weights), [0.107, 0.111, 0.388, 0.395], atol=0.02)
    assert np.allclose(np.sort(final.weights), [0.004, 0.119, 0.373, 0.504], atol=0.08)

with sentence("owns under 1% of the points, but it is the widest"):
    assert final.weights.min() < 0.01
    assert final.covariances[:, 0, 0].argmax() == final.weights.argmin()

with sentence("Four components reproduce the $t$ distribution"):
    assert np.exp(max(misfits)) < 2

with sentence("Far out it falls away too fast"):
    assert final.pdf([35, 35]) < student.pdf([35, 35]) / 10

with sentence("wrong by about four orders of magnitude"):
    assert 3.5 < np.log10(tails["true"].sf(10) / tails["stopped early"].sf(10)) < 4.5
    assert 0.7 < tails["converged"].sf(10) / tails["true"].sf(10) < 1.4

with sentence("leaves it where hundreds of points remain"):
    assert np.sum(x[:, 0] > 5) > 150
    assert tails["stopped early"].sf(6) < tails["true"].sf(6) / 2

with sentence("The Weibull distribution and the mixture both fit the measured speeds"):
    gaps = {name: stats.kstest(u, fit.cdf).statistic for name, fit in speed_fits.items()}
    assert gaps["mixture"] < gaps["Weibull"] < 0.01 < 0.04 < gaps["normal"]
    assert weibull.isf(1e-4) == pytest.approx(u.quantile(0.9999), rel=0.03)

with sentence("the lognormal tail is far too heavy, and the mixture's a little light"):
    measured = sigma.quantile(0.9999)
    assert sigma_fits["mixture"].isf(1e-4) < measured < lognormal.isf(1e-4) / 1.4

with sentence("The mixture has the better marginals"):
    assert 3 * cdf_errors["mixture"] < cdf_errors["lognormal"] < cdf_errors["normal"] / 2

with sentence("The bin at 24 m/s holds only a few dozen records"):
    assert 24 <= u.between(23, 25).sum() < 72

with sentence("both of the paper's copula models are far too high in strong wind"):
    assert (above_90.iloc[:2, 2:] < 0.4).all(axis=None)

with sentence("The gamma marginal cures that"):
    assert above_90.loc["Gaussian copula, gamma σ"].between(0.6, 1.6).all()

with sentence("which is nearly all the records, even three components pass this check"):
    assert np.mean(u < 20) > 0.99
    assert above_90.loc["Mixture of three"].iloc[:3].between(0.6, 1.6).all()
    assert above_90.loc["Mixture"].between(0.6, 1.6).all()

worst, best = trials.max(numeric_only=True), trials.min(numeric_only=True)
ours = "design_turbulence"

with sentence("more than a quarter below the lesson's answer"):
    assert by_k["sigma_50"].max()[3] < 0.75 * best.loc[(ours, "mast"), "sigma_50"]

with sentence("none of them passes it"):
    assert (above_9999 > 2).all(axis=None)

with sentence("Both criteria are still falling at 16 components"):
    for criterion in ("aic", "bic"):
        assert (by_k[criterion].max() < by_k[criterion].min().shift())[1:].all()

with sentence("with twelve components it is a tenth higher, for every seed"):
    by_seed = sizes.pivot(index="seed", columns="k", values="sigma_50")
    assert (by_seed[12] / by_seed[8]).between(1.08, 1.12).all()

with sentence("four records lie above it, where 0.5 are expected"):
    assert set(by_k.get_group(8)["above_contour"]) == {4}
    beta = turbulence.iform_contour(plain).beta

with sentence(r"$N e^{-\beta^2/2} = 0.5$"):
    assert round(len(records) * np.exp(-(beta**2) / 2), 1) == 0.5

with sentence("the mast has 0.122, and even 0.16 is too little"):
    assert round(own["IEC edition 3"].i_ref, 3) == 0.122

with sentence("even turbulence class A leaves records outside"):
    assert (compared["records above"].iloc[3:] > 10).all()

with sentence("both editions nearly coincide with the ETM"):
    line = iec.extreme_turbulence([5, 15, 25], 0.16, v_ave=iec.V_AVE["II"])
    assert np.allclose(compared.iloc[3:, 1:4], line, rtol=0.04)

with sentence('"50-year" value more than a hundred times'):
    assert (compared["records above"].iloc[1:3] > 100).all()

with sentence("this mast shows more than twice that"):
    assert sigma[u.between(14.5, 15.5)].std() > 2 * 1.4 * own["IEC edition 3"].i_ref

with sentence("Edition 4 lies about an eighth higher"):
    assert np.allclose(
        compared.iloc[2, 1:4].tolist(),
        1.125 * compared.iloc[1, 1:4].astype(float),
        rtol=0.03,
    )

with sentence("the editions nearly agree"):
    assert np.allclose(*compared.iloc[3:, 1:4].to_numpy(), rtol=0.03)

west, north, east, _ = places.values()

with sentence("only the west has gales"):
    assert west["speed"].max() > 25 > 22 > max(north["speed"].max(), east["speed"].max())

with sentence("the moderate winds of the east can be very turbulent"):
    assert east.query("speed < 12")["sigma"].max() > west.query("speed < 12")["sigma"].max()

with sentence("Counting calendar years lowers a sector's contour a little"):
    for name in sectors:
        usual = drawn[name]["Mixture"].sigma_at(15)
        assert 0.9 * usual < drawn[name]["Mixture, calendar years"].sigma_at(15) < usual

with sentence("cuts through all four clouds"):
    for name, pair in drawn.items():
        assert n_above(pair["IEC edition 3"], places[name]) > 10
        assert pair["IEC edition 3"].sigma_at(15) < 0.9 * pair["Mixture"].sigma_at(15)

with sentence("The 99% quantile is nearly right everywhere"):
    assert tested.query("probability == 1e-2")["ratio"].between(0.9, 1.4).all()

with sentence("most of all in the north and the east, which have the fewest records"):
    far_out = tested.query("probability == 1e-4").groupby("sector")["ratio"]
    assert far_out.min().min() > 1
    assert (
        far_out.min()[["North", "East"]].min()
        > far_out.max()[["West", "Second site"]].max()
    )
    assert max(len(north), len(east)) < len(west)

with sentence("The logarithm suits two sites, and is far too heavy at the third"):
    on_logs = sized.query("scale == 'log σ'").set_index("site")["ratio"]
    assert on_logs.drop("NWTC").between(0.5, 2).all()
    assert (on_logs["NWTC"] < 0.2).all()

with sentence("Only 5 to 14 exceedances are expected at each site"):
    assert set(study["expected"].round()) == {5, 9, 14}

with sentence("Edition 3 is exceeded more than a hundred times too often"):
    assert (best.loc["IEC edition 3", "ratio"] > 100).all()

with sentence("is exceeded 37 to 67 times too often"):
    assert span(best.loc["IEC edition 4", "ratio"], 0) == "37 to 67"


def wins(model, rival):
    """The sites at which a model has the lower loss, whatever the seeds."""
    lower = worst.loc[model, "loss"] < best.loc[rival, "loss"]
    return set(lower.index[lower])


with sentence("The Gumbel copula has a lower loss than the paper's mixture at two sites"):
    assert wins("Gumbel copula", "σ, k = 8") == {"mast", "NWTC"}
    assert wins("σ, k = 8", "Gumbel copula") == {"second site"}

with sentence("The four tails are within a factor of two at every site, for every seed"):
    assert 0.5 < best.loc[ours, "ratio"].min() <= worst.loc[ours, "ratio"].max() < 2

with sentence("at the second site they miss it for some seeds"):
    place = "turbulence.fit", "second site"
    assert best.loc[place, "ratio"] < 2 < worst.loc[place, "ratio"]

with sentence("a lower loss than the paper's mixture at all three sites"):
    assert len(wins(ours, "σ, k = 8")) == 3

with sentence("At the second site that order is not resolved"):
    assert wins(ours, "turbulence.fit") == {"mast", "NWTC"}
    assert wins("turbulence.fit", ours) == set()

with sentence("scores as well as any at two sites"):
    assert wins("log σ, k = 16", ours) == {"mast", "second site"}
    assert round(best.loc[("log σ, k = 16", "second site"), "sigma_50"]) == 13

with sentence("NWTC's 9.4 m/s"):
    assert best.loc[(ours, "NWTC"), "sigma_50"] == pytest.approx(9.4, abs=0.05)

with sentence("Does it agree with the paper's four?"):
    assert bic.idxmin() == 4
    assert course.check("bic", bic.idxmin())
