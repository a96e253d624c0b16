"""The results that a PDF carries are read only from a whole, unlocked file."""

import io
from pathlib import Path

import pikepdf
import pytest

from reportgen import UserError
from reportgen.stock.stored import attached_results

PATH = Path("report.pdf")


def pdf_with(attachments, **options):
    pdf = pikepdf.new()
    pdf.add_blank_page()
    for name, content in attachments.items():
        pdf.attachments[name] = pikepdf.AttachedFileSpec(pdf, content)
    buffer = io.BytesIO()
    pdf.save(buffer, **options)
    return buffer.getvalue()


def test_only_the_attachment_named_results_json_is_read():
    assert attached_results(pdf_with({"results.json": b"{}"}), PATH) == b"{}"
    assert attached_results(pdf_with({"other.json": b"{}"}), PATH) is None
    assert attached_results(pdf_with({}), PATH) is None


@pytest.mark.parametrize("password", ["", "secret"])
def test_a_locked_pdf_is_not_one_of_ours(password):
    content = pdf_with({"results.json": b"{}"}, encryption=pikepdf.Encryption(user=password, owner="owner"))
    assert attached_results(content, PATH) is None


def test_a_damaged_pdf_is_refused():
    whole = pdf_with({"results.json": b"{}"})
    for content in (b"", b"%PDF-1.7 startxref", whole[: len(whole) // 2], whole[:-30]):
        with pytest.raises(UserError, match="not a readable PDF"):
            attached_results(content, PATH)
