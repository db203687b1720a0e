"""A form's run, with no server and no browser."""

import pytest
from pypdf import PdfReader

from gasref.app.filling import from_job
from gasref.app.folder import Draft, WorkingFolder
from gasref.app.forms import FORMS
from gasref.app.running import Run
from gasref.attestation import attest, load_cases
from gasref.errors import InputError
from gasref.records.signing import make_key, read_key
from gasref.reports.attestation.protocol import protocol
from gasref.reports.pdf import render
from gasref.reports.saving import Keeping


def test_an_attestation_in_one_process_says_what_it_left_out(tmp_path):
    cases = [x for x in load_cases() if x.id.startswith(("crosscheck.run/", "forms.job/"))]
    programs = [each.id for each in cases if each.id.startswith("crosscheck.run/")]
    made = attest(cases, one_process=True)
    assert [each.case.id for each in made.results] == ["forms.job/verification"]
    assert made.record.inputs["left_out"] == programs
    assert "that command is not attested" in made.record.warnings[0]
    (path := tmp_path / "protocol.pdf").write_bytes(render(protocol(made.record, "en")))
    assert "crosscheck run" in PdfReader(path).pages[0].extract_text()
    with pytest.raises(InputError, match="did not run"):
        attest(only="crosscheck.run", one_process=True)


def test_an_opened_job_keeps_the_digits_of_a_bare_number(tmp_path):
    job = b"[instrument]\nsoftware_version = 1.10\n[[detector]]\nareas = [52.70, 1_052.5]\n"
    draft = from_job(WorkingFolder(tmp_path), FORMS["verify-gc"], {"a.toml": job}, "a.toml")
    assert draft.entries["instrument"]["software_version"] == "1.10"
    assert draft.entries["detector"][0]["areas"] == "52.70\n1052.5"


def test_a_result_is_signed_with_the_key_of_the_page(tmp_path, gasref):
    public, _ = make_key(tmp_path / "lab.key")
    values = {"split_flow": "20 cm3/min", "column_flow": "2 cm3/min"}
    folder = WorkingFolder(tmp_path / "work")
    for key, status in ((read_key(tmp_path / "lab.key"), 0), (None, 1)):
        draft = Draft("job", {"identifier": "mp853.6", "values": values})
        run = Run(folder, FORMS["equation"], draft, "en", Keeping(key=key))
        with run.in_job_folder():
            result = folder.result_folder(run.calculate())
        assert gasref(f"replay {result} --signer {public}").status == status
