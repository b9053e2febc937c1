"""Write prices.csv: a made-up year of GBM bars, each with 400 trades and an overnight gap."""

from pathlib import Path

import numpy as np
import pandas as pd

import supremum as sup

days, rng = pd.bdate_range("2025-01-02", periods=252, name="Date"), np.random.default_rng(1)
day = sup.sample_ohlc(sup.GBM(1, 0.05, 0.2), 1 / 252, days.size, monitoring=400, rng=rng)
night = rng.lognormal(0, 0.1 / 252**0.5, days.size)
opens = 100 * np.cumprod(night * np.append(1, day.close[:-1]))
bars = {"Open": opens, "High": opens * day.high, "Low": opens * day.low, "Close": opens * day.close}
pd.DataFrame(bars, days).to_csv(Path(__file__).with_name("prices.csv"), float_format="%.3f")
