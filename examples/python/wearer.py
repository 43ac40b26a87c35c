#!/usr/bin/env python3
"""Sends a recording to the gateway, and reads the wearer's days into pandas.

The recording is CSV with a column `time`, in seconds since 1970, and channels such as `acc_x`.
The token is in KINESTREAM_TOKEN.
"""

import argparse
import json
import os
import sys
import time
from typing import Any, Iterator
from urllib.error import HTTPError
from urllib.parse import quote, urljoin
from urllib.request import Request, urlopen

import pandas as pd


def call(url: str, body: str | None = None) -> Any:
    """Tries again when the gateway asks for that. A packet that comes twice changes no result."""
    headers = {"Authorization": "Bearer " + os.environ["KINESTREAM_TOKEN"], "Content-Type": "application/json"}
    while True:
        try:
            with urlopen(Request(url, body.encode() if body else None, headers), timeout=60) as answer:
                return json.load(answer)
        except HTTPError as error:
            if error.code == 404 and body is None:
                return {"items": []}  # Nothing is stored of the wearer yet.
            if error.code not in (408, 429, 503):
                sys.exit(f"The gateway answered {error.code}: {error.read().decode()}")
            time.sleep(float(error.headers.get("Retry-After", 1)))


def packets(table: pd.DataFrame, subject: str, channels: list[str]) -> Iterator[str]:
    """A packet's samples are evenly spaced, so one ends at each gap, and after 500 samples."""
    step = table["time"].diff()
    stretch = (step > 1.5 * step.median()).cumsum()
    rate = 1 / step[step <= 1.5 * step.median()].mean()
    for _, rows in table.groupby([stretch, table.groupby(stretch).cumcount() // 500]):
        yield json.dumps({"subject": subject, "time_us": round(rows["time"].iloc[0] * 1e6), "rate_hz": rate,
                          "channels": channels, "samples": rows[channels].values.tolist()})


def days(gateway: str, subject: str) -> pd.DataFrame:
    items: list[Any] = []
    page = {"next": f"/v1/subjects/{quote(subject, safe='')}/summaries?period=day"}
    while page.get("next"):
        page = call(urljoin(gateway, page["next"]))
        items += page["items"]
    return pd.json_normalize(items)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gateway", help="its address, as `kinestream serve` prints it")
    parser.add_argument("subject")
    parser.add_argument("csv")
    args = parser.parse_args()

    table = pd.read_csv(args.csv)
    channels = [name for name in table.select_dtypes("number") if name not in ("time", "subject", "session", "label")]
    for packet in packets(table, args.subject, channels):
        call(urljoin(args.gateway, "/v1/packets"), packet)

    print("Sent. A day is added up once its data has paused for half a minute.", flush=True)
    for _ in range(120):
        frame = days(args.gateway, args.subject)
        if not frame.empty and frame["end_us"].max() >= table["time"].max() * 1e6:
            print(frame.set_index("local_start").filter(regex=r"^(steps|activity_s\..*)$").to_string())
            return
        time.sleep(1)
    sys.exit("No summary came. Look at `kinestream tail rejected --all`.")


if __name__ == "__main__":
    main()
