"""How often real bars close near an extreme, against fitted jumps and a fitted number of trades."""

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import logsumexp
from scipy.stats import norm, poisson

import supremum as sup
from beyond.market.stocks import daily_bars
from replication.job import Job
from supremum.market.estimators import error_of_mean

COUNTS = np.arange(30)[:, None]  # of jumps in a day
# A mixture's likelihood is unbounded as one part narrows, here onto the days that do not move.
BOUNDS = [(-1, 1), (0.1, 2), (0.001, 5), (-3, 3), (0.1, 10)]

job = Job(snakemake)


def fitted(returns: np.ndarray) -> tuple[sup.Merton, float]:
    """Return the likeliest model, with the day as its unit, and its gain in log likelihood."""
    unit = returns.std()
    x = returns / unit

    def loss(terms: np.ndarray) -> float:
        drift, volatility, rate, mean, size = terms
        given = norm.logpdf(x, drift + COUNTS * mean, np.sqrt(volatility**2 + COUNTS * size**2))
        return -logsumexp(given + poisson.logpmf(COUNTS, rate), axis=0).mean()

    options = {"xatol": 1e-7, "fatol": 1e-12, "maxfev": 10**4}
    best = minimize(
        loss, [0, 0.7, 0.3, 0, 1.2], method="Nelder-Mead", bounds=BOUNDS, options=options
    )
    # Rounded, so that another machine's last bits do not move the draws.
    drift, volatility, rate, mean, size = best.x.round(3) * [unit, unit, 1, unit, unit]
    growth = drift + volatility**2 / 2 + rate * np.expm1(mean + size**2 / 2)
    gain = x.size * (-best.fun - norm.logpdf(x, x.mean()).mean())
    return sup.Merton(1, growth, volatility, rate, mean, size), gain


def near(bars: pd.DataFrame | sup.Bars, window: float) -> np.ndarray:
    """Return whether each close lies within this share of its bar's range from either end."""
    high, low, close = (np.asarray(x) for x in (bars.high, bars.low, bars.close))
    gap = np.minimum(high - close, close - low)[high > low] / (high - low)[high > low]
    return 1.0 * (gap <= window + 1e-9)  # prices in cents put bars exactly on the edge


trades = job.read("redekop").set_index("ticker").trades
fits, shares = [], []
for ticker in trades.index.drop("all"):
    bars = daily_bars(ticker)
    model, gain = fitted(np.log(bars.close / bars.open).to_numpy())
    row = {"ticker": ticker, "volatility": model.volatility, "jump_rate": model.jump_rate}
    row |= {"jump_mean": model.jump_mean, "jump_volatility": model.jump_volatility}
    fits.append(row | {"gain": gain, "trades": trades[ticker]})
    smooth = sup.GBM(1, 0, np.log(bars.close / bars.open).std())
    rivals = {"continuous": (smooth, None), "jumps": (model, None)}
    rivals["trades"] = smooth, int(trades[ticker])
    drawn = {
        name: sup.sample_ohlc(rival, 1, job.samples, dates, **job.run(ticker, name))
        for name, (rival, dates) in rivals.items()
    }
    for window in job.shares:
        seen = near(bars, window)
        row = {
            "window": window,
            "bars": seen.size,
            "seen": seen.mean(),
            "seen_se": error_of_mean(seen),
        }
        shares.append(row | {name: near(found, window).mean() for name, found in drawn.items()})

job.write(fits)
# The stocks share days, so their errors add as if they moved together.
pooled = [rows.bars @ rows / rows.bars.sum() for _, rows in pd.DataFrame(shares).groupby("window")]
job.write(pd.DataFrame(pooled).drop(columns="bars").reset_index(drop=True), 1)
