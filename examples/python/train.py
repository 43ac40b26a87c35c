#!/usr/bin/env python3
"""Trains a small network on one fold of `kinestream windows`, and imports it."""

import argparse
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import torch
from torch import nn


def network(channels: int, labels: int) -> nn.Module:
    """Three convolutions over 128 samples. The first layer scales, so no caller has to."""
    layers: list[nn.Module] = [nn.BatchNorm1d(channels)]
    for inputs, outputs in (channels, 32), (32, 64), (64, 64):
        layers += [nn.Conv1d(inputs, outputs, 5, stride=2, padding=2), nn.BatchNorm1d(outputs), nn.ReLU()]
    # A window has its newest sample's label, so the last layer must know what came when.
    return nn.Sequential(*layers, nn.Flatten(), nn.Dropout(0.3), nn.Linear(64 * 16, labels))


def train(net: nn.Module, x: torch.Tensor, y: torch.Tensor, epochs: int) -> None:
    batches = -(-len(x) // 128)
    optimizer = torch.optim.AdamW(net.parameters(), lr=0.004, weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.CosineAnnealingLR(optimizer, epochs * batches)
    for epoch in range(epochs):
        total = 0.0
        for rows in torch.randperm(len(x)).chunk(batches):
            # No two people wear a sensor alike.
            shape = (len(rows), x.shape[1], 1)
            varied = x[rows] * (1 + 0.15 * torch.randn(shape)) + 0.03 * torch.randn(shape)
            loss = nn.functional.cross_entropy(net(varied), y[rows])
            optimizer.zero_grad()
            loss.backward()
            optimizer.step()
            schedule.step()
            total += loss.item()
        print(f"Epoch {epoch + 1} of {epochs}: loss {total / batches:.3f}", flush=True)
    net.eval()


def export(net: nn.Module, window: torch.Tensor, file: Path) -> None:
    torch.onnx.export(net, window, str(file), input_names=["x"], output_names=["scores"],
                      dynamic_axes={"x": {0: "batch"}, "scores": {0: "batch"}})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", help="the recordings that the windows came from")
    parser.add_argument("fold", type=Path, help="such as windows/fold-1; the network and its answers go there too")
    parser.add_argument("--out", required=True, help="the model file to write")
    parser.add_argument("--epochs", type=int, default=6)
    parser.add_argument("--kinestream", default="./kinestream", help="the command")
    args = parser.parse_args()
    torch.manual_seed(1)
    torch.set_num_threads(1)

    seen, test = np.load(args.fold / "train.npz"), np.load(args.fold / "test.npz")
    x, labels, channels = torch.from_numpy(seen["x"]), seen["labels"], seen["channels"]
    net = network(len(channels), len(labels))
    train(net, x, torch.from_numpy(seen["y"]), args.epochs)
    export(net, x[:1], args.fold / "net.onnx")

    # PyTorch's own answers, for `kinestream evaluate --results`.
    with torch.no_grad():
        confidence, best = torch.cat([net(some) for some in torch.from_numpy(test["x"]).split(1024)]).softmax(1).max(1)
    answers = pd.DataFrame({key: test[key] for key in ("subject", "session", "time_us")})
    answers["activity"], answers["confidence"] = labels[best.numpy()], confidence.numpy()
    answers.to_json(args.fold / "activities.jsonl", orient="records", lines=True)

    # The decoder learns only from the network's own subjects, so that the others stay new.
    subjects = ",".join(np.unique(seen["subject"]))
    subprocess.run([args.kinestream, "import", args.fold / "net.onnx", args.data, "--out", args.out,
                    "--labels", ",".join(labels), "--channels", ",".join(channels),
                    "--rate", str(seen["rate_hz"]), "--hop", str(seen["hop"]),
                    *(f"--units={name}={unit}" for name, unit in zip(channels, seen["units"]) if unit),
                    "--subjects", subjects, "--trained-on", subjects], check=True)


if __name__ == "__main__":
    main()
