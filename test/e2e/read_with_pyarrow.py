"""Prints, as JSON, the values that pyarrow reads from a Parquet file, and where its statistics disagree with them."""

import json
import math
import operator
import sys

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.dataset as ds
import pyarrow.parquet as pq

MOST_BOUND_BYTES = 64


def plain(column):
    """Times become counts, and categories their text."""
    if pa.types.is_temporal(column.type):
        return column.cast(pa.int64())
    return column.cast(pa.string()) if pa.types.is_dictionary(column.type) else column


def as_text(value):
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, float):
        return json.dumps(value)
    return format(value, "f").replace(".", "") if hasattr(value, "as_tuple") else str(value)


def statistics_hold(statistics, column):
    values = plain(column).drop_null().to_pylist()
    if statistics.null_count != column.null_count:
        return False
    if not values or any(isinstance(value, float) and math.isnan(value) for value in values):
        return not statistics.has_min_max
    is_time = pa.types.is_temporal(column.type)
    low, high = (statistics.min_raw, statistics.max_raw) if is_time else (statistics.min, statistics.max)
    least, greatest = min(values), max(values)
    if isinstance(least, str):
        is_cut = [len(text.encode()) > MOST_BOUND_BYTES for text in (least, greatest)]
        is_short = all(len(bound.encode()) <= MOST_BOUND_BYTES for bound in (low, high))
        low_holds = least.startswith(low) if is_cut[0] else low == least
        return is_short and low_holds and (high > greatest if is_cut[1] else high == greatest)
    if isinstance(least, float) and (repr(low) == "0.0" or repr(high) == "-0.0"):
        return False
    return (low, high) == (least, greatest)


def filters_of(name, column):
    """Comparisons with the extremes, which are the first to be lost to a wrong bound."""
    # pyarrow 24 skips a dictionary column that is all null, in its own files too.
    if not (pa.types.is_dictionary(column.type) and column.null_count == len(column)):
        yield ds.field(name).is_null()
    if pa.types.is_floating(column.type):
        yield ds.field(name).is_nan()
    values = plain(column)
    for extreme in pc.min_max(values).values():
        if extreme.is_valid:
            literal = extreme.cast(column.type) if pa.types.is_temporal(column.type) else extreme
            for compare in (operator.eq, operator.ne, operator.lt, operator.gt):
                yield compare(ds.field(name), literal)


def main(path):
    file, dataset = pq.ParquetFile(path), ds.dataset(path)
    table = file.read()
    table.validate(full=True)
    faults, filters = [], 0
    for group in range(file.num_row_groups):
        rows = file.read_row_group(group)
        for index, name in enumerate(rows.column_names):
            if not statistics_hold(file.metadata.row_group(group).column(index).statistics, rows[name]):
                faults.append(f"the statistics of {name} in row group {group}")
    for name in table.column_names:
        for condition in filters_of(name, table[name]):
            filters += 1
            if dataset.count_rows(filter=condition) != table.select([name]).filter(condition).num_rows:
                faults.append(str(condition))
    columns = {name: [as_text(value) for value in plain(table[name]).to_pylist()] for name in table.column_names}
    json.dump({"columns": columns, "faults": faults, "filters": filters}, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1])
