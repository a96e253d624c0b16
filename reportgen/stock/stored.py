"""Reading back results that reportgen wrote: a results.json, a build folder or a PDF."""

import io
import logging
from pathlib import Path

from reportgen.errors import mistake
from reportgen.results import FILE_NAME, Results
from reportgen.stock.files import decode, read_bytes


def read_results(path: str | Path) -> Results:
    path = Path(path, FILE_NAME) if Path(path).is_dir() else Path(path)
    content = read_bytes(path)
    if content.startswith(b"%PDF") or path.suffix.lower() == ".pdf":
        content = _attachment(content, path)
    return Results.from_json(decode(content, path).encode(), str(path))


def _attachment(content: bytes, path: Path) -> bytes:
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        attached = PdfReader(io.BytesIO(content)).attachments.get(FILE_NAME)
    except Exception as error:  # a damaged PDF fails in many ways
        raise mistake("This is not a readable PDF.", "Use the results.json of that build.", path) from error
    if not attached:
        cure = "Use the results.json of that build, or type its table into a CSV file."
        raise mistake("This PDF carries no reportgen results.", cure, path)
    return attached[0]
