"""Run the benchmarks and rewrite their sections: `make benchmarks`, or `make benchmarks ARGS=NAME`."""

import os
import platform
import re
import sys
import warnings
from pathlib import Path

from training.benchmarks import anchored, checks, commands, formulas, learners, networks, searches, updating
from training.pages import replace_section

BENCHMARKS = {
    function.__name__: function
    for function in (
        anchored.anchored_deep,
        anchored.anchored_slender,
        anchored.anchored_small,
        learners.learner_accuracy,
        learners.learner_seeds,
        learners.learner_punching,
        learners.learner_fits,
        updating.updating,
        networks.network_noise,
        networks.network_speed,
        searches.search_speed,
        searches.search_recovery,
        formulas.predict_speed,
        commands.command_speed,
        commands.compare_scale,
        checks.check_slips,
    )
}


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}, Python {platform.python_version()}"


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for name in sys.argv[1:] or BENCHMARKS:
        if name == "against_last_release":
            print(commands.against_last_release())
            continue
        text = f"{BENCHMARKS[name]()}\n\n`make benchmarks ARGS={name}`, on {hardware()}."
        print(text, end="\n\n", flush=True)
        replace_section("benchmarks.md", name, text)
