"""Builds the program with Go, and puts it in the wheel. CARAVAN_PLATFORM, such as linux/arm64, builds for another."""

import os
import platform
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The program is linked statically, so any C library will do. Go 1.26 needs macOS 12.
TAGS = {
    "linux/amd64": "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
}
PROCESSORS = {"x86_64": "amd64", "aarch64": "arm64"}


class ProgramHook(BuildHookInterface):  # type: ignore[type-arg]  # its parameters differ between versions
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        repository = Path(self.root, "../..").resolve()
        check_means(repository)
        target, tag = choose_platform()
        self.stage = tempfile.TemporaryDirectory(prefix="caravan-wheel-")
        stage = Path(self.stage.name)
        release = ["-unpacked", "-version", self.metadata.version, "-out", str(stage), target]
        if subprocess.run(["go", "run", "./tools/release", *release], cwd=repository).returncode != 0:
            raise SystemExit("Go could not build Caravan; its own message is above. It must be Go 1.26 or later.")
        (program,) = stage.glob("caravan*")
        if version == "editable":
            Path(self.root, "caravan/bin").mkdir(exist_ok=True)
            shutil.copy(program, Path(self.root, "caravan/bin"))
        else:
            build_data["force_include"][str(program)] = f"caravan/bin/{program.name}"
        for name in ("LICENSE", "THIRD-PARTY-NOTICES"):
            build_data["extra_metadata"][str(stage / name)] = name
        build_data.update(pure_python=False, tag=f"py3-none-{tag}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.stage.cleanup()


def check_means(repository: Path) -> None:
    if not (repository / "go.mod").is_file():
        raise SystemExit("Caravan is built from its whole repository. Install from a clone, a git URL or a wheel.")
    if not shutil.which("go"):
        raise SystemExit(
            "Building Caravan needs Go 1.26 or later, and there is no `go` on the PATH. "
            "Install it from https://go.dev/dl, or install one of Caravan's wheels, which need no Go."
        )


def choose_platform() -> tuple[str, str]:
    """Returns the platform by Go's name for it, and by the wheel's."""
    if named := os.environ.get("CARAVAN_PLATFORM"):
        if named not in TAGS:
            raise SystemExit(f"CARAVAN_PLATFORM is {named!r}; it must be one of {', '.join(TAGS)}")
        return named, TAGS[named]
    processor = platform.machine().lower()
    here = f"{platform.system().lower()}/{PROCESSORS.get(processor, processor)}"
    return here, TAGS.get(here, sysconfig.get_platform().replace("-", "_").replace(".", "_"))
