def stored_study(name):
    return datasets.stored_result(f"regimes-seeds-{name}")


def n_peaks(means):
    padded = np.pad(means, [(0, 0), (1, 1)])
    return (np.diff(np.sign(np.diff(padded))) < 0).sum(axis=1)


with sentence("that a logger would record as nearly the same"):
    assert from_target[examples].max() < 0.3

with sentence("a front leaves two humps"):
    of_front = histograms.loc[examples["front"]].to_numpy()
    assert min(of_front[:4].max(), of_front[8:].max()) > 0.15 > 0.02 > of_front[4:8].min()

with sentence("for 45 minutes on average"):
    n_showers = (wind["shower"] & ~wind["shower"].shift(1, fill_value=False)).sum()
    assert np.isclose(wind["shower"].sum() / 60 / n_showers, 45, rtol=0.1)

with sentence("A long tail of gusts makes both positive"):
    assert windows[kind == "shower"].skew(axis=1).median() > 0.5
    assert windows[kind == "shower"].kurt(axis=1).median() > 0.5

with sentence("# the same, for all"):
    assert np.allclose([histogram(row) for row in windows.to_numpy()], histograms)

with sentence("on measured wind the classes mainly sort the windows by speed"):
    fixed = datasets.stored_result("regimes-ranges").query("range == 'fixed'")
    assert fixed["speed"].min() > 0.75

with sentence("`mixtures.fit_dirichlet` runs the same iterations"):
    by_hand = saem(sample, 2, np.random.default_rng(0))
    by_package = mixtures.fit_dirichlet(sample, 2)
    by_weight = np.argsort(-by_hand.weights)
    assert np.allclose(by_hand.weights[by_weight], by_package.weights, rtol=0.01)
    assert np.allclose(by_hand.alphas[by_weight], by_package.alphas, rtol=0.01)

with sentence("class with two peaks is lost. The grown mixture finds it"):
    assert n_peaks(from_random.means).max() == 1
    assert n_peaks(grown.means).tolist() == [1, 1, 2]
    assert np.allclose(grown.weights, known.weights, atol=0.01)

with sentence("two classes share the symmetric histograms"):
    apart = spatial.distance.cdist(from_random.means, known.means)
    assert sorted(apart.argmin(axis=1)) == [0, 0, 1]

with sentence("In 100 other samples"):
    assert len(starts) == 100
    assert n_random < 50 < 90 < n_grown

with sentence("SAEM's noise is too weak to help"):
    assert n_random <= starts["random_em"].sum()

with sentence("takes most of the fronts and showers, and few plain windows"):
    assert planted.loc[["front", "shower"], 2].min() > 60
    assert planted.loc["plain", 2] < 6

with sentence("numbered from the commonest to the rarest"):
    assert (np.diff(mixture.weights) < 0).all()

with sentence("Classes 0 and 1 have cut plain turbulence in half"):
    assert planted.loc["plain", [0, 1]].between(40, 55).all()

with sentence("three large classes lean by different amounts"):
    assert mixture.weights[2] < 0.15 < 0.2 < control_mixture.weights.min()
    assert measured["share"].min() > 0.2

with sentence("neighbouring bins rise and fall together"):
    assert np.diag(control_histograms.corr(), 1).min() > 0

with sentence("follows the shower's peak but goes negative beside it"):
    shower = windows.loc[examples["shower"]]
    assert regimes.densities(shower, np.linspace(8, 18))["Gram-Charlier"].min() < -0.01

with sentence("it misses the front's two humps. The bi-Weibull follows all three"):
    front = windows.loc[examples["front"]]
    curves = regimes.densities(front, np.linspace(6, 15), bi_weibull="likelihood")
    assert n_peaks(curves[["Gram-Charlier", "bi-Weibull"]].T).tolist() == [1, 2]

with sentence("still beat the Gaussian for events, but not for plain wind"):
    held_out = stored_study("densities").query("score == 'held out'").set_index("group")
    richer = held_out[["Gram-Charlier", "bi-Weibull"]].rsub(held_out["Gaussian"], axis=0)
    assert richer.loc[["front", "shower"]].min(axis=None) > 0.005
    assert richer.loc["plain"].mean().max() < 0.001

with sentence("The first two rows are nearly equal"):
    assert np.allclose(transitions.loc[0], transitions.loc[1], atol=0.04)
    assert np.allclose(transitions, regimes.transitions(classes))

with sentence("it follows itself far more often than it follows the others"):
    assert transitions.loc[2, 2] > 3 * transitions.loc[:1, 2].max()

with sentence("The commonest state is plain wind, which lasts long and seldom looks gusty"):
    commonest = states["share of the time"].idxmax()
    assert states.loc[commonest, "continues"] > 0.9
    assert states.loc[commonest, "shows class 2"] < 0.05

