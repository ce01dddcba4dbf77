needed = {
    name: iec.normal_turbulence(high.index, i_ref) / high.index
    for name, i_ref in iec.I_REF.items()
}

with sentence("grows and fades with the wind"):
    assert u.corr(sigma) > 0.7

with sentence("rising to a peak near 29 m/s"):
    assert 28 < u.max() < 30

with sentence("its 90% value levels off in strong wind"):
    assert np.ptp(high.loc[12:20]) < 0.02

with sentence("In light wind the site is calmer than class C"):
    assert (high < needed["C"]).loc[3:5].all()

with sentence("at 15 m/s it needs class A"):
    assert (high > needed["B"]).loc[15]
    assert (high < needed["A"]).loc[15]

with sentence("comes mostly from between south and west"):
    assert share.loc[[180, 210, 240, 270]].sum() > 50

with sentence("shear is high at night and low after noon"):
    assert shear.loc[0:4].min() > 1.5 * shear.loc[12:14].max()

with sentence("our mast has almost certainly not seen it"):
    assert p[-1] * len(records) < 0.05
