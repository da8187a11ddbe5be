"""The solver as Pyomo's users call it. These run wherever Pyomo is installed."""

import contextlib
import io
import json
import math
import tempfile
import unittest
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from cpra import _pipe
from test_pipe import LAUNCHER

if find_spec("pyomo") is None:
    raise unittest.SkipTest("Pyomo is not installed")

import pyomo.environ as pyo  # noqa: E402
from pyomo.common.errors import ApplicationError  # noqa: E402
from pyomo.mpec import Complementarity, complements  # noqa: E402


def solve(model: Any, **arguments: Any) -> Any:
    return pyo.SolverFactory("cpra", executable=LAUNCHER).solve(model, **arguments)


def workshop() -> Any:
    m = pyo.ConcreteModel()
    m.x = pyo.Var(within=pyo.NonNegativeReals)
    m.y = pyo.Var(within=pyo.NonNegativeReals)
    m.hours = pyo.Param(initialize=24, mutable=True)
    m.gain = pyo.Objective(expr=5 * m.x + 4 * m.y, sense=pyo.maximize)
    m.labour = pyo.Constraint(expr=6 * m.x + 4 * m.y <= m.hours)
    m.wood = pyo.Constraint(expr=m.x + 2 * m.y <= 6)
    return m


class PyomoTest(unittest.TestCase):
    def test_bounds_duals_and_a_second_solve(self) -> None:
        m = workshop()
        m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
        with contextlib.redirect_stdout(io.StringIO()) as shown:
            results = solve(m, tee=True)
        pyo.assert_optimal_termination(results)
        self.assertIn("proved optimal", shown.getvalue())
        self.assertAlmostEqual(results.problem.lower_bound, 21)
        self.assertAlmostEqual(results.problem.upper_bound, 21, 2)
        self.assertAlmostEqual(m.dual[m.labour], 0.75)
        self.assertAlmostEqual(m.dual[m.wood], 0.5)
        m.hours = 28
        results = solve(m, warmstart=True, load_solutions=False)
        self.assertAlmostEqual(pyo.value(m.gain), 21)
        m.solutions.load_from(results)
        self.assertAlmostEqual(pyo.value(m.gain), 24)

    def test_verdicts_load_nothing(self) -> None:
        m = workshop()
        m.much = pyo.Constraint(expr=m.x >= 7)
        results = solve(m)
        self.assertEqual(results.solver.termination_condition, "infeasible")
        self.assertEqual(results.problem.upper_bound, -math.inf)
        m.labour.deactivate()
        m.wood.deactivate()
        results = solve(m)
        self.assertEqual(results.solver.termination_condition, "unbounded")
        self.assertEqual(results.problem.lower_bound, math.inf)
        self.assertIsNone(m.x.value)

    def test_a_time_limit_keeps_the_point(self) -> None:
        m = pyo.ConcreteModel()
        m.x = pyo.Var(range(30), bounds=(-9, 9), initialize=1)
        m.f = pyo.Objective(expr=sum(pyo.sin(m.x[i] * m.x[i - 1] + m.x[i // 2]) * pyo.cos(i)
                                     + m.x[i] ** 2 / 50 for i in range(1, 30)))
        before = pyo.value(m.f)
        with self.assertLogs("pyomo.core", "WARNING"):
            results = solve(m, timelimit=1)
        self.assertEqual(results.solver.termination_condition, "maxTimeLimit")
        self.assertAlmostEqual(results.problem.upper_bound, pyo.value(m.f))
        self.assertLess(results.problem.lower_bound, results.problem.upper_bound)
        self.assertLessEqual(pyo.value(m.f), before)

    def test_the_default_piecewise_with_a_proof(self) -> None:
        m = pyo.ConcreteModel()
        m.x = pyo.Var(bounds=(0, 3))
        m.y = pyo.Var()
        m.curve = pyo.Piecewise(
            m.y, m.x, pw_pts=[0, 1, 2, 3], f_rule=[0, 4, 1, 0], pw_constr_type="EQ"
        )
        m.at = pyo.Constraint(expr=pyo.inequality(0.5, m.x, 1.5))
        m.f = pyo.Objective(expr=m.y)
        with tempfile.TemporaryDirectory() as folder:
            proof = Path(folder, "my.proof")
            solve(m, proof=proof, symbolic_solver_labels=True)
            checked = _pipe.shared(LAUNCHER).run(["verify", f"{proof}.nl", str(proof), "--json"])
        self.assertAlmostEqual(m.y.value, 2)
        self.assertTrue(json.loads(checked.out)["optimal"])

    def test_sets_may_share_members_and_fix_them(self) -> None:
        m = pyo.ConcreteModel()
        m.x = pyo.Var(range(5), bounds=(0, 1))
        m.x[4].fix(0.5)
        m.f = pyo.Objective(expr=2 * m.x[0] + 3 * m.x[1] + 2 * m.x[2] + m.x[3], sense=pyo.maximize)
        pairs = {0: (0, 1), 1: (1, 2), 2: (3, 4)}
        m.sets = pyo.SOSConstraint(pairs, rule=lambda m, k: [m.x[i] for i in pairs[k]], sos=1)
        solve(m)
        self.assertEqual([m.x[i].value for i in range(5)], [1, 0, 1, 0, 0.5])

    def test_complementarity_leaves_the_model_as_it_was(self) -> None:
        m = pyo.ConcreteModel()
        m.x = pyo.Var()
        m.y = pyo.Var()
        m.f = pyo.Objective(expr=(m.x - 2) ** 2 + (m.y - 1) ** 2)
        m.either = Complementarity(expr=complements(m.x >= 0, m.y >= 0))
        for _ in range(2):
            self.assertAlmostEqual(solve(m).problem.upper_bound, 1, 4)
        self.assertEqual((m.nvariables(), m.y.value), (2, 0))

    def test_a_refusal_is_an_error_with_its_cause(self) -> None:
        with self.assertRaisesRegex(ApplicationError, "colour"):
            solve(workshop(), options={"colour": "red"})
        self.assertFalse(pyo.SolverFactory("cpra", executable="no-such-launcher").available())