with sentence("The other two are brief, and show the gusty class at least half"):
    assert states.drop(commonest)["continues"].max() < 0.7
    assert states.drop(commonest)["shows class 2"].min() >= 0.5

with sentence("it updates them to $q_a$ by Bayes' rule, moves them one step on"):
    assert np.allclose(forecasts, hidden.forecast(future))

with sentence("is raised while a shower goes on, but gives no warning"):
    in_shower = events["shower"] > 0
    begins = in_shower & ~in_shower.shift(1, fill_value=False)
    goes_on = in_shower & in_shower.shift(2, fill_value=False)
    assert chance[begins].median() < 0.1 < 0.3 < chance[goes_on].median()
    assert chance[kind == "front"].median() < 0.1

with sentence("below climatology's. On the measured records there is no clear gain"):
    assert 0.02 < scores.loc["hidden Markov", "skill"] < 0.06
    on_sites = datasets.stored_result("regimes-forecasts")
    assert (on_sites["skill"] <= 2 * on_sites["skill_se"]).all()

with sentence("That is the best of ten records"):
    of_fronts = stored_study("twins").query("kind == 'front'").set_index("seed")
    assert np.isclose(of_fronts["events"].max(), n_fronts / n_pairs, atol=0.001)
    assert n_twins == 0

with sentence("over 70% of the fronts, and under 15% of the twins"):
    assert of_fronts["events"].min() > 0.7
    assert of_fronts["twins"].max() < 0.15

with sentence("the twins' ramps are as large as the fronts'"):
    assert np.isclose(ramps[twins].mean(), ramps[matched].mean(), rtol=0.1)

with sentence("the class alone is a little better than guessing"):
    assert 0.55 < aucs.loc["large ramp", "class alone"] < 0.65
    assert np.ptp(aucs.loc["large ramp", ["speed and σ", "speed, σ and class"]]) < 0.005

with sentence("so we repeated this on ten"):
    first = stored.xs(0, level="seed").loc[aucs.index]
    assert np.allclose(aucs, first[["class_alone", "speed_and_sigma", "class"]], atol=0.002)

with sentence("helps to recognise fronts and showers, and hardly helps with large ramps"):
    assert gains.loc[["front", "shower"], "class"].min() > 0
    assert gains.loc["large ramp", "class"].max() < 0.011

with sentence("showers the gust and lull do better, but for fronts they do not"):
    lead = gains["class"] - gains["gust_and_lull"]
    assert lead["shower"].max() < 0 < lead["front"].min()

with sentence("The class misses some events"):
    assert 5 * control_gusty.mean() < low_end < gusty[high].mean() < high_end
    assert gusty[high].mean() < (kind[high] != "plain").mean()

with sentence("the class adds nothing clear to speed and $\\sigma$"):
    on_sites = stored_study("auc").query("record in ['Finse', 'AmeriFlux']")
    assert (on_sites["class"] - on_sites["speed_and_sigma"] < 2 * on_sites["gain_se"]).all()

with sentence("so $A$ must go from 20 to 83"):
    narrow = stats.dirichlet(4.15 * np.array([2, 6, 12]))
    assert np.isclose(narrow.var()[1], (deviation / 2) ** 2)
    assert course.check("read-alpha", deviation)

with sentence("and that lowers the concentration"):
    assert 1.3 * a_wind < a_noise < 600
    assert course.check("independent-seconds", a_wind)
    assert "independent values" in str(course.check("independent-seconds", a_noise))
    a_events = mixtures.fit_dirichlet(histograms, 1).alphas.sum()
    assert "with events" in str(course.check("independent-seconds", a_events))

with sentence("With labels, most fronts are found"):
    assert verdict.loc["front", "front"] > 0.6 * verdict.loc["front"].sum()
    assert verdict.loc["front", "front"] < 0.5 * verdict["front"].sum()
    assert course.check("supervised", verdict.loc["front", "front"])

with sentence("this mixture has the *lower* likelihood"):
    assert told.logpdf(later).mean() < early.logpdf(later).mean() - 1

with sentence("fades as the overlap does, and levels off at ten minutes"):
    assert same[1] > 75 > 50 > same[10] > same[20] > same[10] - 3
    assert course.check("overlap", same[1])

with sentence("they do no better, for they too spend two components on plain wind"):
    assert match["Gaussian"] < match["Dirichlet"] + 0.02
    assert np.sort(np.bincount(components[kind == "plain"]))[1] > 0.2 * len(plain)

with sentence("they still make up about a third of it"):
    assert 0.28 < np.mean(kind[gusty] == "plain") < 0.4
