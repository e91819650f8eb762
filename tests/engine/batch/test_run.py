import csv
import os
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

import spa01
from spa01.batch.inputs import find_files
from spa01.batch.run import run_batch
from spa01.batch.settings import BatchSettings
from spa01.correction.caltech import correct
from spa01.errors import Spa01Error
from tests.support import SAMPLES

QUICK = BatchSettings(f1=0.2, dampings=(0.05,), periods=(0.5, 1))


@pytest.fixture
def archive(tmp_path):
    for folder, sample in (("a", "digital.asa"), ("b/deep", "film.txt")):
        (tmp_path / "in" / folder).mkdir(parents=True)
        shutil.copy(SAMPLES / sample, tmp_path / "in" / folder / "same.name")
    return tmp_path / "in"


def summary(result):
    with Path(result.summary).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def workers():
    listed = subprocess.run(
        ["ps", "-A", "-ww", "-o", "pid=,ppid=,args="], capture_output=True, text=True
    )
    rows = (line.split(None, 2) for line in listed.stdout.splitlines())
    return [int(r[0]) for r in rows if int(r[1]) == os.getpid() and "spa01.batch.worker" in r[2]]


def test_results_equal_the_library_and_equal_names_do_not_collide(archive, tmp_path):
    result = run_batch(archive, tmp_path / "out", QUICK)
    rows = summary(result)
    assert [row["channel"] for row in rows] == ["N00E", "N90E", "V", "N45E"]
    for row in rows:
        expected = correct(spa01.read(row["file"]).channel(row["channel"]), f1=0.2).channel
        stored = tmp_path / "out" / row["result"]
        assert np.array_equal(spa01.read(stored).channel().velocity, expected.velocity)
        assert float(row["pgv (cm/s)"]) == np.abs(expected.velocity).max()
        spectra = spa01.response_spectra(expected.acceleration, 0.02, [0.5, 1], [0.05])
        assert spa01.load(str(stored).replace("_record", "_esp")).sd == pytest.approx(spectra.sd)
    assert "FNO" in rows[3]["warnings"]
    assert workers() == []


def test_bad_files_get_a_row_each_and_no_cell_is_a_formula(archive, tmp_path, monkeypatch):
    monkeypatch.chdir(archive)
    Path("=cmd|calc;@x").touch()
    Path("+cut").write_bytes((SAMPLES / "digital.asa").read_bytes()[:50_000])
    os.mkfifo("pipe")
    result = run_batch([".", "missing*"], tmp_path / "out", QUICK)
    failed = {row["file"]: row["reason"] for row in summary(result) if row["status"] == "failed"}
    assert set(failed) == {"'=cmd|calc;'@x", "'+cut", "pipe", "missing*"}
    assert "empty" in failed["'=cmd|calc;'@x"]
    assert "line" in failed["'+cut"]
    assert len(result.rows) - len(result.failures) == 4


def test_only_what_changed_is_done_again(archive):
    def run(settings=QUICK):
        return run_batch(archive, archive, settings)

    first = run()
    before = summary(first)
    again = run()
    assert (first.reused, again.reused, again.files, summary(again)) == (0, 2, 2, before)
    film = archive / "b/deep/same.name"
    film.write_text(film.read_text().replace("cm/s2", "mm/s2"))
    changed = run()
    assert changed.reused == 1
    assert changed.rows[3].values["pga"] == pytest.approx(first.rows[3].values["pga"] / 10)
    (archive / first.rows[0].result).unlink()
    assert run().reused == 1
    assert run(BatchSettings(periods=(1,), auto_corners=True)).reused == 0
    assert run().reused == 2


def test_an_interrupted_run_resumes(archive, tmp_path):
    def interrupt(fraction):
        if fraction:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_batch(archive, tmp_path / "out", QUICK, jobs=1, progress=interrupt)
    assert workers() == []
    assert run_batch(archive, tmp_path / "out", QUICK).reused == 1


def test_a_dead_worker_costs_one_file(archive, tmp_path, monkeypatch):
    from spa01.batch import processes

    give, killed = processes._give, []

    def give_then_kill_once(task, idle):
        worker = give(task, idle)
        if not killed:
            killed.append(os.kill(worker._process.pid, signal.SIGKILL))
        return worker

    monkeypatch.setattr(processes, "_give", give_then_kill_once)
    result = run_batch(archive, tmp_path / "out", QUICK, jobs=1)
    assert [row.failure and row.failure.code for row in result.rows] == ["WorkerDied", None]
    assert not run_batch(archive, tmp_path / "out", QUICK).failures


def test_someone_elses_summary_is_not_replaced_unasked(archive, tmp_path):
    (tmp_path / "summary.csv").write_text("mine")
    with pytest.raises(Spa01Error, match="exists"):
        run_batch(archive, tmp_path, QUICK)
    assert (tmp_path / "summary.csv").read_text() == "mine"


def test_patterns_folders_and_links_give_each_file_once(archive):
    (archive / "loop").symlink_to(archive)
    (archive / ".hidden").write_text("x")
    found = find_files([f"{archive}/b/*/*.name", archive, archive / "a" / ".." / "a"])
    assert found == [f"{archive}/b/deep/same.name", f"{archive}/a/same.name"]


@pytest.mark.filterwarnings("ignore")
def test_a_dask_cluster_gives_the_local_results(archive, tmp_path):
    distributed = pytest.importorskip("distributed")
    (archive / "empty").touch()
    local = run_batch(archive, tmp_path / "local", QUICK)
    size = {"n_workers": 2, "threads_per_worker": 1}
    with distributed.LocalCluster(
        host="127.0.0.1", dashboard_address="127.0.0.1:0", **size
    ) as cluster:
        remote = run_batch(archive, tmp_path / "dask", QUICK, scheduler=cluster.scheduler_address)
    assert summary(remote) == summary(local)
    for path in (tmp_path / "local").rglob("*.spa"):
        assert (
            tmp_path / "dask" / path.relative_to(tmp_path / "local")
        ).read_bytes() == path.read_bytes()
