"""Finds the packages and compiles the hot modules. Everything else is in pyproject.toml."""

import compileall
import json
import os
import runpy
import shutil
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).parent
JOBS = os.cpu_count() or 1
# Run by path: importing `codec` would refuse, as nothing is built yet.
FRESHNESS = runpy.run_path(str(ROOT / "codec" / "freshness.py"))
FINGERPRINT = FRESHNESS["fingerprint"]()
HEADERS = sorted(str(path.relative_to(ROOT)) for path in ROOT.glob("codec/vector/*.h"))
# Kernels marked @inline count on it: their constant arguments make loops of their own.
FLAGS = ["-O3", "-fwrapv", "-g0", "-DCYTHON_INLINE=inline __attribute__((always_inline))"]

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "infer_types": True,
    "auto_pickle": False,
}


def require_build_tools(compiler: str) -> None:
    if not shutil.which(compiler):
        sys.exit(
            f"Bitloupe's decoder is compiled as it is installed, but `{compiler}` was not found. "
            "Install a C compiler (Debian: apt install build-essential; macOS: "
            "xcode-select --install), or name one in CC."
        )
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        sys.exit("Python's C headers are missing. Install them (Debian: apt install python3-dev).")


class BuildExtensions(build_ext):
    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or JOBS

    def build_extensions(self) -> None:
        is_msvc = self.compiler.compiler_type == "msvc"  # which names what it lacks by itself
        if not is_msvc:
            require_build_tools(self.compiler.compiler_so[0])
        translated = cythonize(
            self.extensions, build_dir="build/c", compiler_directives=DIRECTIVES, nthreads=JOBS
        )
        for extension, in_c in zip(self.extensions, translated, strict=True):
            extension.sources = in_c.sources
            extension.extra_compile_args = [] if is_msvc else FLAGS
        super().build_extensions()

    def run(self) -> None:
        super().run()
        if self.inplace or self.editable_mode:
            for path in FRESHNESS["leftovers"]():
                path.unlink()
            for package in ("analyzer", "codec"):  # as pip does for an installed copy
                compileall.compile_dir(ROOT / package, quiet=1)
            FRESHNESS["STAMP"].write_text(json.dumps(FINGERPRINT))


def extensions() -> list[Extension]:
    sources = [path.relative_to(ROOT) for path in FRESHNESS["compiled_sources"]()]
    return [
        Extension(
            ".".join(path.with_suffix("").parts), [str(path)], include_dirs=["."], depends=HEADERS
        )
        for path in sources
    ]


# The guard keeps Cython's worker processes from running the build again.
if __name__ == "__main__":
    setup(
        packages=[*find_packages(include=["analyzer*", "codec*"]), "analyzer.resources"],
        ext_modules=extensions(),
        cmdclass={"build_ext": BuildExtensions},
    )
