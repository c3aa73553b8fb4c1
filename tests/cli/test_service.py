import subprocess
import sys


def test_a_backlog_of_a_few_cycles_causes_no_garbage_collection():
    code = """
import gc
from teamrt.cli.service import run_service

async def service():
    gc.collect()
    before = gc.get_stats()
    for _ in range(20):
        backlog = [[] for _ in range(2000)]
        del backlog
    assert gc.get_stats() == before

run_service("test", service)
"""
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
