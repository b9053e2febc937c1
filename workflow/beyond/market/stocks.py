"""Real daily bars, to 1 March 2013 and not adjusted for splits. None is stored in this project.

They are Quandl's WIKI prices, which Quandl placed in the public domain, as the Bokeh contributors
distribute them in the package bokeh-sampledata (BSD 3-Clause).
"""

import pandas as pd
from bokeh_sampledata import stocks


def daily_bars(ticker: str) -> pd.DataFrame:
    rows = stocks.data[stocks.data.ticker == ticker]
    if rows.empty:
        raise ValueError(
            f"tickers must be among {list(stocks.data.ticker.unique())}, not {ticker!r}"
        )
    return rows.set_index("date")[["open", "high", "low", "close"]]
