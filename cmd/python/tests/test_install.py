import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import hatch_build

PACKAGE = Path(__file__).resolve().parents[1]
REPOSITORY = PACKAGE.parents[1]
CASES = REPOSITORY.parent / "shared/cases/fleets"
PLAN = "import caravan, sys; p = caravan.solve(*sys.argv[1:], time=1); print(f'{p.cost:.2f}', len(p.unserved))"


def test_a_build_without_go_says_so(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(SystemExit, match=r"needs Go 1\.26 or later"):
        hatch_build.check_means(REPOSITORY)


def test_every_platform_of_a_release_has_a_tag():
    listed = re.search(r"var platforms = .*", (REPOSITORY / "tools/release/main.go").read_text())[0]
    assert re.findall(r'"(.*?)"', listed) == list(hatch_build.TAGS)


def installs_and_plans(home, requirement):
    if not CASES.is_dir():
        pytest.skip(f"there is no {CASES}")
    day = [CASES / "day-7.csv", CASES / "fleet-7.csv"]
    subprocess.run([sys.executable, "-m", "venv", home / "venv"], check=True)
    scripts = home / "venv/bin"
    subprocess.run([scripts / "pip", "install", requirement], cwd=home, check=True)
    bare = {"cwd": home, "env": os.environ | {"PATH": str(scripts)}, "text": True}
    assert subprocess.check_output(["python", "-c", PLAN, *day], **bare) == "216.49 0\n"
    assert "cost 216.49" in subprocess.check_output(["caravan", "solve", day[0], "--fleet", day[1]], **bare)


@pytest.mark.install
def test_a_wheel_installs_and_plans(tmp_path):
    subprocess.run([sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", tmp_path, PACKAGE], check=True)
    (wheel,) = tmp_path.glob("caravan-*-py3-none-*.whl")
    assert not wheel.name.endswith("any.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {"py.typed", "LICENSE", "THIRD-PARTY-NOTICES"} <= {Path(name).name for name in archive.namelist()}
    installs_and_plans(tmp_path, wheel)


@pytest.mark.install
def test_a_git_url_installs_and_plans(tmp_path):
    commit = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=REPOSITORY, text=True).strip()
    installs_and_plans(tmp_path, f"git+{REPOSITORY.as_uri()}@{commit}#subdirectory=cmd/python")
