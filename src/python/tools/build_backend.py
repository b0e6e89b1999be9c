"""Builds the wheel, for pip and for scripts/build-wheel.sh (PEP 517).

The wheel is a few Python files and one program, which the .NET SDK builds. So this needs no other package, and pip can run it
where there is no package index. The setting `runtime` is a .NET runtime such as osx-arm64, by default this machine's. The setting
`program` is a self-contained build for it that is already made.
"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Mapping

REPOSITORY = Path(__file__).resolve().parents[3]
PACKAGE = REPOSITORY / "src" / "python" / "multifit"
SDK_NEEDED = 10

# The oldest systems that .NET 10 runs on.
PLATFORM_TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "linux-musl-x64": "musllinux_1_2_x86_64",
    "linux-musl-arm64": "musllinux_1_2_aarch64",
    "osx-x64": "macosx_12_0_x86_64",
    "osx-arm64": "macosx_12_0_arm64",
    "win-x64": "win_amd64",
    "win-arm64": "win_arm64",
}

METADATA = """\
Metadata-Version: 2.1
Name: multifit
Version: {version}
Summary: Tells whether columns are independent and, if not, where, with an exact p-value.
License: MIT
Classifier: Topic :: Scientific/Engineering :: Mathematics
Classifier: Typing :: Typed
Requires-Python: >=3.8
Description-Content-Type: text/markdown

{description}"""

WHEEL = """\
Wheel-Version: 1.0
Generator: multifit
Root-Is-Purelib: false
Tag: {tag}
"""

ENTRY_POINTS = """\
[console_scripts]
multifit = multifit.__main__:main
multifit-job = multifit._job:main
"""


def build_sdist(sdist_directory: str, config_settings: Mapping[str, str] | None = None) -> str:
    """The whole repository, since the program is built from it."""
    stem = f"multifit-{project_version()}"
    listed = subprocess.run(["git", "ls-files", "-z"], cwd=REPOSITORY, check=True, stdout=subprocess.PIPE).stdout
    about = metadata()
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for name in os.fsdecode(listed).split("\0")[:-1]:
            archive.add(REPOSITORY / name, f"{stem}/{name}")
        entry = tarfile.TarInfo(f"{stem}/PKG-INFO")
        entry.size = len(about)
        archive.addfile(entry, io.BytesIO(about))
    return f"{stem}.tar.gz"


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, str] | None = None, metadata_directory: str | None = None,
) -> str:
    settings = config_settings or {}
    runtime = settings.get("runtime") or this_runtime()
    if runtime not in PLATFORM_TAGS:
        sys.exit(f"error: There is no wheel for '{runtime}'. The runtimes are {', '.join(PLATFORM_TAGS)}.")
    suffix = ".exe" if runtime.startswith("win") else ""
    program = Path(settings["program"]).read_bytes() if settings.get("program") else publish(runtime, suffix)

    version = project_version()
    tag = f"py3-none-{PLATFORM_TAGS[runtime]}"
    about = f"multifit-{version}.dist-info"
    files = {f"multifit/{path.name}": path.read_bytes() for path in [*sorted(PACKAGE.glob("*.py")), PACKAGE / "py.typed"]}
    files[f"multifit/bin/multifit{suffix}"] = program
    files[f"{about}/METADATA"] = metadata()
    files[f"{about}/WHEEL"] = WHEEL.format(tag=tag).encode()
    files[f"{about}/entry_points.txt"] = ENTRY_POINTS.encode()
    files[f"{about}/LICENSE"] = (REPOSITORY / "LICENSE").read_bytes()
    files[f"{about}/RECORD"] = record_of(files, f"{about}/RECORD")

    name = f"multifit-{version}-{tag}.whl"
    write_zip(Path(wheel_directory, name), files)
    return name


def metadata() -> bytes:
    description = (REPOSITORY / "docs" / "python.md").read_text(encoding="utf-8")
    return METADATA.format(version=project_version(), description=description).encode()


def project_version() -> str:
    properties = (REPOSITORY / "Directory.Build.props").read_text(encoding="utf-8")
    return str(re.findall("<Version>(.+)</Version>", properties)[0])


def this_runtime() -> str:
    machine = platform.machine().lower()
    processor = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(machine, machine)
    system = {"darwin": "osx", "win32": "win"}.get(sys.platform, sys.platform)
    if system == "linux" and platform.libc_ver()[0] != "glibc":
        system = "linux-musl"
    return f"{system}-{processor}"


def find_sdk() -> str:
    dotnet = shutil.which("dotnet") or shutil.which("dotnet", path=os.environ.get("DOTNET_ROOT", ""))
    listed = subprocess.run([dotnet, "--list-sdks"], capture_output=True, text=True).stdout if dotnet else ""
    versions = [line.split()[0] for line in listed.splitlines() if line[:1].isdigit()]
    if dotnet and any(int(version.split(".")[0]) == SDK_NEEDED for version in versions):
        return dotnet
    found = f"only {', '.join(versions)}" if versions else "no SDK" if dotnet else "no `dotnet` on its PATH"
    sys.exit(
        f"error: Building multifit from source needs the .NET {SDK_NEEDED} SDK, and this machine has {found}.\n"
        "Install it from https://dot.net, or install a wheel that scripts/build-wheel.sh made elsewhere: that needs no .NET.")


def publish(runtime: str, suffix: str) -> bytes:
    """The program as one file, as scripts/build-self-contained.sh makes it. Windows cannot run that script."""
    command = [find_sdk(), "publish", "src/MultiFit.Cli", "-c", "Release", "-r", runtime, "--self-contained"]

    # A newer SDK's warnings must not stop an install, and build servers would outlive it.
    command += ["-p:PublishSingleFile=true", "-p:RunAnalyzers=false", "-p:TreatWarningsAsErrors=false", "--disable-build-servers"]
    with tempfile.TemporaryDirectory() as folder:
        if subprocess.run([*command, "-o", folder], cwd=REPOSITORY).returncode != 0:
            sys.exit("error: The .NET SDK could not build multifit. Its output above says why.")
        return Path(folder, f"MultiFit.Cli{suffix}").read_bytes()


def record_of(files: Mapping[str, bytes], own_name: str) -> bytes:
    lines = []
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        lines.append(f"{name},sha256={digest},{len(content)}\n")
    return "".join([*lines, f"{own_name},,\n"]).encode()


def write_zip(path: Path, files: Mapping[str, bytes]) -> None:
    unix, executable_file, plain_file = 3, 0o100755, 0o100644
    path.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = unix
            entry.external_attr = (executable_file if "/bin/" in name else plain_file) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    wanted_runtime, folder_of_wheel, built_program = sys.argv[1:]
    built = build_wheel(folder_of_wheel, {"runtime": wanted_runtime, "program": built_program})
    print(f"Built {Path(folder_of_wheel, built)}")
