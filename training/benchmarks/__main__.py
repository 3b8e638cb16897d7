"""Run the benchmarks and rewrite their sections: `make benchmarks`, or `make benchmarks ARGS=NAME`.

Our targets are printed, and stay out of the page. `against_last_release`, or `against_last_release=COMMIT`, only prints.
"""

import os
import platform
import re
import sys
import traceback
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from training.benchmarks import (
    anchored,
    checks,
    commands,
    differences,
    formulas,
    learners,
    networks,
    searches,
    tables,
    updating,
)
from training.benchmarks.section import Section
from training.pages import replace_section

BENCHMARKS: dict[str, Callable[[], Section]] = {
    function.__name__: function
    for function in (
        anchored.anchored_deep,
        anchored.anchored_slender,
        anchored.anchored_small,
        learners.learner_accuracy,
        learners.learner_seeds,
        tables.eight_tables,
        tables.inferred_series,
        learners.learner_fits,
        updating.updating,
        differences.differences,
        networks.network_noise,
        networks.network_speed,
        searches.search_speed,
        searches.search_recovery,
        formulas.predict_speed,
        commands.command_speed,
        commands.reading_speed,
        commands.compare_scale,
        checks.check_slips,
    )
}
_AGAINST = "against_last_release"


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}, Python {platform.python_version()}"


def run(name: str) -> None:
    """Run one benchmark, write its section, and print the section and the targets."""
    if name in BENCHMARKS:
        section = BENCHMARKS[name]()
        text = f"{section.text}\n\n`make benchmarks ARGS={name}`, on {hardware()}."
        replace_section("benchmarks.md", name, text)
    else:
        section = commands.against_last_release(name.partition("=")[2] or commands.LAST_RELEASE)
        text = section.text
    print(text, end="\n\n", flush=True)
    for target in section.targets:
        print(f"{target} [{name}]", flush=True)
    print(flush=True)


def main(names: Sequence[str]) -> None:
    """Run the named benchmarks, or all. One that fails keeps its old section, and does not stop the others."""
    if unknown := [name for name in names if name not in BENCHMARKS and name.partition("=")[0] != _AGAINST]:
        sys.exit(f"No benchmark is called {', '.join(unknown)}. Choose from {', '.join(BENCHMARKS)} and {_AGAINST}.")
    failed = []
    for name in names or BENCHMARKS:
        try:
            run(name)
        except Exception:
            traceback.print_exc()
            failed.append(name)
    if failed:
        sys.exit(f"These benchmarks failed, so their sections were not rewritten: {' '.join(failed)}")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(sys.argv[1:])
