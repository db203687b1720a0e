"""Each form, from its example to its documents, in a browser."""

import io
import re
import zipfile

import docx
import pytest
import xlsxwriter
from PIL import Image
from pypdf import PdfReader
from python_calamine import CalamineWorkbook


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


@pytest.fixture
def calculate(user, gasref):
    """Run the form, and replay its document from the command line, away from the page's files."""

    def run(document="report.pdf"):
        assert user.fits_the_window()
        record = user.run()
        assert user.fits_the_window()
        replayed = gasref(f"replay {user.download(document)} --strict")
        assert replayed.status == 0, replayed.out + replayed.err
        return record

    return run


def test_verifying_a_chromatograph(user, calculate):
    user.open("verify-gc", "ru", "example")
    user.field("options.certificate").check()
    user.press("run")
    needed = {"instrument.registry_number": "00000-00", "documents.valid_until": "19.01.2027"}
    needed |= {"verifier.organisation": "Организация", "verifier.name": "Поверитель"}
    assert user.errors() == dict.fromkeys(needed, "нужно для свидетельства")
    user.type(needed)
    assert calculate("protocol.pdf")["verdict"] == "pass"
    assert "Хроматограф пригоден" in user.text("#verdict")
    assert user.page.locator("#budgets table").count() == 3
    assert user.page.locator("#plots img").first.evaluate("x => x.naturalWidth") > 0
    assert "ПРИМЕР" in pdf_text(user.download("protocol.pdf"))
    assert "свидетельство" in pdf_text(user.download("certificate.pdf")).lower()
    tables = docx.Document(user.download("protocol.docx")).tables
    assert any("ПРИМЕР" in cell.text for x in tables for row in x.rows for cell in row.cells)


def test_k_factors_lead_on_to_certifying(user, calculate):
    user.open("kfactor", "en", "example")
    user.type({"heading.number": "K-17"})
    calculate()
    assert "K-17" in pdf_text(user.download("report.pdf"))
    user.click("Next")
    assert user.field("conditions.path").input_value() == "10.00(2) cm"
    assert user.field("heading.number").input_value() == ""
    # The spectra of a standard, simulated for 0.443 %, stand in for those of a new cylinder.
    spectra = "\n".join(f"standard-3-{number}.csv" for number in (1, 2, 3))
    user.type({"mixture.cylinder": "B-7", "mixture.spectra": spectra, "mixture.balance": "N2"})
    assert user.run()["results"]["x_CO"]["value"] == pytest.approx(0.00443, rel=1e-3)


def test_certifying(user, calculate):
    user.open("certify", "ru", "example")
    # The spectra are simulated for 0.75 %.
    assert calculate()["results"]["x_CO"]["value"] == pytest.approx(0.0075, rel=1e-3)
    assert "Давление" in user.text("#budgets")
    whole = user.download("report.pdf")
    assert "A-001" in pdf_text(whole)
    pages = len(PdfReader(whole).pages)
    rows = CalamineWorkbook.from_path(user.download("budget.xlsx")).get_sheet_by_index(0)
    assert any("давление" in str(row).lower() for row in rows.to_python())
    user.click("Взять за основу")
    user.field("options.short").check()
    user.run()
    assert len(PdfReader(user.download("report.pdf")).pages) <= 2 < pages


def test_iso6143(user, calculate):
    user.open("iso6143", "en", "example")
    samples = calculate()["tables"]["samples"]
    # The responses are made up for these contents.
    for sample, truth in zip(samples, (50.3e-6, 49.2e-6), strict=True):
        assert abs(sample["x"] - truth) < 2 * sample["u"] < 0.3e-6
    plot = user.page.locator("#plots .plot").first
    plot.click()
    assert plot.bounding_box()["width"] > 1300
    plot.press("Escape")
    assert plot.bounding_box()["width"] < 500


def test_calibrating_a_prism(user, calculate):
    user.open("calibrate", "ru", "example")
    assert calculate()["options"]["method"] == "II"
    assert "NaCl" in pdf_text(user.download("report.pdf"))
    with user.page.expect_download() as started:
        user.page.get_by_role("link", name="ZIP").click()
    names = {x.partition("/")[2] for x in zipfile.ZipFile(started.value.path()).namelist()}
    assert {"report.pdf", "table.csv", "record.json", "record.inputs/points.tsv"} <= names


