"""Run the commands of docs/own-kind.md on Siburg's punching tests: python -m training.own_kind_page

It needs siburg/Daten_Siburg.xlsx in the folder that SHEARZOO_DATA names. The commands print no row of it.
"""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from training.pages import replace_section

# By section: the lines of the command.
_SHOWN = {
    "compare": (
        'compare Daten_Siburg.xlsx --target V_test --series Forscher --column "fcm,cyl=fc"',
        "--column Fläche=A --features d,A,rho_l,fc,fym --unit V_test=MN --unit d=mm --unit A=mm² --no-track",
        '--formula "u0 = where(abs(A/c1**2 - pi/4) < 0.001, pi*c1, 2*(c1 + A/c1)); k = min(1 + sqrt(200/d), 2);',
        '0.18*k*(min(rho_l, 2)*fc)**(1/3)*(u0 + 4*pi*d)*d/1e6"',
    ),
    "train": ("train power_law results/study.toml --trend fc=+ --intervals --out punching.json --no-track",),
    "predict": ("predict --model punching.json --set d=200 A=90000 rho_l=1 fc=30 fym=500",),
}


def _output(lines: tuple[str, ...], folder: str) -> str:
    command = [sys.executable, "-u", "-m", "zoo", *shlex.split(" ".join(lines))]
    run = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
    if run.returncode:
        raise RuntimeError(run.stdout)
    return "\n".join(line for line in run.stdout.splitlines() if "━" not in line).strip()


def own_kind_page() -> None:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(Path(os.environ["SHEARZOO_DATA"]) / "siburg" / "Daten_Siburg.xlsx", folder)
        for section, lines in _SHOWN.items():
            typed = " \\\n    ".join(lines)
            replace_section("own-kind.md", section, f"```text\n$ shearzoo {typed}\n{_output(lines, folder)}\n```")


if __name__ == "__main__":
    own_kind_page()
