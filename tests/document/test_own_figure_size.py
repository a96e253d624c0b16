"""An author's picture is printed at the size that its text gives."""

import docx
import pytest
from PIL import Image

import reportgen


def with_picture(small, size):
    Image.new("RGB", (1400, 700), "red").save(small / "mine.png")
    (small / "text/en").mkdir(parents=True, exist_ok=True)
    call = f'{{% call add_figure("mine", file="mine.png", size_mm={size}) %}}Mine{{% endcall %}}'
    (small / "text/en/ecology.md").write_text(f'See {{{{ figure("mine") }}}}.\n\n{call}\n', encoding="utf-8")


@pytest.mark.slow
def test_a_picture_has_its_size_on_a_page_and_in_word(small, tmp_path):
    with_picture(small, "[70, 35]")
    reportgen.build(small, tmp_path / "out", formats=["html", "docx"], languages=["en"], quick=True)
    assert "width:70.0mm;height:35.0mm" in next((tmp_path / "out").rglob("*.en.html")).read_text(encoding="utf-8")
    pictures = docx.Document(next((tmp_path / "out").rglob("*.en.docx"))).inline_shapes
    assert (70, 35) in [(round(picture.width.mm), round(picture.height.mm)) for picture in pictures]


@pytest.mark.parametrize("size", ["70", "[70, 0]", '"wide"'])
def test_a_size_that_is_not_two_lengths_is_named(small, size):
    with_picture(small, size)
    assert any("size_mm" in str(error) for error in reportgen.check(small).errors)
