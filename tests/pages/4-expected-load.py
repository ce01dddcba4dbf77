import pytest

with sentence("a little slower and less turbulent"):
    by_night = records.groupby("period")[inputs].mean().T.eval("night / day")
    assert by_night[["speed", "sigma"]].between(0.85, 1).all()

with sentence("its shear is up to twice the afternoon's"):
    assert hourly["shear"].max() / hourly["shear"].min() == pytest.approx(2, abs=0.3)

with sentence("`fatigue.equivalent_load` does the same"):
    assert by_hand == pytest.approx(fatigue.equivalent_load(moment, m=10, n_eq=600))

with sentence("`LoadClassifier` does these steps"):
    by_library = curved.predict_load(known[inputs])
    assert np.allclose(pd.Series(predicted, test.index)[known.index], by_library, rtol=1e-5)

with sentence("A few test records lie beyond all the training records"):
    assert len(known) > 0.998 * len(test)

with sentence("the borders bend round the rated speed"):
    across = pd.DataFrame({"speed": np.arange(7, 19), "shear": 0.13, "sigma": 1.6})
    peak = across["speed"][curved.predict_load(across).argmax()]
    assert 11 <= peak <= 15
    assert np.all(np.diff(flat.predict_load(across)) > 0)

with sentence("the maximum load peaks near the *rated speed*"):
    mean_maximum = records.groupby(records["speed"].round())["root_oop_max"].mean()
    assert mean_maximum.loc[:11].is_monotonic_increasing
    assert 11 <= mean_maximum.idxmax() <= 14
    assert mean_maximum.loc[20] < 0.9 * mean_maximum.max()

with sentence("With the features, nearly every record is within one class"):
    assert scores["within one class (%)"].iloc[-1] > 95
    assert scores["RMS error (MN·m)"].is_monotonic_decreasing

with sentence("above 21 m/s, which get the lowest classes"):
    storm = (known["speed"] > 21).to_numpy()
    assert np.median(colours["Second-order features"][storm]) <= 3
    assert np.median(true_class[storm]) >= 5
    assert storm.mean() < 0.005

with sentence(
    "The highest shear comes with light, smooth wind, and the night has more of it"
):
    sheared = test.query("shear > 0.5")
    assert (
        sheared[["speed", "sigma"]].mean() < 0.8 * test[["speed", "sigma"]].mean()
    ).all()
    assert (sheared["period"] == "night").mean() > 0.65

with sentence("Its exact mean is known"):
    assert [y.mean(), monte_carlo, integral] == pytest.approx([exact] * 3, rel=0.015)

with sentence("all but removes the strong wind"):
    assert np.average(x[:, 0] > 10, weights=density) < 0.25 * np.mean(x[:, 0] > 10)
    assert weighted_sum < 0.7 * exact

with sentence("It is right on average in the shaded range of its training records"):
    trained_on = asked.index.isin(on_line.index)
    simulated = asked["root_oop_del"].to_numpy()
    assert guess[trained_on].mean() == pytest.approx(simulated[trained_on].mean(), rel=0.04)

with sentence(
    "In much calmer wind it predicts a higher load, where the simulated one is lower"
):
    calm = (asked["sigma"] < 1.6).to_numpy()
    assert guess[calm].mean() > guess[trained_on].mean() > simulated[calm].mean()
    assert outside[calm].all()

with sentence("of 1.2 m/s, but only in lighter wind"):
    assert on_line["sigma"].min() < 1.2 < on_line["sigma"].max()
    assert on_line["speed"].min() < 15 < on_line["speed"].max()

with sentence("higher by day. The intervals overlap"):
    assert by_period["predicted"].idxmax() == "day"
    assert by_period["low"].max() < by_period["high"].min()

with sentence("about 1% above the means of the runs, the night's more than the day's"):
    excess = by_period.eval("predicted / measured")
    assert 1 < excess["day"] < excess["night"] < 1.015

with sentence("Without a fault it scatters about zero, by about one"):
    before_fault = days["score"][:"2017-08-31"]
    assert abs(before_fault.mean()) < 0.3
    assert before_fault.std() == pytest.approx(1, abs=0.2)

