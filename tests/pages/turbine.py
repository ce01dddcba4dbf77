with sentence("At 8 m/s the plotted range holds only"):
    assert 0 < shown_gap < 0.5

with sentence("At both speeds, nearly every error is on the low side"):
    assert (errors["model"] < 0).sum() >= 11

with sentence("Our aim is 5%."):
    assert modes["error (%)"].abs().max() < 5

with sentence("all four are within what we expected"):
    assert (ten_year["error (%)"].abs() < [15, 15, 15, 30]).all()

with sentence("The two out-of-plane responses are the farthest off, and too low"):
    assert (ten_year["error (%)"][:2] < 0).all()
    assert set(ten_year["error (%)"].abs().nlargest(2).index) == set(index[:2])

with sentence("The calibration brings all four within it"):
    assert (worst["error"] < [5, 5, 5, 1]).all()

with sentence("At 12 m/s every mean is within it"):
    assert (errors.loc[12, "model"].abs() < aims).all()

with sentence("At 8 m/s the model misses four aims"):
    assert (errors.loc[8, "model"] < -aims).sum() == 4

with sentence("the seed's hub wind explains only a part of that"):
    assert (errors.loc[8, "same_hub_wind"] < -aims).sum() == 4
    assert (errors.loc[8, "same_hub_wind"] > errors.loc[8, "model"]).all()

with sentence("At higher frequencies it has too little"):
    high = spectra.query("0.5 < frequency < 2.5").groupby(["speed", "channel"]).sum()
    assert (high["model"] < high["fast"]).all()

with sentence("The rest is at periods of more than about three minutes"):
    slowest = spectra.query("speed == 8 and channel == 'root_oop'").iloc[0]
    assert slowest["fast"] > slowest["model"]

with sentence("largest when a gust meets blades that are not yet pitched"):
    assert datasets.example_run().pipe(lambda r: r["pitch"][r["root_oop"].idxmax()]) < 3
