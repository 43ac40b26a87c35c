#!/usr/bin/env python3
"""Writes the graphs beside it, PyTorch's scores for them, and the graph that `bench models` times.

Made with Debian's python3-torch 1.13 and python3-onnx 1.12. No weight is trained. Every graph here
takes 3 channels of 16 samples, and gives 3 scores.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import torch
from onnx import TensorProto, helper, numpy_helper
from torch import nn

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[4]


class Recurrent(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.lstm, self.last = nn.LSTM(3, 4, batch_first=True, bidirectional=True), nn.Linear(8, 3)

    def forward(self, x: torch.Tensor) -> Any:
        return self.last(self.lstm(x.transpose(1, 2))[0][:, -1]).squeeze()


class Attending(nn.Module):
    """Takes time first, and gives probabilities."""

    def __init__(self) -> None:
        super().__init__()
        self.first, self.last = nn.Linear(3, 8), nn.Linear(8, 3)
        self.encoder = nn.TransformerEncoderLayer(8, 2, 8, batch_first=True)

    def forward(self, x: torch.Tensor) -> Any:
        return self.last(self.encoder(self.first(x)).mean(1)).softmax(1)


def from_pytorch() -> None:
    torch.manual_seed(1)
    windows = torch.randn(5, 3, 16)
    convolving = nn.Sequential(nn.Conv1d(3, 4, 3), nn.ReLU(), nn.MaxPool1d(2), nn.Flatten(), nn.Linear(28, 3))
    scores = {"windows": windows.tolist()}
    for name, net in ("convolving", convolving), ("recurrent", Recurrent()), ("attending", Attending()):
        x = windows.transpose(1, 2) if name == "attending" else windows
        # The recurrent one has PyTorch's default, a fixed batch of 1.
        torch.onnx.export(net.eval(), x[:1], str(HERE / f"{name}.onnx"), input_names=["x"],
                          dynamic_axes=None if name == "recurrent" else {"x": {0: "batch"}})
        scores[name] = net(x).tolist()
    (HERE / "pytorch.json").write_text(json.dumps(scores) + "\n")


def constant(name: str, value: Any, kind: Any = np.float32) -> Any:
    return numpy_helper.from_array(np.array(value, kind), name)


def node(text: str, **attributes: Any) -> Any:
    """Reads 'Add a b > c'."""
    left, outputs = text.split(">")
    operator, *inputs = left.split()
    return helper.make_node(operator, inputs, outputs.split(), **attributes)


def body(nodes: list[Any], constants: list[Any], inputs: list[Any] = [], outputs: str = "z") -> Any:
    return helper.make_graph(nodes, "body", inputs, [onnx.ValueInfoProto(name=name) for name in outputs.split()],
                             constants)


def save(name: str, nodes: list[Any], constants: list[Any] = [], shape: Any = ("batch", 3, 16),
         kind: int = TensorProto.FLOAT, sparse: list[Any] = [], functions: list[Any] = []) -> None:
    """The nodes may use m, each channel's mean, and must make y."""
    graph = helper.make_graph([node("ReduceMean x > m", axes=[2], keepdims=0), *nodes], name,
                              [helper.make_tensor_value_info("x", kind, shape)],
                              [helper.make_tensor_value_info("y", kind, None)], constants, sparse_initializer=sparse)
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 14)], functions=functions)
    (HERE / f"{name}.onnx").write_bytes(model.SerializeToString())


