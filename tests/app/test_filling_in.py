"""Typing, pasting and dropping; errors; the keyboard; earlier results."""

import shutil
import statistics
from pathlib import Path

import pytest

from gasref.jobs.starters import starter

SAMPLES = Path(__file__).parents[1] / "samples"
AREAS = (52470.5, 52610.25, 52380.75, 52555.0, 52490.125)
METHOD = """format = 1
title = "Twice"
[inputs]
x = { unit = "kPa", from = 1, to = 500, step = 0.1 }
[results]
y = { formula = "2 * x", unit = "kPa" }
"""


def typed(user):
    """All that the form would send, but for its files."""
    sent = user.page.evaluate("[...new FormData(document.getElementById('job'))]")
    return {name: value for name, value in sent if isinstance(value, str)}


def as_excel_copies(numbers):
    return "".join(f"{each:,}\r\n".replace(",", "\xa0").replace(".", ",") for each in numbers)


def test_a_verification_typed_into_a_blank_form_with_pasted_columns(user):
    user.open("verify-gc", "ru")
    for path, choice in {"kind": "periodic", "checks.inspection": "true"}.items():
        user.field(path).select_option(choice)
    user.field("checks.trial_run").select_option("true")
    detector = {"name": "ДТП", "type": "ДТП", "substance": "пропан", "mole_fraction": "0,612 %"}
    detector |= {"sample_volume": "0,2 см3", "carrier_flow": "30 см3/мин", "noise": "2,4 мкВ"}
    user.type(
        {
            "procedure": "МП-853-2025",
            "date": "20.01.2026",
            "instrument.type": "SFGC-3000A",
            "instrument.serial": "0042",
            "instrument.software": "NovaVIEW",
            "instrument.software_version": "0.2.1",
            "conditions.temperature": "20,8 °C",
            "conditions.pressure": "100,4 кПа",
            "conditions.humidity": "52 %",
            "checks.standards_held": "30 ч",
            "checks.running_time": "24 ч",
            "detector[1].area_unit": "мкВ*с",
            **{f"detector[1].{key}": text for key, text in detector.items()},
        }
    )
    user.paste("detector[1].areas", as_excel_copies(AREAS))
    user.paste("detector[1].areas_24h", as_excel_copies(AREAS[:3]))
    rsd = user.run()["results"]["ДТП.rsd"]
    by_hand = 100 * statistics.stdev(AREAS) / statistics.mean(AREAS)
    assert (rsd["value"], rsd["unit"]) == (pytest.approx(by_hand, rel=1e-10), "%")


def test_a_pasted_table_with_decimal_commas(user):
    user.open("iso6143", "ru")
    # The responses lie on the line y = 2x + 1.
    rows = [f"{x}\t0,05\t{2 * x + 1}\t0,1".replace(".", ",") for x in (10.25, 20.5, 30.75, 40.5)]
    user.paste("standards:pasted", "\r\n".join(["x\tu_x\ty\tu_y", *rows, ""]))
    user.paste("samples:pasted", "y\tu_y\r\n52,5\t0,1\r\n")
    user.type({"unit": "млн-1"})
    assert user.run()["tables"]["samples"][0]["x"] == pytest.approx(25.75e-6, rel=1e-9)


def test_dropped_files_and_a_dropped_job(user):
    files = starter("iso6143").files("en")
    user.open("iso6143")
    in_excel = files["standards.csv"].decode().replace(",", ";").replace(".", ",")
    user.drop("standards", {"смеси.csv": in_excel.replace("cylinder", "баллон").encode("cp1251")})
    assert user.field("standards").input_value() == "смеси.csv"
    user.drop("samples", {"a.csv": b"1", "b.csv": b"2"})
    assert user.errors() == {"samples": "this field takes one file"}
    chosen = {"name": "samples.csv", "mimeType": "text/csv", "buffer": files["samples.csv"]}
    user.wait_for(lambda: user.page.set_input_files('[name="samples:dropped"]', chosen))
    user.type({"unit": "ppm"})
    by_fields = user.run()["tables"]["samples"]
    user.open("iso6143")
    user.drop(None, files)
    assert user.field("instrument").input_value() == "NDIR 1"
    by_job = user.run()["tables"]["samples"]
    for found in (by_fields, by_job):
        assert [each["x"] for each in found] == pytest.approx([50.3e-6, 49.2e-6], abs=0.2e-6)


