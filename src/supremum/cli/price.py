"""`supremum price`: a file of contracts in, and the same rows with their prices out."""

import math
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from supremum.cli import OK, SOME_REFUSED, output, pairs
from supremum.files.formats import check_writable
from supremum.files.table import Table
from supremum.files.values import Formatted, text_of
from supremum.montecarlo.average import MOST_SAMPLES
from supremum.montecarlo.estimate import with_error
from supremum.sheets.added import EXPLANATION, WORDS, added_columns, kept_titles
from supremum.sheets.catalogue import COLUMNS
from supremum.sheets.explanation import explanations, summary
from supremum.sheets.pricing import MOST_LISTED, Priced, price_rows, pricer
from supremum.sheets.sheet import Sheet, read_contracts
from supremum.terms import Unit


def run(options: Namespace) -> int:
    """Run the command and return its exit status."""
    if options.samples is not None and not 2 <= options.samples <= MOST_SAMPLES:
        raise ValueError(f"--samples must be between 2 and the limit of {MOST_SAMPLES:,}")
    names = "abs_tol", "rel_tol", "method", "steps", "workers"
    settings = {name: getattr(options, name) for name in names}
    chosen = pricer(
        options.reference, options.greeks, n=options.samples, rng=options.seed, **settings
    )
    output.check_destinations(options.file, options.output)
    sheet = _sheet(options)
    check_writable(options.output, sheet.cells)
    for kind, messages in ("warning", [*sheet.table.doubts, *sheet.doubts]), ("note", sheet.notes):
        for message in messages:
            output.say(kind, message)

    priced = price_rows(sheet, chosen, "line", list(map(str, sheet.table.lines)), options.reference)
    if for_reading := output.is_for_reading(options.output):
        output.show(_for_reading(sheet, priced), numeric=["line", "price"])
        if options.explain:
            lines = zip(sheet.table.lines, explanations(sheet), strict=True)
            output.show([["line", EXPLANATION], *([str(k), x] for k, x in lines if x)], ["line"])
    else:
        output.write(options.output, *_for_files(sheet, priced, options))
    for warning in priced.warnings:
        output.say("warning", warning)
    for cause in priced.refusals[: None if for_reading else MOST_LISTED]:
        output.say("refused", cause)
    if refused := len(priced.refusals):
        output.say("error", f"{refused:,} of {len(priced.results):,} rows were refused")
    return SOME_REFUSED if refused else OK


def _sheet(options: Namespace) -> Sheet:
    columns = pairs(options.columns, "spot=Niveau,strike=Basis")
    titles = [*columns.values(), *(t for text in options.pass_through for t in text.split(","))]
    table = read_contracts(options.file, titles, encoding=options.encoding, sheet=options.sheet)
    passed = [title for text in options.pass_through for title in _titles(text, table)]
    sheet = Sheet(
        table,
        columns,
        passed,
        options.valuation_date,
        options.date_order,
        options.decimal,
        options.strict,
    )
    if not len(table):
        raise ValueError("the file has a header but no contracts")
    return sheet


def _titles(text: str, table: Table) -> list[str]:
    return [text] if text in map(str.strip, table.header) else text.split(",")


def _for_files(sheet: Sheet, priced: Priced, options: Namespace) -> tuple[list[Any], Iterator[Any]]:
    """Return the rows as text, and as values."""
    explained = explanations(sheet) if options.explain else None
    titles, added = added_columns(priced.results, priced.doubts, options.greeks, explained)
    header = kept_titles(sheet.table.header, titles) + titles
    texts = [
        [*cells, *map(_text, more, more.values())]
        for cells, more in zip(sheet.given.rows(), added, strict=True)
    ]
    return [header, *texts], _values(sheet, header, added)


def _text(title: str, value: Any) -> str:
    if value is None or title in WORDS:
        return value or ""
    return f"{value:.4g}" if title.endswith("std_error") else f"{value:.12g}"


def _values(sheet: Sheet, header: list[str], added: list[dict[str, Any]]) -> Iterator[list[Any]]:
    """Yield the rows with the input's own types. From text, only a term's plain number is one."""
    words = Unit.WORD, Unit.FLAG, Unit.DAY
    numeric = {k for name, k in sheet.places.items() if COLUMNS[name].unit not in words}
    has_points = sheet.numbers.mark == "."
    yield header
    for line, cells, more in zip(sheet.table.lines, sheet.cells, added, strict=True):
        if (typed := sheet.table.typed.get(line)) is not None:
            row = (typed + [None] * len(cells))[: len(cells)]
            for k, form in enumerate(sheet.table.formats.get(line, [])[: len(cells)]):
                # Where there are no formats, a term needs its text to keep its unit.
                has_unit = k in numeric and cells[k] != text_of(row[k])
                plain = cells[k] if has_unit else row[k]
                row[k] = Formatted(row[k], form, plain, sheet.table.epoch_shift)
        else:
            row = [
                _number(cell) if k in numeric and has_points else cell
                for k, cell in enumerate(cells)
            ]
        yield [*row, *more.values()]


def _number(cell: str) -> float | str:
    """Return a number, if it would be written back as it stands."""
    try:
        value = float(cell)
    except ValueError:
        return cell
    return value if math.isfinite(value) and text_of(value) == cell else cell


def _for_reading(sheet: Sheet, priced: Priced) -> list[list[str]]:
    """Return few enough columns for a terminal. The causes of refusals and warnings follow it."""
    titles = [title.strip().casefold() for title in sheet.table.header]
    ids = [titles.index("id")] if "id" in titles else []
    rows = [["line", *["id"] * len(ids), "contract", "price", "method"]]
    for index, (result, doubt) in enumerate(zip(priced.results, priced.doubts, strict=True)):
        labels = (sheet.cells[index][k].strip()[:80] for k in ids)
        names = [str(sheet.table.lines[index]), *labels, summary(sheet, index)]
        if isinstance(result, str):
            rows.append([*names, "", "refused"])
            continue
        price = result.price
        method = price.method + " (warning: see below)" * bool(doubt)
        rows.append([*names, with_error(price.value, price.std_error), method])
        for name, greek in result.found.items():  # too many for a terminal's width, so a line each
            rows.append(
                [""] * (len(names) - 1) + [name, with_error(greek.value, greek.std_error), ""]
            )
    return rows
