"""Parquet files, through pyarrow."""

import io
import json
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from supremum.files.table import MOST_CELLS, FileError, IsKnown, Limits, Rows, Table
from supremum.files.values import Formatted, optional, text_of

_BATCH = 2**14


def read_parquet(
    data: bytes, is_known: IsKnown, limits: Limits, typed: bool, folders: Sequence[str] = ()
) -> Table:
    """Read all the columns, and a named index. The limits are checked before unpacking."""
    file = optional("pyarrow.parquet", "Parquet files").ParquetFile(io.BytesIO(data))
    about = file.metadata
    limits.check_shape(about.num_rows, about.num_columns)
    groups = map(about.row_group, range(about.num_row_groups))
    chunks = [group.column(k) for group in groups for k in range(about.num_columns)]
    limits.check_size(sum(c.total_uncompressed_size for c in chunks), "unpacks to something")
    if sum(chunk.num_values for chunk in chunks) > min(MOST_CELLS, limits.bytes):
        raise FileError("the file unpacks to more values than the limit")
    # One long text in a dictionary may stand in every row, so few rows are unpacked at a time.
    texts = [c.total_uncompressed_size for c in chunks if "BYTE_ARRAY" in c.physical_type]
    batch_size = max(1, min(_BATCH, limits.bytes // max([1, *texts])))
    schema, values = file.schema_arrow, {}
    readers = [_reader(field, is_known, typed) for field in schema]
    ranges = _range_indexes(schema, about.num_rows, is_known)

    def rows() -> Rows:
        line, size = 1, 0
        for batch in file.iter_batches(batch_size, use_threads=False):
            columns = [read(column) for read, column in zip(readers, batch.columns, strict=True)]
            columns += [list(index[line - 1 :][: len(batch)]) for index in ranges.values()]
            for row in zip(*columns, strict=True):
                line, cells = line + 1, list(map(text_of, row))
                limits.check_size(size := size + sum(map(len, cells)), "unpacks to something")
                if typed:
                    values[line] = list(row)
                yield line, cells

    header = [*schema.names, *ranges]
    doubts = list(_partitions(folders, header, is_known)) if typed else []
    return Table.of(header, rows(), limits, typed=values, doubts=doubts)


def _range_indexes(schema: Any, rows: int, is_known: IsKnown) -> dict[str, range]:
    """Return the named indexes of evenly spaced integers, which pandas keeps only as metadata."""
    found = {}
    for index in (schema.pandas_metadata or {}).get("index_columns", []):
        if isinstance(index, dict) and index.get("name") not in (None, *schema.names):
            name, steps = str(index["name"]), range(index["start"], index["stop"], index["step"])
            if len(steps) == rows:
                found[name] = steps
            elif is_known(name):  # another program took some of the rows, and kept the metadata
                raise FileError(
                    f"the index {name[:40]!r} has {len(steps):,} values for {rows:,} rows; "
                    "save it as a column"
                )
    return found


def _partitions(folders: Sequence[str], header: list[str], is_known: IsKnown) -> Iterator[str]:
    """Warn of a term that a partitioned data set keeps in a folder's name, as in monitoring=12."""
    for folder in folders:
        name, equals, _ = folder.partition("=")
        if equals and is_known(name) and name not in header:
            yield f"{name} is only in the name of the folder {folder!r}, and is not read"


def _reader(field: Any, is_known: IsKnown, typed: bool) -> Callable[[Any], list[Any]]:
    """Return a function that gives the values that a column stands for."""
    name, details = _extension(field)
    if name == "pandas.period":
        return lambda column: _periods(column, json.loads(details)["freq"], typed)
    if name and not name.startswith("arrow.") and is_known(field.name):
        raise FileError(
            f"the column {field.name[:40]!r} has the type {name[:40]!r}, which cannot be read"
        )
    if re.search(r"\b(half)?float\b", str(field.type)):
        return lambda column: [_as_typed(value, field.type) for value in column.to_pylist()]
    return lambda column: column.to_pylist()


def _extension(field: Any) -> tuple[str, bytes]:
    """Return the name and the details of an extension type, whether or not pyarrow knows it."""
    if hasattr(field.type, "__arrow_ext_serialize__"):
        return field.type.extension_name, field.type.__arrow_ext_serialize__()
    notes = field.metadata or {}
    name = notes.get(b"ARROW:extension:name", b"").decode()
    return name, notes.get(b"ARROW:extension:metadata", b"")


def _periods(column: Any, frequency: str, typed: bool) -> list[Any]:
    """Return the periods that the integers count. A price bar is dated by its period's start."""
    import pandas as pd

    counts = getattr(column, "storage", column).to_pylist()
    periods = [None if k is None else pd.Period(ordinal=k, freq=frequency) for k in counts]
    return periods if typed else [period and period.start_time for period in periods]


def _as_typed(value: Any, kind: Any) -> Any:
    """Return a value whose short floats are the decimals they stand for: 0.05, not 0.0500000007."""
    if value is None:
        return None
    if isinstance(value, list):
        entry = kind.field(0).type if kind.num_fields else None
        return value if entry is None else [_as_typed(item, entry) for item in value]
    if isinstance(value, dict):
        return {name: _as_typed(item, kind.field(name).type) for name, item in value.items()}
    if isinstance(value, tuple):  # an entry of a map
        return tuple(_as_typed(item, kind.field(k).type) for k, item in enumerate(value))
    short = {"float": np.float32, "halffloat": np.float16}.get(str(kind))
    return float(str(short(value))) if short else value


def parquet_bytes(rows: Sequence[Sequence[Any]]) -> bytes:
    """Return a Parquet file of the rows, header first. A column of mixed types becomes text."""
    arrow = optional("pyarrow", "Parquet files")
    seen: Counter[str] = Counter()
    columns = {}
    for title, *cells in zip(*rows, strict=True):
        seen[title] += 1
        plain = (cell.plain if isinstance(cell, Formatted) else cell for cell in cells)
        values = [None if isinstance(cell, str) and not cell else cell for cell in plain]
        try:
            column = arrow.array(values)
        except (arrow.ArrowException, OverflowError, TypeError):
            column = arrow.array([text_of(value) or None for value in values], arrow.string())
        columns[title + f" ({seen[title]})" * (seen[title] > 1)] = column  # readers need them apart
    out = io.BytesIO()
    optional("pyarrow.parquet", "Parquet files").write_table(arrow.table(columns), out)
    return out.getvalue()