with sentence("the one for high loads raises an alarm within days"):
    assert (days["evidence"][days["alarm"]] > 0).all()
    assert first_alarm(days["score"]) == days["alarm"].idxmax().date()
    assert "2017-09-01" <= str(first_alarm(days["score"])) < "2017-09-08"

with sentence("A few records of 2017 are unlike any of 2016"):
    assert 0.995 < days["records"].sum() / len(watched) < 1

with sentence("It has six"):
    assert runs.groupby("nominal").size().to_dict() == dict.fromkeys(range(4, 25, 2), 6)

with sentence("Most of the time is spent below 11 m/s, and nearly all of the damage"):
    assert time_share[:4].sum() > 0.6
    assert damage_share.loc[12:].sum() > 0.9

with sentence("A life computed from it would be"):
    assert life_load > 1.2 * mean_load

with sentence("`fatigue.lifetime_load` finds the bins and evaluates"):
    assert life_of(runs, class_ii) == pytest.approx(life_load)
    assert life_ends[0] < life_load < life_ends[1]

with sentence("As a check, we give `lifetime_load` each period's records"):
    plain_mean = (records["root_oop_del"] ** m).groupby(records["period"]).mean()
    assert site_life == pytest.approx((plain_mean ** (1 / m)).to_dict(), rel=0.01)

with sentence("the mean load is lower by night, but we cannot tell which wears the blade"):
    assert report.loc["mean load", "upper end"] < 0.99
    assert report.loc["lifetime load", "lower end"] < 0.98
    assert report.loc["lifetime load", "upper end"] > 1.02

with sentence(
    "At a given speed, the night's shear nearly makes up for its lower turbulence"
):
    groups = records.groupby([records["speed"].round(), "period"])["root_oop_del"]
    same_speed = groups.mean().unstack().eval("night / day").loc[4:18]
    assert same_speed.between(0.95, 1.05).all()

with sentence("The mean is lower mainly because the night has more light wind"):
    sizes, loads_at = groups.size().unstack(), groups.mean().unstack()
    with_night_speeds = np.average(loads_at["day"], weights=sizes["night"])
    day_mean, night_mean = by_period["measured"]
    assert day_mean - with_night_speeds > 0.6 * (day_mean - night_mean)

with sentence("The damage depends on the roughest few records"):
    harm = records["root_oop_del"] ** m
    assert harm.nlargest(len(harm) // 50).sum() > 0.5 * harm.sum()

with sentence("Our reduced model's loads are lower than OpenFAST's"):
    class_b = iec.normal_turbulence(records["speed"], iec.I_REF["B"])
    alike = records[(records["sigma"] / class_b).between(0.9, 1.1)].query(
        "0.15 < shear < 0.25"
    )
    reduced = alike.groupby(2 * (alike["speed"] / 2).round())["root_oop_del"].mean()
    assert (reduced / runs.groupby("nominal")["root_oop_del"].mean()).mean() < 0.97

with sentence("The swing from 2 to 4 goes first, and then that from 6 to 1"):
    assert rainflow.count_cycles(series) == [(2, 1), (5, 1), (8, 1)]
    assert course.check("count-cycles", equivalent)

with sentence("changes it by less than a millionth"):
    assert equivalent / (5**10 + 8**10) ** 0.1 - 1 < 1e-6

with sentence("The loss of turbulence about cancels the gain in shear"):
    assert effects["sigma"] < effects["speed"] < 0 < effects["shear"]
    assert abs(effects["sigma"] + effects["shear"]) < abs(effects["speed"])
    assert course.check("which-input", effects["shear"])

with sentence("A few per cent of load are a large part of a life"):
    assert load_ratio < 1.1
    assert course.check("windier-site", factor)

with sentence("The temperature, as a fourth input, cures this case"):
    assert alarms["without temperature"] > alarms["with temperature"] + 2

with sentence("It agrees with the plain means"):
    assert site_life == pytest.approx(plain_life, rel=0.01)

with sentence("Unscaled, it gives one false alarm in 2017"):
    first, second = records.loc["2016"], records.loc["2017"]
    unscaled = LoadMonitor.fit(first[inputs], first["root_oop_del"])
    with warnings.catch_warnings(action="ignore", category=expected_load.RangeWarning):
        assert unscaled.watch(second[inputs], second["root_oop_del"])["alarm"].sum() == 1
