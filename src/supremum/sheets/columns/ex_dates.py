"""A dividend whose amount and ex-date are in two columns."""

import re

import numpy as np

from supremum.files.numbers import Numbers, is_money
from supremum.sheets.columns.header import LARGEST_YIELD, Header, says_something
from supremum.sheets.columns.titles import second_choice_of
from supremum.sheets.units import without_unit
from supremum.sheets.vocabulary import DIVIDEND_AMOUNTS, key

# Beside an ex-date, a larger dividend is cash, and one under this share of the spot is a yield.
_USUAL_YIELD, _LEAST_CASH = 0.1, 5e-4


def take_ex_dates(header: Header) -> None:
    """Take a column of ex-dates, if it is beside one of cash."""
    titled = (k for k in header.left_over if second_choice_of(header.titles[k]) == "ex_date")
    place = header.places.get("ex_date", next(filter(header.cells, titled), None))
    if place is None or "ex_date" not in header.wanted:
        return
    if "cash_dividends" not in header.places and (cash := _cash_beside(header, place)) is not None:
        header.places = {name: k for name, k in header.places.items() if k != cash}
        header.places["cash_dividends"] = cash
        header.by_synonym.add("cash_dividends")
    if "cash_dividends" in header.places:
        if not all(":" in cell for cell in header.cells(header.places["cash_dividends"])):
            header.by_synonym |= {"ex_date"} - header.declared
            header.places["ex_date"] = place
    elif "ex_date" in header.declared:
        raise ValueError("ex_date needs the amounts too; give --columns cash_dividends=NAME")


def _cash_beside(header: Header, ex_date: int) -> int | None:
    """Return the place of the dividends' amounts. Those called "Dividend" may be yields."""
    place = header.places.get("dividend")
    cells = [] if place is None else header.cells(place)
    if place is None or not any(says_something("dividend", cell) for cell in cells):
        named = (
            k for k in header.left_over if key(without_unit(header.titles[k])) in DIVIDEND_AMOUNTS
        )
        return next((k for k in named if not any("%" in x for x in header.cells(k))), None)
    title, date = header.titles[place], header.titles[ex_date][:40]
    is_yield = key(without_unit(title)) != "dividend" or "dividend" in header.declared
    if is_yield or any(re.search("[%:]|bp", text) for text in [title, *cells]):
        return None
    amounts = np.nan_to_num(Numbers("").read_all(header.table.column(place)))
    is_large = amounts[amounts > 0].min(initial=np.inf) > _USUAL_YIELD
    if any(map(is_money, [title, *cells])) or is_large or amounts.max() > LARGEST_YIELD:
        header.doubts.append(
            f"the column {title!r} is read as cash that goes ex on {date!r}; if it is a yield, "
            f"give --pass-through '{date}'"
        )
        return place
    spots = Numbers("").read_all(header.table.column(header.places.get("spot", place)))
    if title != "dividend" and (amounts > _LEAST_CASH * spots).any():
        raise ValueError(
            f"the column {title!r} may be a yield, or cash that goes ex on {date!r}. If it is "
            f"cash, give --columns 'cash_dividends={title}'. Otherwise, --pass-through '{date}'"
        )
    header.set_aside[ex_date] = (
        f"{title!r} is read as a yield; if it is cash, give --columns 'cash_dividends={title}'"
    )
    return None
