import pytest

with sentence("a little over 7.5 m/s"):
    assert 7.5 < u.mean() < 7.8

with sentence("true: 0.2, 0.3, 0.5"):
    assert np.allclose(np.sort(mixture.weights), [0.2, 0.3, 0.5], atol=0.05)

with sentence("No iteration can lower the log-likelihood"):
    assert np.diff([step.logpdf(points).sum() for step in history]).min() > -1e-9

with sentence("runs the same algorithm"):
    by_library = mixtures.fit_gaussian(points, 3)
    assert np.allclose(np.sort(by_library.weights), np.sort(mixture.weights), atol=5e-4)

with sentence("A slice through them at 15 m/s matches the records near that speed"):
    sliced = sigma[u.between(14.5, 15.5)]
    assert stats.kstest(sliced, plain.sigma_given(15).cdf).statistic < 0.05

with sentence(r"$p = 3.8 \times 10^{-7}$"):
    assert f"{iec.exceedance_probability(50):.1e}" == "3.8e-07"

with sentence(r"For fifty years $\beta$ is 4.945"):
    assert round(beta, 3) == 4.945

with sentence("does the same work as our function"):
    assert np.allclose(true_contour.sigma[::2], contour_sigma, rtol=1e-6)

with sentence("a limit state that touches it at the design point"):
    assert np.hypot(limit_z1, limit_z2).min() == pytest.approx(beta, abs=0.002)

with sentence("about 13 times as much"):
    assert round(np.exp(-(beta**2) / 2) / stats.norm.sf(beta)) == 13

with sentence("both mixtures fall short of the true contour, most of all in light wind"):
    true_levels = true_contour.sigma_at([5, 15, 25])
    short = {name: 1 - c.sigma_at([5, 15, 25]) / true_levels for name, c in known.items()}
    for name in ("converged", "stopped early"):
        assert short[name][0] > short[name][1] > short[name][2] > 0

with sentence("stopping early doubles the error"):
    assert 1.7 < short["stopped early"][0] / short["converged"][0] < 2.3

with sentence("scikit-learn reports that it converged"):
    assert quick.converged_
    assert quick.tol == 0.001

with sentence("The farther out we look, the more the mixture underestimates"):
    assert counts["observed / expected"].is_monotonic_increasing
    assert counts["observed / expected"].iloc[-1] > 2

with sentence("The contour lies farther out than any row of this table"):
    assert q_50 < counts["expected"].min() / len(records)

with sentence("used it at $10^{-6}$"):
    assert q_50 > iec.exceedance_probability(50)
    assert round(np.log10(q_50)) == -6

with sentence("The two differ by over 1 m/s at the 50-year probability"):
    assert 1 < tail_value(q_50, t, a, rho) - plain.sigma_given(15).isf(q_50) < 1.5

with sentence("This interval is wide"):
    assert high - low > 0.2 * tail_value(q_50, t, a, rho)

with sentence("the four tails agree, and lie well above the mixture's"):
    curves = np.array(
        [turbulence.iform_contour(m).sigma_at(speeds) for m in tails.values()]
    )
    assert (curves.max(axis=0) < 1.05 * curves.min(axis=0)).all()
    assert (curves > 1.08 * turbulence.iform_contour(plain).sigma_at(speeds)).all()

with sentence("exceeded too often in every range of speed, and the tails mostly pass"):
    too_often = []
    for q in (1e-3, 1e-4):
        seen = (held_out < q).groupby(ranges, observed=False).sum()
        too_often.append(seen.gt(stats.poisson(q * sizes).ppf(0.95), axis=0))
    too_often = pd.concat(too_often)
    assert too_often.pop("mixture").all()
    assert too_often.mean(axis=None) < 0.2

with sentence("from 7 to 12 m/s, three of them are exceeded a little too often"):
    assert too_often.sum(axis=1).tolist() == [0, 0, 0, 0, 3, 0]

with sentence("the upper end is put at least about 20% above the estimate"):
    assert (levels["upper"] / levels["sigma"]).min() == pytest.approx(1.2, abs=0.01)

with sentence("it is the margin, and not the bootstrap, that sets the upper end"):
    assert tails[0.05].weight + tails[0.01].weight > 0.5
    assert np.ptp(levels["upper"] / levels["sigma"]) < 1e-9

with sentence("At most speeds the whole interval lies above"):
    at_lower = iec.covering_class(levels.index, levels["lower"], v_ave=v_ave)
    assert np.mean(at_lower == "S") > 0.7

with sentence("no standard turbulence class covers this site"):
    assert (report["class for sigma"] == "S").all()
    assert report.loc[15, "class for lower"] == "S"

with sentence("measured records already lie above the line of class IIA"):
    assert n_above_a > 10
    assert n_above_a_plus > 1

with sentence("whose line is the highest at speeds above 8 m/s"):
    lines = [iec.extreme_turbulence([7.9, 8.1], 0.16, v_ave=v) for v in iec.V_AVE.values()]
    assert np.argmax(lines, axis=0).tolist() == [2, 0]

with sentence("It is much more than half"):
    assert one / fifty > 0.75
    assert course.check("one-year", beta_1)

with sentence('course.check("slice", ...)'):
    assert course.check("slice", answer)
    assert answer == pytest.approx(plain.sigma_given(15).sf(3), rel=1e-3)

with sentence("The usual slip is to keep the weights"):
    beyond = stats.norm.sf(3, m, s)
    by_variance = plain.mixture.weights * stats.norm.pdf(15, mean_u, var_u)
    slips = [
        ("overall weights", plain.mixture.weights @ beyond),
        ("sum to one", w @ beyond),
        ("not a variance", np.average(stats.norm.sf(3, m, s**2), weights=w)),
        ("not a variance", np.average(beyond, weights=by_variance)),
        ("below 3 m/s", 1 - answer),
    ]
    for hint, slip in slips:
        assert hint in course.check("slice", slip).message

with sentence("the interval of the mean several times too narrow"):
    assert widths.loc["three days", "mean σ"] > 2.5 * widths.loc["single records", "mean σ"]

with sentence("For the 50-year value blocks hardly matter here"):
    assert widths["50-year σ"].max() < 1.25 * widths["50-year σ"].min()

with sentence("the very largest values come singly, on different days"):
    assert len(set(day[near_15][np.argsort(values)[-10:]])) >= 9

with sentence("The answers differ by about 1 m/s"):
    assert 0.7 < np.ptp(by_width.iloc[:, 0]) < 1.4

with sentence("A narrow bin has few large values"):
    assert (by_width["upper end"] - by_width["lower end"]).is_monotonic_decreasing

with sentence("overlap by six weeks"):
    assert day[campaigns["first year"] & campaigns["last year"]].nunique() // 7 == 6

with sentence("`design_turbulence` gives the same estimates"):
    assert np.allclose(estimate_alone(u, sigma, levels.index), levels["sigma"], rtol=1e-6)

with sentence("agree at 15 m/s and differ in light wind"):
    spread = yearly.max(axis=1) / yearly.min(axis=1)
    assert spread["at 15 m/s"] < 1.05 < 1.1 < spread["at 5 m/s"]

with sentence("comparing the scatter of"):
    scatter = mine.loc[mine["speed"].between(14.5, 15.5), "sigma"].std()
    assert scatter > 2 * 1.4 * iec.site_i_ref(mine["speed"], mine["sigma"])
