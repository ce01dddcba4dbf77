from helpers import iec

tables = study.tables

with sentence("the cup stands still in a few calms, and ice comes in short spells"):
    assert tables["quality"].loc[["stuck", "iced"], "per cent"].between(0.1, 4).all()

with sentence("7.5 m/s for class III, 8.5 for II and 10 for I"):
    assert iec.V_AVE == {"I": 10, "II": 8.5, "III": 7.5}

with sentence("The sample needs class A"):
    assert set(tables["intensity"].loc[8.5:17, "class"]) - {"B", "C"} == {"A"}

with sentence("mostly from the south and west, and is most turbulent from 60° and 90°"):
    assert tables["sectors"].loc[180:270, "share"].sum() > 50
    assert set(tables["sectors"]["ti_90"].nlargest(2).index) == {60, 90}

with sentence("even its lower end exceeds class A+ at some speeds"):
    lower = tables["contour"]["lower"]
    assert "S" in list(iec.covering_class(lower.index, lower, v_ave=iec.V_AVE["II"]))

with sentence("Trends matter most in light wind"):
    removed = tables["detrending"]["as logged"] - tables["detrending"]["de-trended"]
    assert removed.loc[:5].min() > removed.loc[10:].max()

with sentence("is 1.25 times as large"):
    assert (tables["extremes"]["design load"] == 1.25 * tables["extremes"]["load"]).all()

with sentence("both loads are a little higher by day"):
    by_day = tables["expected-loads"].loc["day"] / tables["expected-loads"].loc["night"]
    assert by_day.between(1, 1.15).tolist() == [True, True]

with sentence("the rarest class is strongly skewed, with a long tail of gusts"):
    assert tables["regimes"].nsmallest(1, "share")["skewness"].item() > 1
