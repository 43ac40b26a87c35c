"""Works out a study's measures with NumPy, and prints them as JSON by date.

Arguments: the folder of recordings, activities.jsonl, and minutes.csv.
All days are of UTC, and the cut points are 40, 100 and 400 mg.
"""
import glob
import json
import sys

import numpy as np
import pandas as pd

DAY = 86_400
raw = pd.concat(map(pd.read_csv, sorted(glob.glob(sys.argv[1] + "/*.csv"))))
results = pd.read_json(sys.argv[2], lines=True, convert_dates=False)
minutes = pd.read_csv(sys.argv[3])

norm = np.linalg.norm(raw[["acc_x", "acc_y", "acc_z"]], axis=1)
enmo = pd.Series(1000 * np.maximum(norm - 1, 0))
epochs = enmo.groupby((raw.time // 5 * 5).astype(int).values).mean()
off = minutes.start_us[minutes.not_worn_s > 30] // 60_000_000
epochs = epochs[~np.isin(epochs.index // 60, off)]

# A result's steps were taken since the result before it.
since = results.groupby("session").time_us.shift().fillna(results.time_us)
second = (since // 1_000_000).astype(int)
windows = results.steps.groupby(second // 10).sum()

minutes["clock"] = minutes.start_us // 60_000_000 % 1440
worn = minutes.pivot(index="date", columns="clock", values="worn_s").fillna(0)


def walks(walking):
    lengths, bout = [], []
    for window in list(walking) + [False] * 4:
        if window or bout:
            bout.append(window)
            if not any(bout[-4:]) or np.mean(bout) < 0.8:
                lengths.append(10 * len(np.trim_zeros(bout, "b")))
                bout = []
    return np.array(lengths)


def adjusted(date, column):
    table = minutes.pivot(index="date", columns="clock", values=column)
    usual = table.drop(date).sum() / worn.drop(date).sum()
    return table.loc[date].sum() + (usual * (60 - worn.loc[date])).sum()


days = {}
for date in worn.index:
    number = pd.Timestamp(date).timestamp() // DAY
    own = epochs[epochs.index // DAY == number]
    bands = 5 * np.bincount(np.digitize(own, [40, 100, 400]), minlength=4)
    resting = own.index[own < 40].values
    rests = np.split(resting, np.flatnonzero(np.diff(resting) > 5) + 1)
    steps = windows[windows.index * 10 // DAY == number]
    lengths = walks(steps >= 3)
    peaks = np.sort(minutes.steps[minutes.date == date])
    day = dict(zip(["band_inactive_s", "band_light_s", "band_moderate_s",
                    "band_vigorous_s"], bands))
    day.update(mvpa_s=bands[2:].sum(), longest_rest_s=5 * max(map(len, rests)),
               peak_1min_spm=peaks[-1], peak_30min_spm=peaks[-30:].mean())
    for place, name in enumerate(["under_1", "1_5", "5_10", "from_10"]):
        chosen = lengths[np.digitize(lengths, [60, 300, 600]) == place]
        day[f"walks_{name}min"] = len(chosen)
        day[f"walks_{name}min_s"] = chosen.sum()
    for column in ["steps", "mvpa_s", "band_inactive_s", "walking_s"]:
        day["adjusted_" + column] = adjusted(date, column)
    days[date] = {name: float(value) for name, value in day.items()}
print(json.dumps(days))
