"""Builds a copy of the project with sanitizers, and fuzzes it until the time is up."""

import argparse
import filecmp
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

from tests.fuzz.seeds import write_seeds

ROOT = Path(__file__).parents[2]
COPIED = ("analyzer", "codec", "resources", "tests", "setup.py", "pyproject.toml", "README.md")
NOT_COPIED = (".so", ".pyc", ".json")
SANITIZERS = "-fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all"
# Tracing comparisons costs much, and cannot steer bytes through an arithmetic decoder.
UNWANTED = "-fno-sanitize=function,vptr -fno-sanitize-coverage=trace-cmp,stack-depth"
FUZZER_OPTIONS = [
    "-max_len=32768",
    "-timeout=120",
    "-rss_limit_mb=3072",
    "-entropic_scale_per_exec_time=1",
    "-report_slow_units=120",
    "-print_funcs=0",
    "-detect_leaks=0",
]


def copy_sources(tree):
    """Unchanged files keep their dates, so that only what has changed is compiled again."""
    wanted = {
        path.relative_to(ROOT)
        for name in COPIED
        for path in (ROOT / name, *(ROOT / name).rglob("*"))
        if path.is_file() and path.suffix not in NOT_COPIED
    }
    for path in wanted:
        if not (tree / path).exists() or not filecmp.cmp(ROOT / path, tree / path, shallow=False):
            (tree / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(ROOT / path, tree / path)
    for path in (*tree.glob("codec/**/*.p[xy]*"), *tree.glob("analyzer/**/*.py")):
        if path.suffix != ".pyc" and path.relative_to(tree) not in wanted:
            path.unlink()
    for module in tree.glob("codec/**/*.so"):
        if not module.with_name(module.name.partition(".")[0] + ".pxd").exists():
            module.unlink()


def build(tree):
    copy_sources(tree)
    settings = {
        "CC": "clang",
        "LDSHARED": "clang -shared",
        "CFLAGS": f"{SANITIZERS} {UNWANTED} -w",
        "CCC_OVERRIDE_OPTIONS": "# O1 +-gline-tables-only",  # These come after setup.py's flags.
    }
    command = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace", "--parallel=1"]
    subprocess.run(command, cwd=tree, env=os.environ | settings, check=True)


def run_target(tree, findings, arguments):
    import atheris

    # A preloaded libFuzzer finds our mutators only if their hooks are preloaded too.
    hooks = Path(atheris.__file__).parent.glob("custom_*.so")
    settings = {
        "LD_PRELOAD": ":".join(map(str, [Path(atheris.path(), "asan_with_fuzzer.so"), *hooks])),
        "ASAN_OPTIONS": "detect_leaks=0:allocator_may_return_null=1:malloc_context_size=2"
        ":quarantine_size_mb=64:handle_abort=1",
        "UBSAN_OPTIONS": "print_stacktrace=1",
        "PYTHONMALLOC": "malloc",  # Python's own allocator would hide reads past a bytes object.
        "OPENBLAS_NUM_THREADS": "1",
    }
    command = [sys.executable, "-m", "tests.fuzz.target", findings, *FUZZER_OPTIONS, *arguments]
    return subprocess.run(command, cwd=tree, env=os.environ | settings).returncode


def main():
    parser = argparse.ArgumentParser("python -m tests.fuzz", description=__doc__)
    parser.add_argument("streams", nargs="*", type=Path, help="files or folders for more seeds")
    parser.add_argument("--minutes", type=float, default=30)
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "fuzz")
    parser.add_argument("--replay", type=Path, help="run this one input instead")
    options = parser.parse_args()
    tree, corpus, findings = (options.folder.resolve() / n for n in ("tree", "corpus", "findings"))
    for folder in (tree, corpus, findings):
        folder.mkdir(parents=True, exist_ok=True)
    build(tree)
    earlier = {path: path.stat().st_mtime for path in findings.iterdir()}
    if options.replay:
        run_target(tree, findings, [f"-artifact_prefix={findings}/", options.replay.resolve()])
    else:
        write_seeds(corpus, options.streams)
        end = time.monotonic() + 60 * options.minutes
        # A sanitizer's report ends the process.
        while (left := int(end - time.monotonic())) > 0 and run_target(
            tree, findings, [f"-max_total_time={left}", f"-artifact_prefix={findings}/", corpus]
        ):
            if all(path in earlier for path in findings.iterdir()):
                sys.exit("The fuzzer has stopped without a new finding; see above.")
    found = [path for path in findings.iterdir() if path.stat().st_mtime != earlier.get(path)]
    print("\n".join(["Findings:", *map(str, sorted(found))]) if found else "No findings.")
    sys.exit(bool(found))


main()