@pytest.mark.parametrize(
    ("form", "slips"),
    [
        (
            "verify-gc",
            [
                ("conditions.pressure", "100", "no unit"),
                ("detector[2].type", "XYZ", "'XYZ'"),
                ("detector[3].areas", "2604,1\nabc\n2618,7\n2604,1\n2618,7", "'abc'"),
                ("detector[3].areas", "1\t2604,1\n2\t2618,7", "2 rows and 2 columns"),
                ("detector[3].areas", "2,604\n2,618", "may be 2604"),
                ("detector[1].areas_from.chromatograms", "lost.cdf", "no file lost.cdf"),
                ("instrument.serial", "", "fill this in"),
            ],
        ),
        ("calibrate", [("prism", "wood", "'wood'"), ("heading.date", "soon", "'soon'")]),
        ("equation", [("values.split_flow", "5 kg", "kg"), ("bounds.split_flow", "5 kg", "kg")]),
    ],
)
def test_an_error_stands_at_its_field_and_loses_nothing(user, form, slips):
    user.open(form)
    user.press("example")
    for path, slip, says in slips:
        right = user.field(path).input_value()
        user.type({path: slip})
        before = typed(user)
        user.press("run")
        assert list(errors := user.errors()) == [path]
        assert says in errors[path]
        assert typed(user) == before
        assert user.page.evaluate("document.activeElement.id") == path
        assert 0 < user.page.locator(".error").bounding_box()["y"] < 768
        user.type({path: right})


def test_what_is_typed_survives_leaving_another_language_and_the_example(user):
    user.open("calibrate")
    user.type({"instrument": "IKS-11 no. 5"})
    user.click("Русский")
    assert user.text("h1") == "Градуировка призмы"
    user.type({"prism": "LiF"})
    user.wait_for(user.page.locator("nav .brand").click)
    user.open("calibrate", "ru", start=None)
    with user.page.expect_response(lambda answer: answer.status == 204):
        user.type({"method": "IV"})
    user.page.reload()
    user.press("example")
    user.press("undo")
    kept = [user.field(path).input_value() for path in ("instrument", "prism", "method")]
    assert kept == ["IKS-11 no. 5", "LiF", "IV"]


def test_a_section_is_added_and_removed(user):
    user.open("kfactor")
    for number in (1, 2):
        user.type({f"standard[{number}].cylinder": f"S-{number}"})
        user.press("add standard")
    assert user.page.evaluate("document.activeElement.id") == "standard[3].mole_fraction"
    user.press("remove standard[1]")
    assert user.field("standard[1].cylinder").input_value() == "S-2"


def test_an_edited_method_gets_its_new_fields(user):
    user.open("method")
    user.type({"identifier:pasted": METHOD})
    user.press("show identifier")
    user.type({"values.x": "3 kPa"})
    as_series = METHOD.replace("0.1 }", "0.1, count = 2 }").replace("2 * x", "2 * mean(x)")
    user.type({"identifier:pasted": as_series})
    user.press("run")
    assert user.errors() == {"values.x": "fill this in"}
    user.type({"values.x.numbers": "3\n5", "values.x.unit": "kPa"})
    assert user.run()["results"]["result.y"]["value"] == pytest.approx(8)


def test_from_the_first_page_to_the_record_by_keyboard_alone(user):
    page, keys = user.page, user.page.keyboard

    def tab_to(selector):
        for _ in range(60):
            keys.press("Tab")
            if page.evaluate("x => document.activeElement.matches(x)", selector):
                return
        pytest.fail(f"Tab does not reach {selector}")

    user.open("equation")
    page.goto(user.served.address)
    tab_to("nav a[href$=equation]")
    user.wait_for(lambda: keys.press("Enter"))
    tab_to("#identifier")
    user.wait_for(lambda: keys.type("mp853.6"))
    assert page.evaluate("document.activeElement.id") == "identifier"
    for name, text in {"split_flow": "30 cm3/min", "column_flow": "2 cm3/min"}.items():
        tab_to(f"[name='values.{name}']")
        keys.type(text)
    user.wait_for(lambda: keys.press("Enter"))
    assert "= 16" in user.text("#summary")
    tab_to("#documents a")
    with page.expect_download() as started:
        keys.press("Enter")
    assert started.value.suggested_filename == "record.json"


def test_an_earlier_result_starts_the_next_and_stays_as_it_was(user):
    user.open("iso6143", "en", "example")
    user.type({"instrument": "Analyser 77"})
    first, address = user.run(), user.page.url
    user.open("iso6143")
    user.page.goto(user.served.address)
    user.wait_for(user.page.get_by_role("row", name="Analyser 77").get_by_role("button").click)
    user.type({"samples:pasted": "y\tu_y\n1200\t3"})
    second = user.run()
    assert second["tables"]["standards"] == first["tables"]["standards"]
    assert len(second["tables"]["samples"]) == 1
    user.page.goto(address)
    user.click("Start from this one")
    assert "A-002" in user.field("samples:pasted").input_value()


def test_a_stored_result_of_format_1_opens_and_starts_the_next(user):
    shutil.copytree(SAMPLES / "page-format-1", user.served.folder / "results" / "kept")
    user.open("equation")
    user.page.goto(f"{user.served.address}result/kept")
    assert "= 11" in user.text("#summary")
    user.click("Start from this one")
    assert user.run()["results"]["result"]["value"] == pytest.approx(1 + 20 / 2)
