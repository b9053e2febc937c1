"""A table's decimal mark, where its cells may be text or typed numbers."""

from collections.abc import Sequence
from dataclasses import replace

from supremum.files.numbers import Numbers
from supremum.files.table import Table


def numbers_of(table: Table, places: Sequence[int], given: str | None) -> tuple[Numbers, Table]:
    """Return the way that these columns write numbers, and the table with all of them so written.

    In a workbook, Parquet or a frame, only the cells that are text have a say. A number that was
    typed as one is then given the same mark, so that 1.085 can never be read as 1,085.
    """
    if table.separator:
        return Numbers.of(map(table.column, places), table.separator, given), table
    if given is None and not any("," in table.packed[k] for k in places):
        return Numbers("."), table
    is_text = {k: [_is_text(table, line, k) for line in table.lines] for k in places}
    texts = (
        [x for x, is_so in zip(table.column(k), is_text[k], strict=True) if is_so] for k in places
    )
    numbers = Numbers.of(texts, "\t", given)
    if numbers.mark != ",":  # where the text does not settle it, a point is the rule
        return Numbers("."), table
    packed = list(table.packed)
    for k in places:
        cells = zip(table.column(k), is_text[k], strict=True)
        packed[k] = "\0".join(x if is_so else x.replace(".", ",") for x, is_so in cells)
    return numbers, replace(table, packed=packed)


def _is_text(table: Table, line: int, place: int) -> bool:
    row = table.typed.get(line, ())
    return place >= len(row) or isinstance(row[place], str)
