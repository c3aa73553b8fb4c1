"""The command line: the only place that joins runtime, roles, coach and drivers."""

import os

# Before NumPy loads. Our arrays are small, and its idle threads would spin on the other cores.
for _variable in "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS":
    os.environ.setdefault(_variable, "1")
