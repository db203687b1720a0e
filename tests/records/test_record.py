import hashlib
import json
from pathlib import Path

import pytest

from gasref import InputError
from gasref.jobs import evaluate
from gasref.records import read_record

SAMPLE = Path(__file__).parents[1] / "samples" / "record-format-1.json"


def test_a_record_of_format_1_opens_whole():
    assert json.loads(read_record(SAMPLE).to_json()) == json.loads(SAMPLE.read_bytes())


def test_todays_records_keep_every_key_of_format_1():
    old = read_record(SAMPLE)
    new = evaluate("mp853.3", {name: each["typed"] for name, each in old.inputs.items()})
    assert set(new.model_dump()) >= set(old.model_dump())
    assert set(new.tables["budget"][0]) >= set(old.tables["budget"][0])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_writing_and_reading_loses_nothing(tmp_path, encoding):
    record = evaluate("mp853.8", {"areas": "[8412,5(3); 8390; 8455] пА·с"})
    (tmp_path / "record.json").write_text(record.to_json(), encoding=encoding)
    assert read_record(tmp_path / "record.json") == record


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"format": 2}', "has format 2"),
        ('{"format": 1}', "software"),
        ("[]", "not a record"),
        ("{", "not a record"),
        ('{"format": "2"}', "format number in quotes"),
        ('{"format": 1, "x": NaN}', "not a finite number"),
        ('{"format": 1, "x": 1e999}', "not a finite number"),
        ("[" * 60 + "]" * 60, "nested too deeply"),
        (" ", "is empty"),
    ],
)
def test_other_files_are_refused_with_the_cause(tmp_path, content, cause):
    (tmp_path / "record.json").write_text(content)
    with pytest.raises(InputError, match=cause):
        read_record(tmp_path / "record.json")


def test_the_digest_of_a_record_is_that_of_its_canonical_json():
    content = json.loads(SAMPLE.read_bytes())
    stored = content.pop("record_digest")
    canonical = json.dumps(content, sort_keys=True, separators=(",", ":"))
    assert hashlib.sha256(canonical.encode("ascii")).hexdigest() == stored
    assert read_record(SAMPLE).intact


def test_a_series_is_not_taken_for_one_record(tmp_path):
    (tmp_path / "series.jsonl").write_bytes(SAMPLE.read_bytes() * 2)
    with pytest.raises(InputError, match="holds 2 records"):
        read_record(tmp_path / "series.jsonl")
