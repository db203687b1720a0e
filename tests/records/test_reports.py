import io
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

from gasref import InputError
from gasref.errors import warn
from gasref.jobs import evaluate
from gasref.messages import Message
from gasref.records.recorder import recording
from gasref.reports import blocks
from gasref.reports.document import (
    Bullets,
    Code,
    Document,
    Fields,
    Figure,
    Heading,
    Landscape,
    Paragraph,
    Signatures,
    Strong,
    Table,
    VerdictBox,
)
from gasref.reports.pdf import render
from gasref.reports.plots import plot
from gasref.reports.words import Words

RECORD = evaluate("mp853.6", {"split_flow": "20.0(2) cm3/min", "column_flow": "2 cm3/min"})
RU, EN = Words("common", "ru"), Words("common", "en")


def pages(*content, title="Title"):
    return PdfReader(io.BytesIO(render(Document(title, "ru", RECORD.software, content)))).pages


def squeezed(*read):
    return "".join("".join(page.extract_text().split()) for page in read)


def everywhere(text):
    return [
        Heading(text),
        Paragraph((text, " ", Code(text), " ", Strong(text))),
        Bullets([text]),
        Fields([(text, text)]),
        Table([text], [[text]], caption=text),
        VerdictBox("fail", text, text),
        Signatures([text]),
    ]


def test_an_unknown_language_is_refused():
    with pytest.raises(InputError, match="choose from en, ru"):
        Words("common", "de")


@pytest.mark.parametrize(
    "text",
    [
        '#panic("x") #read("main.typ")',
        "= *bold* _it_ `raw` $x^2$ <a> @b",
        '] ") \\ // c /* d */ -- ~ \\u{41} {page}',
    ],
)
def test_markup_stays_text_in_every_place(text):
    assert squeezed(*pages(*everywhere(text), title=text)).count(text.replace(" ", "")) == 14


def test_the_embedded_fonts_carry_the_signs_of_the_field():
    text = "ЁёЩъ№«»ανΔσµcm⁻¹SO₂10⁻⁷±≤√∂°"
    (page,) = pages(Paragraph(text))
    assert text in squeezed(page)
    fonts = [font["/BaseFont"] for font in page["/Resources"]["/Font"].values()]
    assert all(re.search("Libertinus|NewCM|DejaVuSansMono", name) for name in fonts)


def test_a_character_without_a_glyph_is_spelled_and_explained():
    text = squeezed(*pages(Paragraph("高温\u202e\x00\udcff.csv")))
    assert "[U+9AD8][U+6E29][U+202E][U+0000][U+DCFF].csv" in text
    assert "Юникода" in text
    assert "Юникода" not in squeezed(*pages(Paragraph("спектр.csv")))


def right_edge(page):
    """Where the rightmost glyph ends, from the widths that the PDF holds."""
    edges = []

    def visit(text, matrix, text_matrix, font, size):
        if set(text.strip()) == {"W"}:
            width = 0.6 if "Mono" in font["/BaseFont"] else 0.95
            edges.append(matrix[4] + text_matrix[4] + len(text.strip()) * width * size)

    page.extract_text(visitor_text=visit)
    return max(edges, default=0)


def test_long_words_stay_on_the_page_and_lose_no_letter():
    word = "W" * 150
    read = pages(*everywhere(word), Table(["a"] * 20, [[word] * 20]), title=word)
    assert squeezed(*read).count("W") == 150 * (14 + 20)
    assert 500 < max(map(right_edge, read)) < read[0].mediabox.width - 40


def test_a_row_taller_than_a_page_goes_on_to_the_next():
    read = pages(Table(["a", "b"], [["x", "Щ\n" * 200]]))
    assert len(read) > 2
    assert squeezed(*read).count("Щ") == 200


def test_each_page_has_the_header_the_software_and_its_number():
    read = pages(Landscape([Table(["Заголовок"], [[str(n)] for n in range(60)])]))
    assert len(read) > 2
    for number, page in enumerate(read, start=1):
        assert f"{RECORD.software.digest}Стр.{number}из{len(read)}" in squeezed(page)
    for page in read[1:]:
        assert "Заголовок" in squeezed(page)
        assert page.mediabox.width > page.mediabox.height


def test_a_ragged_table_is_refused():
    with pytest.raises(ValueError, match="one cell for each"):
        Table(["a", "b"], [["1"]])


def test_figures_come_from_svg_and_png():
    from matplotlib.image import imsave

    drawn = plot(lambda figure: figure.subplots().plot([-0.3, 0.3], [0, 2e-6]), RU, "Спектр")
    assert all(f"<!-- {tick} -->" in drawn.image.decode() for tick in ("−0,2", "0", "1,5·10⁻⁶"))
    png = io.BytesIO()
    imsave(png, [[0.0], [1.0]] * 20)
    read = pages(replace(drawn, width=0.5), Figure(png.getvalue(), "Фото"))
    assert re.search("Рисунок1—Спектр.*Рисунок2—Фото", squeezed(*read))
    assert sum(len(page.images) for page in read) == 1


def test_a_warning_is_in_the_language_of_the_report_also_after_saving():
    with recording("test", {}) as recorder:
        warn(Message("common.page", page=1, pages=2))
    made = recorder.record(results={})
    for record in (made, type(made).model_validate_json(made.to_json())):
        assert blocks.warnings(record, RU)[1].items == ["Стр. 1 из 2."]
        assert blocks.warnings(record, EN)[1].items == ["Page 1 of 2."]


def test_the_shared_blocks_show_the_record():
    files = [{"path": path, "sha256": "ab" * 32} for path in ("/a/x.csv", "/b/x.csv", "C:\\y.csv")]
    record = RECORD.model_copy(update={"inputs": {"files": files}})
    assert [row[0] for row in blocks.input_files(record, RU)[1].rows] == [
        "/a/x.csv",
        "/b/x.csv",
        "y.csv",
    ]
    budget = blocks.budget(record.tables["budget"], RU, "1", names={"split_flow": "Сброс"})
    text = squeezed(*pages(*budget, *blocks.identification(record, RU)))
    # k = 1 + 20/2, so its slope is 1/2 and u = 0.2/2.
    assert "Сброс(20,00±0,20)см³/минBнормальное0,50000,10100,0" in text
    assert record.record_digest in text
