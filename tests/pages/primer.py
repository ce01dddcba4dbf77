needed = {name: iec.normal_turbulence(u, i_ref) / u for name, i_ref in iec.I_REF.items()}

with sentence("grows and fades with the wind"):
    assert week["speed"].corr(week["sigma"]) > 0.7

with sentence("rising to a peak near 29 m/s"):
    assert 28 < week["speed"].max() < 30

with sentence("One record nearly repeats the last, and the memory takes days to fade"):
    assert speed.autocorr(1) > 0.95
    assert speed.autocorr(144) > 0.2 > speed.autocorr(432)

with sentence("faster winds are too rare"):
    assert speed_bin.value_counts().sort_index().loc[23:].max() < 50

with sentence("levels off in strong wind"):
    assert np.ptp(intensity_90.loc[12:20]) < 0.02

with sentence("In light wind the site is calmer than class C"):
    assert (intensity_90 < needed["C"]).loc[3:5].all()

with sentence("at 15 m/s it needs class A"):
    assert (intensity_90 > needed["B"]).loc[15]
    assert (intensity_90 < needed["A"]).loc[15]

with sentence("0.12 for class C, 0.14 for B, 0.16 for A, and 0.18 for the sturdiest"):
    assert iec.I_REF == {"C": 0.12, "B": 0.14, "A": 0.16, "A+": 0.18}

with sentence("annual mean speeds of 10, 8.5 and 7.5 m/s"):
    assert iec.V_AVE == {"I": 10, "II": 8.5, "III": 7.5}

with sentence("comes mostly from between south and west"):
    assert share.loc[[180, 210, 240, 270]].sum() > 50

with sentence("shear is high at night and low after noon"):
    assert shear.loc[0:4].min() > 1.5 * shear.loc[12:14].max()

with sentence("A year of 365 days has 52,560 records"):
    assert np.allclose(p, [iec.exceedance_probability(T) for T in years], atol=0)

with sentence("the chance of at least one exceedance is"):
    assert np.allclose(chance, 1 - (1 - p) ** (52_560 * 25))

with sentence("our mast has very probably not seen it"):
    assert expected[-1] < 0.05
