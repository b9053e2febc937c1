"""The `supremum` command. Only argparse is imported here, so that --help is quick."""

import argparse
import gc
import importlib
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from supremum import __version__

OK, SOME_REFUSED, UNUSABLE, INTERRUPTED, PIPE_CLOSED = 0, 1, 2, 130, 141

_CONTRACT_COLUMNS = """\
The file is CSV, an Excel workbook or Parquet, with one contract on each row. Common
alternative column names are recognised. Omit any column that no row needs. Other columns are
copied to the output, with a warning unless they plainly describe the trade.

columns:
  family          european, floating_lookback, fixed_lookback, barrier, double_barrier,
                  one_touch, no_touch, asian_arithmetic or asian_geometric
  kind            call or put
  model           gbm (the default), cev (with beta), ou or cir (with speed and level),
                  bachelier (with drift), merton (with jump_rate, jump_mean and
                  jump_volatility) or kou (with jump_rate, up_chance, up_rate and down_rate)
  spot, strike    price levels, in the same unit
  rate, dividend, volatility
                  0.05 or 5%; under gbm, also a curve of times and values: "0.5:0.3 1:0.1".
                  These are forward values, unless the title is zero_rate or implied_volatility
  maturity        years, a tenor such as 6M, or a date, which may have a time of day
  valuation_date  the date from which calendar dates are counted
  cash_dividends  under gbm, times and amounts: "0.25:4 0.75:4"; or an amount, beside ex_date
  monitoring      empty for continuous monitoring; a frequency such as daily, weekly or
                  monthly; a number of equally spaced dates; or times: "0.25 0.5 1"
  window_start, window_end
                  the period in which a barrier or an extreme is monitored, or an average is taken
                  (for which averaging_start and averaging_end serve too)
  barrier_type    down-and-out, down-and-in, up-and-out or up-and-in (with barrier and rebate);
                  knock-out or knock-in (with lower, upper and rebate)
  barrier, lower, upper
                  a level; or one that steps, as a curve: "0.5:85 1:95". A curve may also be the
                  drift and the volatility under bachelier, or the level under ou
  already_hit     yes if the barrier has been hit
  barrier_style   european for a barrier that is monitored only at expiry
  barrier_direction
                  up or down, if barrier_type says only knock-in or knock-out
  maturity_time, valuation_time
                  the time of day, if it is apart from the date
  pays            vanilla, cash (with payout) or asset
  pay_at          maturity or hit, for a one_touch (with lower, upper or both, and payout)
  extreme         a seasoned lookback's extreme so far
  include_spot    true adds the spot to an Asian option's fixings
  past_average    an Asian option's average so far (with past_count, or past_time if continuous)
  average_as      price, or strike for an average-strike option

example:
  family,kind,spot,rate,volatility,maturity,monitoring
  floating_lookback,put,50,10%,40%,1,252

Exit status: 0 on success, 1 if some rows were refused, 2 if the input or output is unusable."""


def whole_number(text: str) -> int:
    """Read 1000000 or 1e6."""
    if text.isdecimal():
        return int(text)
    if not (float(text).is_integer() and float(text) >= 0):
        raise ValueError(text)
    return int(float(text))


