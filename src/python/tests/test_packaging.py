"""The wheel's layout and the clusters' files. scripts/check-packages.sh installs and runs a real wheel."""

import base64
import configparser
import hashlib
import json
import tarfile
import zipfile

import pytest

import build_backend
from multifit import _job
from stand_in import Session


def test_a_wheel_is_typed_tagged_and_truly_recorded(tmp_path):
    (tmp_path / "program").write_bytes(b"a program")

    name = build_backend.build_wheel(str(tmp_path), {"runtime": "osx-arm64", "program": str(tmp_path / "program")})

    wheel = zipfile.ZipFile(tmp_path / name)
    record_name = f"multifit-{build_backend.project_version()}.dist-info/RECORD"
    recorded = dict(line.split(",")[:2] for line in wheel.read(record_name).decode().splitlines())
    assert name.endswith("-py3-none-macosx_12_0_arm64.whl")
    assert sorted(recorded) == sorted(wheel.namelist()) and "multifit/py.typed" in recorded
    assert wheel.getinfo("multifit/bin/multifit").external_attr >> 16 & 0o111 == 0o111
    assert base64.urlsafe_b64decode(recorded["multifit/bin/multifit"][7:] + "=") == hashlib.sha256(b"a program").digest()


def test_a_source_distribution_holds_all_that_the_wheel_is_built_from(tmp_path):
    name = build_backend.build_sdist(str(tmp_path))

    with tarfile.open(tmp_path / name) as archive:
        held = {path.partition("/")[2] for path in archive.getnames()}
    assert {"PKG-INFO", "pyproject.toml", "src/python/tools/build_backend.py", "src/MultiFit.Cli/Program.cs"} <= held


@pytest.mark.parametrize("sdks, found", [(None, "no `dotnet`"), ("", "no SDK"), ("8.0.100 [/sdk]", "only 8.0.100")])
def test_a_build_without_the_sdk_says_what_is_missing(tmp_path, monkeypatch, sdks, found):
    if sdks is not None:
        (tmp_path / "dotnet").write_text(f"#!/bin/sh\necho '{sdks}'\n")
        (tmp_path / "dotnet").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("DOTNET_ROOT", raising=False)

    with pytest.raises(SystemExit, match=f"needs the .NET 10 SDK, and this machine has {found}"):
        build_backend.build_wheel(str(tmp_path))


def arguments_of(job):
    if "args" in job:
        return job["args"]
    task = job["tasks"][0]["python_wheel_task"]
    entry_points = configparser.ConfigParser()
    entry_points.read_string(build_backend.ENTRY_POINTS)
    assert entry_points["console_scripts"][task["entry_point"]] == f"{task['package_name']}._job:main"
    return task["parameters"]


@pytest.mark.parametrize("file", ["databricks-job.json", "databricks-serverless-job.json", "livy-batch.json"])
def test_a_clusters_file_plans_the_nightly_scan(program, stand_in, repository, tmp_path, capsys, file):
    command, job_file, *flags = arguments_of(json.loads((repository / "cluster-config" / "python" / file).read_text()))
    examples = repository / "jobs" / "examples"
    ours = {"date": "date=2026-12-20", "lake": f"lake={examples / 'lake'}", "results": f"results={tmp_path}"}
    ours["main.multifit.runs"] = "multifit_runs"
    arguments = [command, str(examples / job_file.rpartition("/")[2]), *(ours.get(flag.split("=")[0], flag) for flag in flags)]

    code = _job.run(Session(stand_in), program, [*arguments, "--dry-run"])

    printed = capsys.readouterr()
    assert code == 0, printed.err
    assert str(tmp_path) in printed.out
