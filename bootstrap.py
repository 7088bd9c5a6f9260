"""Install standrig into .venv beside this file, then run it.

python bootstrap.py demo      any standrig command; with none, the window opens
python bootstrap.py test      the tests; further arguments go to pytest
"""

import hashlib
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def install(extras: str) -> None:
    fingerprint = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed{extras}"
    if stamp.exists() and stamp.read_text() == fingerprint:
        return
    print("Installing into .venv; the first time takes a minute or two.", file=sys.stderr, flush=True)
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=sys.platform != "win32")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".{extras}"], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; pip gives the cause above. With no network, see docs/install.md.")
    stamp.write_text(fingerprint)


def call(command: list, folder: "Path | None" = None) -> int:
    child = subprocess.Popen([PYTHON, "-m", *command], cwd=folder)
    while True:
        try:
            return child.wait()
        except KeyboardInterrupt:
            continue  # The child got Ctrl-C too, and needs its time to make the stand safe.


def main(arguments: list) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("standrig needs Python 3.11 or newer.")
    if arguments[:1] == ["test"]:
        install("[test]")
        return call(["pytest", "-n", "auto", "--maxprocesses=4", "--dist=worksteal", *arguments[1:]], ROOT)
    install("")
    return call(["standrig", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
