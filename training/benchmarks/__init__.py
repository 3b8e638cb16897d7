"""Speed and accuracy, each measured beside its peer in one run. A benchmark returns a `Section` of docs/benchmarks.md."""

import os

# Every contestant gets one thread.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"