def test_one_equation(user, calculate):
    user.open("equation", "en")
    user.wait_for(lambda: user.field("identifier").select_option("mp853.6"))
    assert user.page.locator("#formula img").evaluate("x => x.naturalWidth") > 0
    user.press("example")
    user.type({"values.split_flow": "20,0(3) cm3/min", "values.column_flow": "2 см³/мин"})
    found = calculate("record.json")["results"]["result"]
    assert (found["value"], found["u"]) == pytest.approx((1 + 20 / 2, 0.3 / 2), rel=1e-12)
    assert "split_flow" in user.text("#summary")


def test_an_own_method(user, calculate):
    user.open("method", "ru", "example")
    user.paste("values.x.numbers", "50,1\r\n50,3\r\n50,2\r\n")
    by_hand = 50.2e-6 * 28.010 * 100e3 / (8.314462618 * 294.65) * 1000
    assert calculate()["results"]["result.c"]["value"] == pytest.approx(by_hand, rel=1e-9)
    assert "Бюджет" in user.text()


def filled_in(workbook, answer):
    """The workbook of mp853.6, with `answer(split flow, column flow)` beside each task."""
    source, content = CalamineWorkbook.from_path(workbook), io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet(source.sheet_names[0])
        for number, row in enumerate(source.get_sheet_by_index(0).to_python()):
            if isinstance(row[1], float):
                row[3] = answer(row[1], row[2])
            sheet.write_row(number, 0, row)
    return content.getvalue()


def test_cross_checking_by_workbook(user, calculate):
    user.open("export", "ru", "example")
    user.press("run")
    workbook = user.download("tasks.xlsx")
    user.click("Далее")
    user.drop("results", {"tasks.xlsx": filled_in(workbook, lambda a, b: round(1 + a / b, 3))})
    user.type({"decimals": "3"})
    assert calculate()["verdict"] == "pass"
    user.click("Взять за основу")
    user.drop("results", {"tasks.xlsx": filled_in(workbook, lambda a, b: round(a / b, 3))})
    assert user.run()["verdict"] == "fail"
    assert user.page.locator("#verdict .fail").is_visible()


def test_scoring_its_example(user, calculate):
    user.open("score", "en", "example")
    assert calculate()["verdict"] == "pass"


def test_attesting(user, calculate):
    user.open("attest", "ru", "example")
    assert calculate("protocol.pdf")["verdict"] == "pass"
    assert "для аттестации этого недостаточно" in user.text("#warnings")


def test_a_whole_attestation_shows_progress_and_can_be_stopped(user):
    user.open("attest")
    before = set(user.served.folder.glob("results/*"))
    user.page.locator('button[value="run"]').first.click()
    user.page.locator("progress[value]").wait_for()
    assert re.search(r"\d+ ?%", user.text("#state"))
    user.click("Stop")
    assert user.page.url.endswith("/form/attest")
    assert set(user.served.folder.glob("results/*")) == before


def test_replaying_its_example(user):
    user.open("replay", "ru", "example")
    assert user.run()["verdict"] == "pass"


def test_replaying_a_dropped_pdf_of_the_command_line(user, gasref, tmp_path):
    gasref("init iso6143 --out .")
    gasref("iso6143 iso6143.toml --out made")
    user.open("replay")
    user.drop(None, {"протокол 7.pdf": (tmp_path / "made/report.pdf").read_bytes()})
    record = user.run()
    assert (record["verdict"], record["tables"]["records"][0]["command"]) == ("pass", "iso6143")


def test_replaying_an_altered_record_fails(user, gasref):
    text = gasref("eval mp853.6 split_flow=20cm3/min column_flow=2cm3/min --json").out
    user.open("replay")
    user.drop("path", {"record.json": text.replace("20cm3", "30cm3").encode()})
    assert user.run()["verdict"] == "fail"


def test_the_laboratory_heads_later_reports_until_it_is_cleared(user, calculate):
    Image.new("RGB", (40, 20), "navy").save(logo := io.BytesIO(), "PNG")
    user.open("laboratory", "en", "example")
    user.type({"name": "Laboratory no. 9"})
    user.drop("logo", {"sign.png": b"no picture"})
    user.press("run")
    assert "PNG or JPEG" in user.errors()["logo"]
    user.drop("logo", {"sign.png": logo.getvalue()})
    user.press("run")
    assert "Saved" in user.text("[role=status]")
    for form in ("method", "iso6143"):
        user.open(form, "en", "example")
        user.type({"heading.customer": "Gas works 5"})
        assert calculate()["inputs"]["heading"]["laboratory"]["logo"]
        text = pdf_text(user.download("report.pdf"))
        assert "Laboratory no. 9" in text
        assert "Gas works 5" in text
    user.open("laboratory")
    user.press("run")
    user.open("method", "en", "example")
    assert "heading" not in user.run()["inputs"]
