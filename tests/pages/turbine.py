with sentence("The model is within 3% of each"):
    assert modes["error (%)"].abs().max() < 3

with sentence("The calibration brings all four within it"):
    assert (worst["error"] < [5, 5, 5, 1]).all()

with sentence("No mean is off by more than 16%"):
    assert errors.round().abs().max(axis=None) <= 16

rounded = errors.round()

with sentence("within 5% at every speed, and its fatigue load within 10%"):
    assert rounded["root_oop_max"].abs().max() <= 5
    assert rounded["root_oop_del"].abs().max() <= 10

with sentence("The largest in-plane moment is up to 8% too low"):
    assert rounded["root_ip_max"].agg(["min", "max"]).tolist() == [-8, 0]

with sentence("The largest tower moment is 9 to 15% too low from 12 to 22 m/s"):
    assert rounded.loc[12:22, "tower_ss_max"].agg(["min", "max"]).tolist() == [-15, -9]

with sentence("The tip deflection is about 13% too high from 20 m/s upward"):
    assert rounded.loc[20:, "tip_deflection_max"].between(12, 14).all()

with sentence("The mean out-of-plane moment is about 5% too high in strong wind"):
    assert rounded.loc[16:, "root_oop_mean"].between(4, 6).all()
    assert rounded.loc[4, ["root_oop_mean", "root_oop_std"]].tolist() == [12, -16]

with sentence("The scatter between seeds is within a quarter of OpenFAST's"):
    assert scatter_ratio.between(0.75, 1.25).all()

with sentence("the model's means move by at most 3%"):
    assert (both["unscaled"] / both["model"] - 1).abs().max() < 0.03

with sentence("resonances are too weak, and it has too little variance at all higher"):
    for band in "0.9 < frequency < 1.3", "frequency > 1.3", "channel == 'tower_ss'":
        sums = spectra.query(f"speed > 8 and {band}").groupby(["speed", "channel"]).sum()
        assert (sums["model"] < sums["fast"]).all()

with sentence("All four are too low, by 2 to 13%"):
    assert ten_year["error (%)"].agg(["min", "max"]).tolist() == [-13, -2]

with sentence("The two out-of-plane responses are the farthest off"):
    assert set(ten_year["error (%)"].abs().nlargest(2).index) == set(index[:2])

with sentence("largest when a gust meets blades that are not yet pitched"):
    assert datasets.example_run().pipe(lambda r: r["pitch"][r["root_oop"].idxmax()]) < 3
