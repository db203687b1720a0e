import csv
import json
import shlex
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from gasref.formats.spectra.delimited import spectrum_csv
from gasref.jobs import Series
from gasref.jobs.ftir.retrieve import RetrievalJob
from gasref.jobs.ftir.simulate import simulate

CONDITIONS = {
    "temperature": "191.0(5) °C",
    "pressure": "101.3(2) kPa",
    "path": "5.11(1) m",
    "window": "2150:2180",
    "resolution": "1",
    "apodization": "happ-genzel",
}
OPTIONS = " ".join(f'--{name} "{text}"' for name, text in CONDITIONS.items())
AMOUNTS = [10 * (n + 1) for n in range(10)]
NAMES = [f"{amount}.csv" for amount in AMOUNTS]
RETRIEVE = f"retrieve {' '.join(NAMES)} --gas CO {OPTIONS} --out run"


@pytest.fixture(scope="module")
def contents():
    made = (simulate(gases={"CO": f"{x} ppm"}, noise="1e-6", seed=x, **CONDITIONS) for x in AMOUNTS)
    return [spectrum_csv(each.spectrum) for each in made]


@pytest.fixture(autouse=True)
def spectra(tmp_path, contents):
    for name, content in zip(NAMES, contents, strict=True):
        (tmp_path / name).write_bytes(content)


def records(text):
    return [json.loads(line) for line in text.splitlines()]


def essence(record):
    return {key: each for key, each in record.items() if key not in ("created", "record_digest")}


def summary(tmp_path):
    return list(
        csv.DictReader((tmp_path / "run" / "summary.csv").read_text("utf-8-sig").splitlines())
    )


def test_each_record_of_a_series_is_that_of_the_spectrum_alone(gasref, tmp_path):
    run = gasref(f"{RETRIEVE} --json")
    printed = records(run.out)
    assert run.status == 0
    assert printed == records((tmp_path / "run" / "records.jsonl").read_text("utf-8"))
    assert essence(printed[7]) == essence(
        gasref(f"retrieve 80.csv --gas CO {OPTIONS} --json").json()
    )
    found = [float(row["x_CO (mol/mol)"]) * 1e6 for row in summary(tmp_path)]
    assert found == pytest.approx(AMOUNTS, rel=1e-3)


def test_one_bad_file_fails_alone(gasref, tmp_path):
    (tmp_path / "30.csv").write_text("=not a spectrum")
    run = gasref(RETRIEVE)
    assert run.status == 2
    assert "30.csv failed" in run.err
    assert "9 done, 1 failed" in run.out
    assert [row["status"] for row in summary(tmp_path)] == ["done"] * 2 + ["failed"] + ["done"] * 7


def test_failures_and_warnings_come_back_from_workers_in_russian(gasref, tmp_path):
    (tmp_path / "30.csv").write_text("wavenumber,transmittance\n2160,1\n2161,1\n2162,1\n")
    clean = simulate(gases={"CO": "40 ppm"}, noise="1e-6", **CONDITIONS).spectrum
    (tmp_path / "40.csv").write_bytes(spectrum_csv(replace(clean, values=0.3 * clean.values)))
    run = gasref(f"{RETRIEVE} --jobs 2 --lang ru")
    assert "30.csv не обработан: спектр занимает диапазон от 2160 до 2162 см⁻¹" in run.err
    assert "(спектров: 9 из 10): использованы встроенные линии" in run.out
    assert "на уровне 0,3, далеко от 1; проверьте --y" in run.out
    assert "Обработано: 9, с ошибкой: 1." in run.out
    assert summary(tmp_path)[2]["messages"].startswith("the spectrum runs from 2160 to 2162")
    resumed = gasref(f"{RETRIEVE} --resume --lang ru").out
    assert resumed.count("использованы встроенные линии") == 1


def test_a_failed_outcome_has_its_reason_in_both_languages(tmp_path):
    series = Series(gases=["CO"], **CONDITIONS | {"window": "2100:2180"})
    [outcome] = series.run([tmp_path / NAMES[0]])
    assert (outcome.record, outcome.bad_input) == (None, True)
    assert "does not cover the window 2100 to 2180 cm-1" in outcome.error
    assert "не покрывает окно от 2100 до 2180 см⁻¹" in outcome.message.text("ru")