def pairs(text: str | None, example: str) -> dict[str, str]:
    """Read the option --columns."""
    found = [pair.partition("=") for pair in text.split(",")] if text else []
    named = {role.strip().lower(): title.strip() for role, _, title in found}
    if not all(named.values()) or len(named) < len(found):
        raise ValueError(f"--columns must look like {example}, with no name twice, not {text!r}")
    return named


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="supremum",
        description="Option prices and volatility from the highs and lows of paths.",
    )
    parser.add_argument(
        "--version",
        action="version",
        version=f"supremum {__version__}",
        help="show the version and exit",
    )
    commands = parser.add_subparsers(dest="command", required=True)

    price = commands.add_parser(
        "price",
        help="price a file of contracts",
        description="Price each row, adding the columns price, std_error, method and error.",
        epilog=_CONTRACT_COLUMNS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = price.add_argument
    add("file", metavar="CONTRACTS.csv")
    add(
        "--reference",
        action="store_true",
        help="compute deterministic prices instead of simulating",
    )
    add(
        "--greeks",
        action="store_true",
        help="add delta, gamma, vega, rho and theta, with standard errors",
    )
    add(
        "--columns",
        metavar="LIST",
        help="map terms to column titles or numbers, as in spot=Niveau,strike=5",
    )
    add(
        "--pass-through",
        action="append",
        default=[],
        metavar="LIST",
        help="declare columns as no terms: they are copied, with no warning or refusal",
    )
    add(
        "--explain",
        action="store_true",
        help="add a column that says in words what was priced, and what was assumed",
    )
    add(
        "--strict",
        action="store_true",
        help="refuse any column that is not a term and is not in --pass-through",
    )
    add(
        "--valuation-date",
        metavar="DATE",
        help="the date from which calendar dates are counted (Actual/365)",
    )
    add(
        "--samples",
        type=whole_number,
        metavar="N",
        help="number of samples for each row, instead of a tolerance",
    )
    add(
        "--rel-tol",
        type=float,
        metavar="X",
        help="half-width of the 95%% confidence interval, relative to the price (default: 0.001)",
    )
    add("--abs-tol", type=float, metavar="X", help="half-width of the 95%% confidence interval")
    add(
        "--method",
        metavar="NAME",
        help="estimator, such as plain (default: the most efficient unbiased one)",
    )
    add(
        "--steps",
        type=whole_number,
        metavar="K",
        help="number of time steps for --method euler, which is biased",
    )
    add(
        "--seed",
        type=whole_number,
        default=0,
        metavar="S",
        help="random seed, the same for every row (default: 0)",
    )
    add("--workers", type=whole_number, metavar="W", help="number of threads (default: all cores)")

    ohlc = commands.add_parser(
        "ohlc",
        help="estimate volatility and test GBM on a file of price bars",
        description="Estimate volatility from open, high, low and close prices, and test whether "
        "they fit geometric Brownian motion (GBM). Closes alone give the close-to-close "
        "volatility and the maximum drawdown.",
        epilog="Exit status: 0 on success, 2 if the input or output is unusable.",
    )
    add = ohlc.add_argument
    add("file", metavar="PRICES.csv")
    add(
        "--periods-per-year",
        type=float,
        default=252,
        metavar="P",
        help="number of bars in a year (default: 252)",
    )
    add(
        "--plot",
        metavar="FILE",
        help="plot the rolling volatilities and the test statistics (PNG, PDF or SVG)",
    )
    add(
        "--window",
        type=whole_number,
        metavar="N",
        help="number of bars in the plot's rolling window (usually 21)",
    )
    add(
        "--trades",
        type=whole_number,
        metavar="M",
        help="number of trades per bar that the tests assume (default: fitted)",
    )
    add("--ticker", help="the instrument to read, if the file holds several")
    add(
        "--columns",
        metavar="LIST",
        help="map fields to column titles or numbers, as in date=Tag,close=5",
    )
    add("--drop-impossible", action="store_true", help="leave out bad bars instead of stopping")
    add(
        "--duplicates",
        choices=["first", "last"],
        help="which bar to keep if a date is repeated with other prices, as when downloads overlap",
    )

    for command in price, ohlc:
        add = command.add_argument
        add(
            "--output",
            metavar="FILE",
            help="write to this file: CSV, unless its name ends in .xlsx or .parquet",
        )
        add("--sheet", metavar="NAME", help="name or number of the workbook's sheet to read")
        add(
            "--date-order",
            choices=["dmy", "mdy", "ymd"],
            help="order of day, month and year in ambiguous dates such as 01/02/2024",
        )
        add(
            "--decimal",
            choices=[".", ","],
            metavar="MARK",
            help="decimal mark, '.' or ',', if it is ambiguous",
        )
        add("--encoding", help="encoding of a file in a legacy code page, such as cp1251")
    return parser


def script() -> int:
    """Run as a process of its own, whose start and exit the garbage collector would only slow."""
    gc.set_threshold(100_000)
    status = main()
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    options = _parser().parse_args(arguments)
    from supremum.cli import output

    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_if_ours
            return int(importlib.import_module(f"supremum.cli.{options.command}").run(options))
    except KeyboardInterrupt:
        output.say("error", "interrupted")
        return INTERRUPTED
    except BrokenPipeError:  # the reader has seen enough
        output.silence(sys.stdout)
        return PIPE_CLOSED
    except OSError as error:
        cause = f"{error.filename or options.output or 'output'}: {error.strerror or error}"
    except MemoryError:
        cause = "there is not enough memory"
    except ValueError as error:
        cause = str(error)
    output.say("error", cause)
    return UNUSABLE


def _show_if_ours(message: object, category: type, *_: Any, **__: Any) -> None:
    from supremum.cli import output

    if category.__module__.startswith("supremum"):
        output.say("warning", message)
