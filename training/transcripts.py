"""Run the commands whose output the manual shows. The corbels' need SHEARZOO_DATA, and print no row of the table."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from training.pages import DOCS, replace_section

# By page and section: the command, and the starts of the first line to show and of the first to leave out.
_SHOWN = {
    ("../README.md", "default"): ("compare --no-track", "", "Seen "),
    ("walk-through.md", "compare"): ("compare my_tests.xlsx --column fck=fc --no-track", "", "On these"),
    ("walk-through.md", "train"): (
        "train leung results/study.toml --features a_d,fc,rho_l,rho_v --intervals --out mine.json --no-track",
        "Equation",
        "Check ",
    ),
    ("walk-through.md", "predict"): (
        "predict --set b=200 d=500 a_d=1.2 fc=30 rho_l=1.5 rho_v=0.3 --model mine.json",
        "",
        "",
    ),
    ("own-kind.md", "compare"): ("compare corbels.toml --figures pdf --no-track", "Held out", "Inputs of"),
    ("own-kind.md", "train"): (
        "train proposed.toml:coefficients corbels.toml --intervals --out corbel.json --no-track",
        "Equation",
        "corbels.xlsx (",
    ),
    ("own-kind.md", "predict"): ("predict --model corbel.json --set b=200 d=350 av=200 fck=35 rf=0.012", "", ""),
}


def write_tutorial_files(folder: Path, public_data: Path) -> None:
    """Put what the tutorials start from in a folder. A TOML block's first line names its file."""
    shutil.copy(DOCS / "my_tests.xlsx", folder)
    shutil.copy(public_data / "custom" / "corbels.xlsx", folder)
    page = (DOCS / "own-kind.md").read_text(encoding="utf-8")
    for name, text in re.findall(r"```toml\n# (\S+)\n(.*?)```", page, re.DOTALL):
        (folder / name).write_text(text, encoding="utf-8")


def transcripts() -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_tutorial_files(Path(folder), Path(os.environ["SHEARZOO_DATA"]))
        for (page, section), (line, start, end) in _SHOWN.items():
            command = [sys.executable, "-u", "-m", "zoo", *shlex.split(line)]
            run = subprocess.run(
                command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
            )
            if run.returncode:
                raise RuntimeError(run.stdout)
            text = "\n".join(each for each in run.stdout.splitlines() if "━" not in each)
            text = "…" + text[text.index(f"\n{start}") :] if start else text
            text = text[: text.index(f"\n{end}")].rstrip() + "\n…" if end else text
            replace_section(page, section, f"```text\n$ shearzoo {line}\n{text.strip()}\n```")