def test_a_killed_run_resumes_without_repeating_its_work(gasref, tmp_path, monkeypatch):
    command = [sys.executable, "-m", "gasref", *shlex.split(RETRIEVE)]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        for _ in range(3):
            process.stdout.readline()
        process.send_signal(getattr(signal, "SIGKILL", signal.SIGTERM))
    saved = tmp_path / "run" / "records.jsonl"
    lines = saved.read_bytes().splitlines(keepends=True)
    saved.write_bytes(b"".join(lines[:2]) + lines[2][:100])
    assert "--resume" in gasref(RETRIEVE).err

    fitted, call = [], RetrievalJob.__call__
    monkeypatch.setattr(
        RetrievalJob, "__call__", lambda job, path: fitted.append(path.name) or call(job, path)
    )
    assert len(records(gasref(f"{RETRIEVE} --resume --json").out)) == len(summary(tmp_path)) == 10
    assert fitted == NAMES[2:]
    assert len(records(saved.read_text("utf-8"))) == 10


def test_resuming_never_keeps_a_result_of_other_options_or_files(gasref, tmp_path):
    gasref(RETRIEVE)
    assert "10 records" in gasref(f"{RETRIEVE} --resume --method cls").err
    (tmp_path / "10.csv").write_bytes((tmp_path / "50.csv").read_bytes())
    assert gasref(f"{RETRIEVE} --resume").status == 2
    assert "9 from the earlier run" in gasref(f"{RETRIEVE} --resume --force").out
    assert float(summary(tmp_path)[0]["x_CO (mol/mol)"]) == pytest.approx(50e-6, rel=1e-3)


def test_processes_threads_and_a_dask_cluster_give_the_same_records(gasref):
    from distributed import LocalCluster

    def run(options):
        return [
            essence(each) for each in records(gasref(f"{RETRIEVE} --json --force {options}").out)
        ]

    alone = run("")
    assert len(alone) == 10
    assert run("--jobs 2") == alone
    with ThreadPoolExecutor(3) as pool:
        outcomes = Series(gases=["CO"], **CONDITIONS).run(NAMES, pool)
        assert [essence(json.loads(each.record.to_json())) for each in outcomes] == alone
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=2, **local) as cluster:
        assert run(f"--scheduler {cluster.scheduler_address}") == alone


def test_four_gases_depend_neither_on_the_order_nor_on_jobs(tmp_path, data_dir):
    """The reference spectra hold far more water and CO than the exhaust, and need other nodes."""
    lists = ("H2O_400-4000.par.gz", "CO2_1750-2500.par.gz", "CO_2020.par", "NO_1700-2000.par.gz")
    options = (
        '--y absorbance --window 1850:2230 --temperature "191.0(5) °C" --pressure "101.3(2) kPa" '
        '--path "5.11(1) m" --max-opd "2.07 cm" --apodization norton-beer-medium --json'
    )
    for name in lists:
        options += f' --gas {name.split("_")[0]} --lines "{data_dir / "lines" / name}"'

    def run(paths, jobs):
        # The command gives linear algebra one thread, which it cannot once numpy is loaded.
        line = ["retrieve", *map(str, paths), *shlex.split(options), "--jobs", str(jobs)]
        found = subprocess.check_output([sys.executable, "-m", "gasref", *line], cwd=tmp_path)
        return [essence(each) for each in records(found.decode())]

    paths = sorted((data_dir / "exhaust").glob("*.spc"))
    forwards = run(paths, 1)
    assert len(forwards) == 14
    assert run(paths[::-1], 2)[::-1] == forwards


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"{RETRIEVE} --method best", "unknown method"),
        (f"{RETRIEVE} --jobs 2 --scheduler here", "choose one"),
        (RETRIEVE.replace("--out run", "--resume"), "needs the --out folder"),
    ],
)
def test_bad_options_fail_once_and_write_nothing(gasref, tmp_path, line, cause):
    run = gasref(line)
    assert (run.status, run.err.count("\n"), len(list(tmp_path.iterdir()))) == (2, 1, 10)
    assert cause in run.err


def test_the_plot_shows_each_amount_against_time_with_a_gap_for_a_failure(
    gasref, tmp_path, monkeypatch
):
    from matplotlib.figure import Figure

    drawn, save = [], Figure.savefig
    monkeypatch.setattr(Figure, "savefig", lambda f, *a, **k: drawn.append(f) or save(f, *a, **k))
    (tmp_path / "30.csv").write_text("=not a spectrum")
    assert "interval" in gasref(f"{RETRIEVE} --interval 3kg").err
    gasref(f'{RETRIEVE} --interval "0,5 мин"')
    assert (tmp_path / "run" / "series.png").read_bytes().startswith(b"\x89PNG")
    [line] = drawn[0].axes[0].lines
    assert line.get_xdata() == pytest.approx(range(0, 300, 30))
    expected = [float("nan") if x == 30 else x for x in AMOUNTS]
    assert line.get_ydata() == pytest.approx(expected, rel=1e-3, nan_ok=True)
