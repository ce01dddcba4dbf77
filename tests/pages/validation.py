with sentence("With four folds, every site meets both aims"):
    assert ratios[4, 1e-3].between(1 / 1.5, 1.5).all()
    assert ratios[4, 1e-4].between(1 / 2, 2).all()

with sentence("the mast and the second site miss the aim at $10^{-4}$"):
    assert ratios[2, 1e-3].between(1 / 1.5, 1.5).all()
    assert ratios[2, 1e-4].between(1 / 2, 2).tolist() == [False, True, False]

with sentence("Only 5 to 14 exceedances are expected there"):
    assert set(study.query("probability == 1e-4")["expected"].round()) == {5, 9, 14}

with sentence("gives `turbulence.fit` a heavier tail than the paper's mixture"):
    assert (known["error, fit"] > known["error, paper's"]).all()

with sentence("That brings it nearer to the lognormal truth"):
    assert (known.loc[3, "error, fit"].abs() < known.loc[3, "error, paper's"].abs()).all()

with sentence("the 90% band holds the truth less often than it should"):
    assert (known["band holds truth"] < 90).all()

with sentence("the contour is about a tenth too high"):
    assert known.loc[4, "error, fit"].between(8, 14).all()

with sentence("the band never holds the truth"):
    assert (known.loc[4, "band holds truth"] == 0).all()

with sentence("With a gust, both records meet both aims"):
    assert (scores["over"] < 5).all()

with sentence("With neither gust nor lull, Finse falls just short of the first"):
    assert list(scores.index[scores["gain"] < 25]) == [("Finse", "calibrated")]
    assert scores["gain"].min() > 22

episodes, outside = icing.drop("outside"), icing.loc["outside"]

with sentence("The cup alone finds two episodes"):
    assert (episodes > 0).sum().tolist() == [8, 2, 8]

with sentence("all eight are found, and about half of their records"):
    assert 0.45 < episodes["with_others"].sum() / episodes["records"].sum() < 0.55

with sentence("Under 1% of all other records are flagged too"):
    assert outside["with_others"] < 0.01 * outside["records"]
