"""Parquet files, through pyarrow."""

import io
from collections import Counter
from collections.abc import Sequence
from typing import Any

from supremum.files.table import MOST_CELLS, FileError, Limits, Rows, Table
from supremum.files.values import optional, text_of

_BATCH = 2**14


def read_parquet(data: bytes, limits: Limits, typed: bool) -> Table:
    """Read all the columns. The limits are checked before anything is unpacked."""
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
    values: dict[int, list[Any]] = {}

    def rows() -> Rows:
        line, size = 1, 0
        for batch in file.iter_batches(batch_size, use_threads=False):
            for row in zip(*(column.to_pylist() for column in batch.columns), strict=True):
                line, cells = line + 1, list(map(text_of, row))
                limits.check_size(size := size + sum(map(len, cells)), "unpacks to something")
                if typed:
                    values[line] = list(row)
                yield line, cells

    return Table.of(file.schema_arrow.names, rows(), limits, typed=values)


def parquet_bytes(rows: Sequence[Sequence[Any]]) -> bytes:
    """Return a Parquet file of the rows, header first. A column of mixed types becomes text."""
    arrow = optional("pyarrow", "Parquet files")
    seen: Counter[str] = Counter()
    columns = {}
    for title, *cells in zip(*rows, strict=True):
        seen[title] += 1
        values = [None if isinstance(cell, str) and not cell else cell for cell in cells]
        try:
            column = arrow.array(values)
        except (arrow.ArrowException, OverflowError):
            column = arrow.array([text_of(value) or None for value in values], arrow.string())
        columns[title + f" ({seen[title]})" * (seen[title] > 1)] = column  # readers need them apart
    out = io.BytesIO()
    optional("pyarrow.parquet", "Parquet files").write_table(arrow.table(columns), out)
    return out.getvalue()
