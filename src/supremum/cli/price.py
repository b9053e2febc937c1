"""`supremum price`: prices each row of a file, and refuses only the rows that are bad."""

import re
from argparse import Namespace
from collections import defaultdict
from collections.abc import Callable
from functools import partial

from supremum.cli import OK, SOME_REFUSED, output
from supremum.contracts import Contract
from supremum.models import Model
from supremum.montecarlo.average import DEFAULT_CAP, MOST_SAMPLES, Goal
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.estimate import Estimate, with_error
from supremum.montecarlo.progress import progress
from supremum.pricing.methods import check_name
from supremum.pricing.price import price
from supremum.reference.price import reference_price
from supremum.sheets.sheet import COLUMNS, ContractFile

_ADDED = ["price", "std_error", "method", "error"]
_MOST_LISTED = 10  # lines in one message, and refused rows on standard error

Result = Estimate | str  # or the cause of a refusal


def run(options: Namespace) -> int:
    """Run the command and return its exit status."""
    pricer = _pricer(options)
    output.check_destination("--output", options.output, options.file)
    file = ContractFile.read(options.file, options.decimal, options.encoding)
    for doubt in file.table.doubts:
        output.say("warning", doubt)
    if file.unused_columns:
        output.say("note", f"passed through and not used: {', '.join(file.unused_columns)}")

    results: list[Result] = []
    lines_of = defaultdict(list)
    lines = file.table.lines.tolist()
    for index, line in progress(enumerate(lines), len(lines), "Pricing"):
        doubts: list[str] = []
        with output.collected_warnings() as warned:
            try:
                contract, model, doubts = file.row(index)
                results.append(pricer(contract, model))
            except (ArithmeticError, ValueError) as error:
                results.append(_refusal(line, error))
        for message in doubts + warned:
            lines_of[message].append(str(line))

    if output.wants_csv(options.output):
        output.write_csv(_as_csv(file, results), options.output)
    else:
        output.show(_for_reading(file, results), numeric=["line", "price"])
    for message, where in lines_of.items():
        more = f" and {len(where) - _MOST_LISTED:,} more" * (len(where) > _MOST_LISTED)
        listed = f"line{'s' * (len(where) > 1)} {', '.join(where[:_MOST_LISTED])}{more}"
        output.say("warning", f"{listed}: {message}")
    refusals = [result for result in results if isinstance(result, str)]
    for cause in refusals[: _MOST_LISTED if output.wants_csv(options.output) else None]:
        output.say("refused", cause)
    if refusals:
        output.say("error", f"{len(refusals):,} of {len(results):,} rows were refused")
    return SOME_REFUSED if refusals else OK


def _pricer(options: Namespace) -> Callable[[Contract, Model], Estimate]:
    """Check the options once, before any row."""
    if options.samples is not None and not 2 <= options.samples <= MOST_SAMPLES:
        raise ValueError(f"--samples must be between 2 and the limit of {MOST_SAMPLES:,}")
    Goal.of(options.samples, options.abs_tol, options.rel_tol, DEFAULT_CAP)
    Driver.of(options.seed, options.workers)
    check_name(options.method, options.steps, None)
    if options.reference:
        return lambda contract, model: Estimate(reference_price(contract, model), 0, 0, "reference")
    settings = {
        name: getattr(options, name)
        for name in ("abs_tol", "rel_tol", "method", "steps", "workers")
    }
    return partial(price, n=options.samples, rng=options.seed, **settings)


def _refusal(line: int, error: Exception) -> str:
    cause = str(error) if isinstance(error, ValueError) else "its numbers overflow floating point"
    # The library's errors start with the argument at fault, which is a column's name.
    name = re.split(r"\W", cause)[0]
    if name not in COLUMNS:
        return f"line {line}: {cause}"
    return f"line {line}, column {name}: {cause.removeprefix(name).lstrip(': ')}"


def _as_csv(file: ContractFile, results: list[Result]) -> list[list[str]]:
    header, prefix = file.table.header, "input_"  # the file's own price stays, under another name
    while any(prefix + name in header for name in _ADDED):
        prefix += "input_"
    rows = [[prefix * (name in _ADDED) + name for name in header] + _ADDED]
    for cells, result in zip(file.cells, results, strict=True):
        if isinstance(result, str):
            rows.append([*cells, "", "", "", result])
        else:
            rows.append(
                [*cells, f"{result.value:.12g}", f"{result.std_error:.4g}", result.method, ""]
            )
    return rows


def _for_reading(file: ContractFile, results: list[Result]) -> list[list[str]]:
    """Return few enough columns for a terminal. The causes of refusals follow the table."""
    titles = [title.strip().casefold() for title in file.table.header]
    shown = {"id": titles.index("id")} if "id" in titles else {"family": file.places["family"]}
    shown |= {"kind": file.places["kind"]} if "kind" in file.places else {}
    rows = [["line", *shown, "price", "method"]]
    for line, cells, result in zip(file.table.lines, file.cells, results, strict=True):
        found = ["", "refused"]
        if isinstance(result, Estimate):
            found = [with_error(result.value, result.std_error), result.method]
        rows.append([str(line), *(cells[k].strip() for k in shown.values()), *found])
    return rows
