"""Install what is needed into .venv, then open the app, run the tests or run the benchmarks.

python run.py [FILE] [--port P] ...     the app, with the options of `wnn explore`
python run.py check [PYTEST OPTIONS]    the linters, the type checks and the quick tests
python run.py test [PYTEST OPTIONS]     the same, with the slow tests and those in a browser
python run.py benchmark [NAME ...]      the benchmarks in tests/benchmarks
"""

import sys

# This comes first, since an older Python would stumble over the imports and annotations below.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"wnn needs Python 3.11 or later, and this is {sys.version.split()[0]}.")

import hashlib
import os
import platform
import shutil
import subprocess
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# What tells one Python from another: its version, its build and its processor.
IDENTIFY = "import sys, sysconfig; print(sys.version, sysconfig.get_platform())"
WARM_UP = """
from explorer.workers.tasks import warm_up
from wnn._space.products import compile_kernels
warm_up(None, solvers=True)
compile_kernels()
"""
LINTERS = ["ruff check .", "ruff format --check .", "mypy", "tests.scripts"]
# In the files' own order, each process starts the browser tests' server only once.
IN_PARALLEL = ["--numprocesses=2", "--dist=loadfile", "--no-loadscope-reorder"]
ONLY_QUICK = ["--ignore=tests/browser", "-m", "not slow"]


def call(*command: object, folder: Path | None = ROOT) -> None:
    status = subprocess.call([str(part) for part in command], cwd=folder)
    if status:
        sys.exit(status)


def check_platform() -> None:
    """Without wheels, pip would try to build LLVM or Arrow, and fail with pages of errors."""
    if sysconfig.get_platform() == "win-arm64":
        sys.exit(
            "Some packages that wnn needs have no wheels for Windows on ARM. Install the x64 "
            "build of Python, which Windows 11 runs on ARM too, and start run.py with that."
        )
    is_intel_mac = sys.platform == "darwin" and platform.machine() == "x86_64"
    if is_intel_mac and sys.version_info >= (3, 14):
        sys.exit(
            "numba, which wnn needs, has no wheels for Intel Macs from Python 3.14. Start run.py "
            "with Python 3.11, 3.12 or 3.13, or on Apple silicon with an arm64 build of Python."
        )


def identity(python: Path | str) -> bytes | None:
    """None if that Python does not start."""
    try:
        return subprocess.check_output([python, "-I", "-c", IDENTIFY], stderr=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError):
        return None


def remove_stale_venv() -> None:
    """Making an environment over an old one would keep the old one's Python."""
    if not os.path.lexists(VENV) or identity(PYTHON) == identity(sys.executable):
        return
    is_plain_folder = VENV.is_dir() and not VENV.is_symlink()
    if not is_plain_folder or (any(VENV.iterdir()) and not (VENV / "pyvenv.cfg").exists()):
        sys.exit(f"{VENV} is not an environment that run.py made. Move it away, and try again.")
    print("The Python of .venv is not this one, or is gone, so .venv is made anew.", flush=True)
    try:
        shutil.rmtree(VENV)
    except OSError as error:
        sys.exit(f"Could not remove {VENV}: {error}. Close what uses it, and delete it.")


def install(extras: str = "") -> None:
    """Install once for each Python, content of pyproject.toml and place of the project."""
    check_platform()
    remove_stale_venv()
    wanted = (ROOT / "pyproject.toml").read_bytes() + extras.encode() + bytes(ROOT)
    digest = hashlib.sha256(wanted).hexdigest()
    stamp = VENV / f"installed-{digest[:16]}"
    if not stamp.exists():
        print("Installing into .venv; this takes a minute or two, once.", flush=True)
        call(sys.executable, "-m", "venv", VENV)
        call(
            PYTHON, "-m", "pip", "install", "--quiet", "--prefer-binary", "--editable", f".{extras}"
        )
        stamp.touch()


def compile_loops() -> None:
    """Once for each state of the library, so that no first call has to."""
    sources = b"".join(path.read_bytes() for path in sorted((ROOT / "wnn").rglob("*.py")))
    stamp = VENV / f"compiled-{hashlib.sha256(sources).hexdigest()[:16]}"
    if not stamp.exists():
        # Where Python may not write bytecode by itself, every new process would parse the source.
        call(PYTHON, "-m", "compileall", "-q", "wnn", "explorer")
        call(PYTHON, "-c", WARM_UP)
        stamp.touch()


def is_debian() -> bool:
    release = Path("/etc/os-release")
    return Path("/etc/debian_version").exists() and "ubuntu" not in release.read_text()


@cache
def apt() -> list[str]:
    command = ["apt-get"] if os.geteuid() == 0 else ["sudo", "apt-get"]
    call(*command, "update", "-qq")
    return command


def unpack_nginx() -> None:
    """For the test behind a proxy. Installing the package would start a server on port 80."""
    folder = VENV / "nginx"
    if is_debian() and not (folder / "usr").exists():
        folder.mkdir(exist_ok=True)
        call(apt()[-1], "download", "-qq", "nginx", folder=folder)
        call("dpkg", "-x", *folder.glob("*.deb"), folder)


def install_browser() -> None:
    if any(map(shutil.which, ("chromium", "google-chrome"))) or os.environ.get("WNN_CHROMIUM"):
        return
    if is_debian():
        call(*apt(), "install", "-y", "-qq", "chromium", "chromium-headless-shell")
    else:
        call(PYTHON, "-m", "playwright", "install", "chromium")


def lint() -> dict[str, str]:
    """What each linter or type check that failed has printed."""
    complaints = {}
    for linter in LINTERS:
        command = [str(PYTHON), "-m", *linter.split()]
        done = subprocess.run(command, cwd=ROOT, capture_output=True)
        if done.returncode:
            complaints[linter] = (done.stdout + done.stderr).decode(errors="replace")
    return complaints


def run_tests(options: list[str]) -> int:
    environment = os.environ.copy()
    # Each of the two processes has one core, so idle threads must not spin on the other's.
    environment.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")
    environment.setdefault("OMP_WAIT_POLICY", "PASSIVE")
    # Otherwise each process would rewrite the assertions of every test file, on every run.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [str(PYTHON), "-m", "pytest", *IN_PARALLEL, *options]
    return subprocess.call(command, cwd=ROOT, env=environment)


def lint_and_test(options: list[str]) -> None:
    """The linters run beside the compiler and the tests, and report last."""
    # A browser test needs one of these tools too, and two installs at once would collide.
    call(PYTHON, "-m", "tests.scripts.tools")
    with ThreadPoolExecutor(1) as pool:
        linting = pool.submit(lint)
        compile_loops()
        status = run_tests(options)
        complaints = linting.result()
    for linter, complaint in complaints.items():
        print(f"\n{linter} failed:\n{complaint}")
    if complaints:
        sys.exit(1)
    if status:
        print("The linters and the type checks passed, but the tests did not.")
        sys.exit(status)
    print("The linters, the type checks and the tests passed.")


def main(arguments: list[str]) -> None:
    command, options = arguments[:1], arguments[1:]
    if command == ["check"]:
        install("[test]")
        lint_and_test([*ONLY_QUICK, *options])
    elif command == ["test"]:
        install("[test]")
        install_browser()
        unpack_nginx()
        lint_and_test(options)
    elif command == ["benchmark"]:
        install("[test,benchmark]")
        compile_loops()
        install_browser()
        call(PYTHON, "-m", "tests.benchmarks", *options)
    else:
        install()
        compile_loops()
        call(PYTHON, "-m", "wnn", "explore", *arguments, folder=None)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
