from pathlib import Path

RUSSIAN = "Длина волны, мкм;Пропускание, %\r\n5;40,5\r\n10;95\r\n".encode("cp1251")


def test_convert_writes_ascending_wavenumbers_and_names_y(gasref):
    Path("проба.txt").write_bytes(RUSSIAN)
    result = gasref("convert проба.txt --out out.csv")
    assert result.status == 0
    assert "y: percent" in result.out
    expected = b"wavenumber (cm-1),transmittance (%)\n1000.0,95.0\n2000.0,40.5\n"
    assert Path("out.csv").read_bytes() == expected


def test_a_file_that_does_not_say_needs_no_y(gasref):
    Path("a.dpt").write_text("1000 1\n1001 2\n")
    assert "y: not stated" in gasref("convert a.dpt").out
    (written,) = Path().glob("gasref-convert-*/a.csv")
    assert written.read_text() == "wavenumber (cm-1),y\n1000.0,1.0\n1001.0,2.0\n"


def test_options_reach_the_reader_and_warnings_are_shown(gasref):
    Path("a").write_bytes("x\tПа\tb\n1,000\t1\t2\n2,000\t3\t4\n".encode("cp1251"))
    Path("b").write_text("1000 0\n2000 4\n")
    options = "--encoding cp1251 --decimal point --part па --x-unit nm --background b"
    result = gasref(f"convert a --out out.csv {options}")
    assert "Warning: the background is zero" in result.out
    assert Path("out.csv").read_text().split("\n")[1:] == ["5000.0,0.75", "10000.0,nan", ""]


def test_nothing_is_overwritten_unasked_and_the_source_never(gasref):
    Path("a.csv").write_bytes(RUSSIAN)
    Path("out.csv").write_text("earlier")
    assert gasref("convert a.csv --out out.csv").status == 2
    assert Path("out.csv").read_text() == "earlier"
    assert gasref("convert a.csv --out out.csv --force").status == 0
    assert gasref("convert a.csv --out . --force").status == 2
    assert Path("a.csv").read_bytes() == RUSSIAN


def test_a_bad_file_leaves_nothing_behind(gasref):
    Path("a.csv").write_text("1000,1\n1001,x\n1002,3\n")
    result = gasref("convert a.csv")
    assert result.status == 2
    assert result.err == "gasref: a.csv: row 2, column 2: 'x' is not a number\n"
    assert [path.name for path in Path().iterdir()] == ["a.csv"]


def test_russian_changes_the_account_and_not_the_file(gasref):
    Path("a.txt").write_bytes(RUSSIAN)
    gasref("convert a.txt --y transmittance --out en.csv")
    result = gasref("convert a.txt --y transmittance --out ru.csv --lang ru")
    assert result.out.splitlines() == [
        "x: 2 точки, от 1000 до 2000 см⁻¹",
        "y: пропускание ('Пропускание, %')",
        "формат: текст",
        "Предупреждение: в файле a.txt указана величина «пропускание в процентах»; "
        "вместо неё принята величина «пропускание», заданная в --y",
        "Записан файл: ru.csv",
    ]
    assert Path("ru.csv").read_bytes() == Path("en.csv").read_bytes()


def test_an_error_names_the_flag_that_settles_it(gasref):
    Path("a.txt").write_text("x\ty\n1,234\t1\n2,345\t2\n")
    assert "give --decimal comma or --decimal point" in gasref("convert a.txt").err
    assert ": --decimal comma или --decimal point" in gasref("convert a.txt --lang ru").err
