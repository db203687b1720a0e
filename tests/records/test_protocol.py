import io
import re

import pytest
from pypdf import PdfReader

from gasref import standards
from gasref.attestation import attest, load_cases
from gasref.equations import catalogue
from gasref.records.identification import identify
from gasref.reports.attestation.appendices import matrix
from gasref.reports.attestation.protocol import protocol
from gasref.reports.attestation.requirements import requirement_groups
from gasref.reports.document import Code, Strong, Table
from gasref.reports.pdf import render
from gasref.reports.words import Words
from gasref.standards.publications import all_errata


@pytest.fixture(scope="module")
def stored():
    return load_cases()


@pytest.fixture(scope="module")
def record(stored):
    return attest(stored).record


def text_of(record, language):
    pages = PdfReader(io.BytesIO(render(protocol(record, language)))).pages
    return squeezed("".join(page.extract_text() for page in pages))


def squeezed(text):
    return "".join(text.split())


def matrix_rows(record):
    tables = [
        each
        for each in matrix(record, Words("attestation_report", "en"))
        if isinstance(each, Table)
    ]
    return [row for table in tables for row in table.rows]


@pytest.mark.parametrize(
    ("language", "phrases"),
    [
        (
            "ru",
            ["не является свидетельством", "подпись", "1·10⁻¹²", "Уровень защиты не заявляется"],
        ),
        ("en", ["It is not a certificate", "signature", "1×10⁻¹²", "No level of protection"]),
    ],
)
def test_the_protocol_is_complete(record, language, phrases):
    words, found = Words("attestation_report", language), identify()
    wanted = [
        *phrases,
        found.digest_gost,
        record.record_digest,
        f"numpy {record.software.dependencies['numpy']}",
        *(words.of(group.title) for group in requirement_groups()),
        *(each.body.__name__ for each in catalogue()),
        *standards.table_ids(),
        *(each.partition(".")[2] for each in all_errata()),
        *(
            words.of(item.what)
            for name in standards.publications.SOURCES
            for item in standards.not_reproduced(name)
        ),
    ]
    text = text_of(record, language)
    assert [each for each in wanted if squeezed(each) not in text] == []
    assert "[U+" not in re.sub(r"\[U\+[4-9]...\]", "", text), "only Chinese may lack a glyph"


def test_only_clauses_that_were_seen_are_cited():
    for group in requirement_groups():
        for text in (group.basis, group.evidence, group.gap):
            clauses = re.findall(r"\b\d+\.\d+\.\d+\b", f"{text.en} {text.ru}")
            assert set(clauses) <= {"4.3.2", "6.3.10"}


def test_the_matrix_counts_the_stored_cases(record, stored):
    rows = matrix_rows(record)
    (row,) = (each for each in rows if Code("gas_sample_mass") in each)
    own = sum(case.kind == "oracle" and case.equation == "mp853.3" for case in stored)
    jobs = {case.id for case in stored if case.kind == "oracle" and not case.equation}
    own += sum(c["id"] in jobs and "mp853.3" in c["equations"] for c in record.tables["cases"])
    assert (row[0], row[6], row[-1]) == ("(3)", f"{own}/{own}", "passed")
    assert len(rows) < len(stored) / 3


def test_a_failed_run_says_so_everywhere(stored):
    case = next(case for case in stored if case.id == "mp853.6/ordinary")
    wrong = case.model_copy(update={"inputs": case.inputs | {"split_flow": "1 ± 0.1 L/h"}})
    failed = attest([wrong], only="mp853").record
    results = {row[0]: row[-1] for row in matrix_rows(failed)}
    assert results["(6)"] == Strong("FAILED", failed=True)
    assert results["(3)"] == results[Code("mp853.table-3")] == Strong("GAP", failed=True)
    text = text_of(failed, "ru")
    for phrase in (
        "Проверка НЕ ПРОЙДЕНА",
        "mp853.6/ordinary",
        "таблица не проверяется ни одним тестом",
        "на границе области",
        "Не подтверждено",
        "нельзя использовать",
    ):
        assert squeezed(phrase) in text
    assert re.search(r"result=\d+,\d+,внеинтервала", text)
    assert not re.search("Всетестыпройдены|прошловсетесты", text)


def test_a_partial_run_claims_nothing_for_the_whole(stored):
    text = text_of(attest(stored, only="mp853.3").record, "en")
    assert squeezed("Partial run: not evidence for an attestation") in text
    assert not re.search("Allvalidationcasespassed|passedevery|split_factor", text)
