"""Writes a data frame as the table file in whose place it stands."""

import gzip
from collections.abc import Mapping
from typing import Any

import pandas as pd

Frames = Mapping[str, Any]

# A larger table is compressed, because a data file may have only 64 MiB.
_MOST_PLAIN_BYTES = 1 << 24


def is_frame(value: Any) -> bool:
    """A pandas frame, or a table that turns into one, as those of Polars and PyArrow do."""
    return isinstance(value, pd.DataFrame) or (hasattr(value, "to_pandas") and hasattr(value, "columns"))


def table_file(value: Any) -> bytes:
    """The index is a column too, unless it only numbers the rows. Columns that are only numbered get no header."""
    if isinstance(value, pd.Series):
        frame = value.to_frame("value" if value.name is None else value.name)
    elif is_frame(value):
        frame = value if isinstance(value, pd.DataFrame) else value.to_pandas()
    else:
        raise TypeError(f"a file's place can be taken by a data frame or a series, but not by a {type(value).__name__}")
    if isinstance(frame.columns, pd.MultiIndex):
        raise ValueError("this frame has several levels of columns; stack() it, which gives a row for each value")
    frame = frame.astype({name: "Int8" for name, kind in frame.dtypes.items() if pd.api.types.is_bool_dtype(kind)})
    if isinstance(frame.index, pd.DatetimeIndex) and frame.index.name is None:
        frame = frame.rename_axis("date")
    repeats_a_column = frame.index.name is not None and frame.index.name in frame.columns
    has_index = not (_only_numbers(frame.index) or repeats_a_column)
    has_header = has_index or not (isinstance(frame.columns, pd.RangeIndex) and _only_numbers(frame.columns))
    text = frame.to_csv(index=has_index, header=has_header, lineterminator="\n").encode()
    return gzip.compress(text, compresslevel=1, mtime=0) if len(text) > _MOST_PLAIN_BYTES else text


def _only_numbers(labels: "pd.Index[Any]") -> bool:
    return labels.name is None and pd.api.types.is_integer_dtype(labels.dtype)