def usable() -> None:
    """In these, the channel with the largest mean wins."""
    times = [node("Mul m ten > y")], [constant("ten", 10)]
    save("means", *times)
    save("batch-of-4", *times, shape=(4, 3, 16))
    save("any-length", *times, shape=("batch", 3, "time"))
    save("traced-with-1", [node("Reshape m one > r"), node("Mul r ten > y")],
         [constant("one", [1, 3], np.int64), constant("ten", 10)])
    save("sigmoid", [node("Sigmoid m > y")])
    # It tells g from other units: scores are nearness to 0, 1 and 9.8 of the first channel's mean.
    save("levels", [node("Gather m first > a", axis=1), node("Sub a levels > d"), node("Abs d > e"), node("Neg e > y")],
         [constant("first", [0], np.int64), constant("levels", [0, 1, 9.8])])
    # These go wrong where a mean is above 5: by an index out of range, or by NaN in every row.
    above = [node("Greater m five > g"), node("Cast g > f", to=TensorProto.FLOAT)]
    numbers = [constant("five", 5), constant("ten", 10), constant("zero", [0]), constant("nought", 0)]
    save("failing", [*above, node("Cast g > i", to=TensorProto.INT64), node("Gather zero i > z"),
                     node("Add m z > s"), node("Mul s ten > y")], numbers)
    save("spoiling", [*above, node("Neg f > n"), node("Sqrt n > r"), node("ReduceSum r > z"),
                      node("Add m z > s"), node("Mul s ten > y")], numbers)
    save("infinite", [*above, node("Div ten nought > i"), node("Mul m ten > s"), node("Where g i s > y")], numbers)


def refused() -> None:
    outside = TensorProto(name="w", data_type=TensorProto.FLOAT, dims=[3], data_location=TensorProto.EXTERNAL)
    outside.external_data.add(key="location", value="weights.bin")
    add, yes = node("Add m w > y"), constant("yes", True, bool)
    save("outside", [add], [outside])
    save("outside-attribute", [node("Constant > w", value=outside), add])
    sparse = helper.make_sparse_tensor(outside, constant("at", [0, 1, 2], np.int64), [3])
    save("outside-sparse", [add], sparse=[sparse])
    plain = body([node("Identity m > z")], [])
    save("outside-branch", [node("If yes > y", then_branch=plain, else_branch=body([node("Add m w > z")], [outside]))],
         [yes])
    opsets = [helper.make_opsetid("", 14)]
    save("outside-function", [node("Own m > y", domain="own")], functions=[
        helper.make_function("own", "Own", ["m"], ["y"], [node("Constant > w", value=outside), add], opsets)])
    save("function", [node("Own m > y")], functions=[
        helper.make_function("", "Own", ["m"], ["y"], [node("Own m > y")], opsets)])
    save("custom", [node("Gelu m > y", domain="com.microsoft")])
    save("custom-branch", [node("If yes > y", then_branch=plain,
                                else_branch=body([node("Gelu m > z", domain="com.microsoft")], []))], [yes])
    save("unheard-of", [node("Unheard m > y")])
    carried = [helper.make_tensor_value_info(name, kind, None)
               for name, kind in (("i", TensorProto.INT64), ("on", TensorProto.BOOL), ("v", TensorProto.FLOAT))]
    save("endless", [helper.make_node("Loop", ["", "yes", "m"], ["y"], body=body(
        [node("Identity on > go"), node("Identity v > z")], [], carried, "go z"))], [yes])
    fill = [node("ConstantOfShape size > c"), node("ReduceSum c > w", keepdims=0), add]
    save("huge", [node("Shape x > s"), node("Mul s many > size"), *fill], [constant("many", 10_000, np.int64)])
    save("sized-by-samples", [node("ReduceMax m > p", axes=[0], keepdims=0),
                              node("Cast p > size", to=TensorProto.INT64), *fill])
    save("mixing", [node("Softmax m > y", axis=0)])
    save("random", [node("RandomNormalLike m > w"), add])
    save("always-nan", [node("Sub m m > z"), node("Div z z > y")])
    save("score-per-sample", [node("Identity x > y")])
    save("doubles", [node("Identity m > y")], kind=TensorProto.DOUBLE)
    save("image", [node("Identity m > y")], shape=("batch", 1, 3, 16))


def example() -> None:
    sys.dont_write_bytecode = True
    sys.path.append(str(ROOT / "examples/python"))
    import train
    torch.manual_seed(1)
    net = train.network(6, 12)
    net(torch.randn(64, 6, 128))
    folder = ROOT / "tools/rigs/src/main/resources/io/kinestream/rigs/suite"
    train.export(net.eval(), torch.zeros(1, 6, 128), folder / "example.onnx")


if __name__ == "__main__":
    from_pytorch()
    usable()
    refused()
    example()
