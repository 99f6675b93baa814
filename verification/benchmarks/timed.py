"""Runs a command, and writes its wall time in seconds and the peak memory of its largest process in MB to a file.

usage: timed.py FILE COMMAND...

Linux starts a process's peak at the size of its parent. So the parent must be a small program like this one.
"""

import os
import sys
import time

start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
seconds = time.perf_counter() - start
with open(sys.argv[1], "w") as file:
    print(seconds, usage.ru_maxrss / 1024, file=file)
sys.exit(status != 0)
