"""The pipe's protocol, against the launcher of this checkout. It needs no Pyomo."""

import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from pathlib import Path

from cpra import _pipe

ROOT = Path(__file__).resolve().parents[2]
LAUNCHER = os.environ.get("CPRA", str(ROOT / "cpra"))
CORNER = str(ROOT / "samples" / "corner.lp")


def market_split() -> str:
    """A simulated model that has a point at once, and no proof for hours."""
    draw = random.Random(1)
    rows = [[draw.randrange(100) for _ in range(50)] for _ in range(6)]
    lines = ["min", " + ".join(f"s{k}" for k in range(6)), "st"]
    for k, row in enumerate(rows):
        lines.append("".join(f"{a} x{i} + " for i, a in enumerate(row)) + f"s{k} = {sum(row) // 2}")
    return "\n".join([*lines, "binary", *(f"x{i}" for i in range(50)), "end", ""])


class PipeTest(unittest.TestCase):
    def setUp(self) -> None:
        self.pipe = _pipe.shared(LAUNCHER)

    def test_one_process_runs_many_commands_and_outlives_a_refusal(self) -> None:
        refusal = self.pipe.run(["solve", "no such fïle.lp"])
        self.assertEqual((refusal.status, refusal.out), (2, ""))
        self.assertIn("no such fïle.lp: no such file", refusal.err)
        for line in "solve -", "pipe", "":
            self.assertEqual(self.pipe.run(line.split()).status, 2)
        heard: list[str] = []
        reply = _pipe.shared(LAUNCHER).run(["solve", CORNER, "--json"], heard.append)
        self.assertAlmostEqual(json.loads(reply.out)["objective"], 16.25)
        self.assertIn("proved optimal", "".join(heard))
        self.assertIs(_pipe.shared(LAUNCHER), self.pipe)

    def test_ctrl_c_gives_the_answer_so_far(self) -> None:
        once = threading.Event()

        def interrupt(progress: str) -> None:
            if "best" in progress and not once.is_set():
                once.set()
                signal.raise_signal(signal.SIGINT)

        with tempfile.NamedTemporaryFile("w", suffix=".lp") as model:
            model.write(market_split())
            model.flush()
            answer = json.loads(self.pipe.run(["solve", model.name, "--json"], interrupt).out)
        self.assertEqual(answer["termination"]["reason"], "cancelled")
        self.assertEqual(len(answer["solution"]), 56)
        self.assertEqual(self.pipe.run(["solve", CORNER]).status, 0)

    def test_a_process_that_died_is_replaced(self) -> None:
        self.pipe.process.kill()
        with self.assertRaisesRegex(_pipe.PipeError, "has ended"):
            self.pipe.run(["solve", CORNER])
        self.assertEqual(_pipe.shared(LAUNCHER).run(["solve", CORNER]).status, 0)

    def test_the_process_ends_with_a_python_that_is_killed(self) -> None:
        script = (
            "import os, sys; from cpra import _pipe;"
            "print(_pipe.shared(sys.argv[1]).process.pid, flush=True); os.kill(os.getpid(), 9)"
        )
        command = [sys.executable, "-c", script, LAUNCHER]
        # Java shares that Python's standard error, which is at its end only when both are.
        found = subprocess.run(command, capture_output=True, text=True, timeout=120)
        self.assertEqual(found.returncode, -9, found.stderr)
        self.assertTrue(found.stdout.strip().isdigit())
