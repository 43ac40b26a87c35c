"""Writes the files beside it, of made-up samples, with pandas, pyarrow and Polars."""
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

times = pd.date_range("2025-05-20 08:00", periods=400, freq="50ms", unit="ns")
axes = pd.DataFrame({"acc_x": [0.25] * 400, "acc_y": -0.5, "acc_z": 0.75})
axes.set_index(times).to_parquet("pandas-index.parquet")

timed = axes.assign(time=times).astype({"acc_x": "float16", "acc_y": "float32"})
table = pa.Table.from_pandas(timed.set_index(pd.Index([i * i for i in range(400)])))
pq.write_table(table, "pyarrow-v2-gzip.parquet", compression="gzip", coerce_timestamps="ms", data_page_version="2.0",
               row_group_size=250, data_page_size=1, write_batch_size=100, write_page_checksum=True)
pq.write_table(table, "int96-lz4.parquet", compression="lz4", use_deprecated_int96_timestamps=True)

pl.from_pandas(axes.assign(recorded=times.tz_localize("UTC").as_unit("us"))).write_parquet("polars-zstd.parquet")
