"""Pyomo's solver interface, on the pipe."""

import csv
import json
import math
import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any, Optional

from pyomo.common.collections import Bunch
from pyomo.common.errors import ApplicationError
from pyomo.core import Objective, SymbolMap
from pyomo.core.base.suffix import active_import_suffix_generator
from pyomo.opt import (
    Solution,
    SolutionStatus,
    SolverFactory,
    SolverResults,
    SolverStatus,
    TerminationCondition,
)

from . import _nl, _pipe

# Options that are flags of `cpra solve`. Any other is a setting of the method.
FLAGS = "time-limit tolerance max-iterations threads seed method backend".split()
FILES = "proof checkpoint report trace".split()
ALIASES = {"timelimit": "time-limit", "mipgap": "tolerance", "nodelimit": "max-iterations"}

LIMITS = {
    "time_limit": TerminationCondition.maxTimeLimit,
    "iteration_limit": TerminationCondition.maxIterations,
    "memory_limit": TerminationCondition.resourceInterrupt,
    "cancelled": TerminationCondition.userInterrupt,
}


class Cpra:
    """Finds the global optimum, and calls it optimal only with a checked bound."""

    name = "cpra"

    def __init__(
        self,
        executable: Optional[str] = None,
        options: Optional[dict[str, Any]] = None,
        solver_io: Optional[str] = None,
    ) -> None:
        if solver_io not in (None, "nl"):
            raise ValueError(f"CPRA takes a model as NL, not as {solver_io}")
        self._launcher = os.path.expanduser(executable or "cpra")
        self.options = Bunch(**(options or {}))

    def __enter__(self) -> "Cpra":
        return self

    def __exit__(self, *_: object) -> None:
        """The process stays warm for the next solver."""

    def executable(self) -> Optional[str]:
        found = shutil.which(self._launcher)
        return found and os.path.abspath(found)

    def available(self, exception_flag: bool = False) -> bool:
        if exception_flag:
            self._connect()
        return self.executable() is not None

    def license_is_valid(self) -> bool:
        return True

    def warm_start_capable(self) -> bool:
        return True

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in self._connect().version.split(".") if part.isdigit())

    def _connect(self) -> _pipe.Pipe:
        executable = self.executable()
        if executable is None:
            raise ApplicationError(
                f"the launcher {self._launcher} is not on the path; name it by executable="
            )
        return _pipe.shared(executable)

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        timelimit: Optional[float] = None,
        warmstart: bool = False,
        proof: Optional[os.PathLike[str]] = None,
        options: Optional[dict[str, Any]] = None,
        load_solutions: bool = True,
        symbolic_solver_labels: bool = False,
        keepfiles: bool = False,
        logfile: Optional[str] = None,
        suffixes: tuple[str, ...] = (),
    ) -> Any:
        """The variables' present values are always the start, so warmstart changes nothing."""
        own = {"time_limit": timelimit, "proof": proof}
        settings = _settings(self.options, options or {}, own)
        imported = {name for name, _ in active_import_suffix_generator(model)}
        folder = Path(tempfile.mkdtemp(prefix="cpra-"))
        try:
            # A proof is about the NL file, which therefore stays beside it.
            file = Path(settings["proof"] + ".nl") if "proof" in settings else folder / "model.nl"
            written = _nl.write(model, file, symbolic_solver_labels)
            duals = folder / "duals.csv"
            words = ["solve", str(file), "--json", *_flags(settings)]
            words += ["--duals", str(duals)] if "dual" in {*imported, *suffixes} else []
            answer = self._run(words, tee, logfile)
            results = _results(model, written, answer, _read_duals(duals))
        finally:
            if keepfiles:
                print(f"CPRA's files are in {folder}")
            else:
                shutil.rmtree(folder)
        if load_solutions and len(results.solution) > 0:
            model.solutions.load_from(results)
            results.solution.clear()
        return results

    def _run(self, words: list[str], tee: bool, logfile: Optional[str]) -> dict[str, Any]:
        try:
            reply = self._connect().run(words, _show if tee else len)
        except _pipe.PipeError as error:
            raise ApplicationError(str(error)) from error
        if logfile is not None:
            Path(logfile).write_text(reply.err, encoding="utf-8")
        if not reply.out:
            raise ApplicationError(reply.err.strip())
        answer: dict[str, Any] = json.loads(reply.out)
        return answer


def _show(text: str) -> None:
    sys.stdout.write(text)
    sys.stdout.flush()


def _settings(*layers: dict[str, Any]) -> dict[str, str]:
    """Later layers overrule earlier ones. The process has a working folder of its own."""
    settings = {"method": "global"}
    for layer in layers:
        for key, value in layer.items():
            name = key.lower().replace("_", "-")
            name = ALIASES.get(name, name)
            if value is not None:
                settings[name] = os.path.abspath(value) if name in FILES else str(value)
    return settings


def _flags(settings: dict[str, str]) -> list[str]:
    return [
        f"--{name}={value}" if name in FLAGS + FILES else f"--set={name}={value}"
        for name, value in settings.items()
    ]


def _read_duals(file: Path) -> list[float]:
    if not file.exists():
        return []
    with open(file, newline="", encoding="utf-8") as rows:
        return [float(row["dual"]) for row in csv.DictReader(rows)]


def _ending(answer: dict[str, Any]) -> tuple[Any, Any]:
    """Pyomo's status and condition. A point without a proof is never optimal."""
    if answer["optimal"]:
        return SolverStatus.ok, TerminationCondition.optimal
    if answer["status"] in ("infeasible", "unbounded"):
        return SolverStatus.warning, TerminationCondition(answer["status"])
    if answer["termination"]["reason"] in LIMITS:
        return SolverStatus.aborted, LIMITS[answer["termination"]["reason"]]
    if answer["solution"]:
        return SolverStatus.ok, TerminationCondition.feasible
    return SolverStatus.warning, TerminationCondition.noSolution


def _results(model: Any, written: _nl.Written, answer: dict[str, Any], duals: list[float]) -> Any:
    results = SolverResults()
    solver, problem = results.solver, results.problem
    solver.name = "CPRA"
    solver.status, solver.termination_condition = _ending(answer)
    message = "; ".join([answer["message"], *answer["warnings"]])
    solver.message = solver.termination_message = message
    solver.time = solver.wallclock_time = answer["seconds"]
    solver.statistics.branch_and_bound.number_of_bounded_subproblems = answer["nodes"]

    objective = next(model.component_data_objects(Objective, active=True), None)
    sense = 1 if objective is None else int(objective.sense)
    problem.name = model.name
    problem.number_of_variables = len(written.variables)
    problem.number_of_constraints = len(written.constraints)
    problem.number_of_objectives = len(written.objectives)
    if objective is not None:
        problem.sense = objective.sense
    value = sense * math.inf if answer["objective"] is None else answer["objective"]
    bound = -sense * math.inf if answer["bound"] is None else answer["bound"]
    # Either verdict makes the optimum itself infinite.
    ends = {"infeasible": (value, value), "unbounded": (bound, bound)}
    problem.lower_bound, problem.upper_bound = ends.get(answer["status"], (bound, value))[::sense]

    if answer["solution"] and answer["status"] != "unbounded":
        _add_solution(results, written, answer, duals)
    return results


def _add_solution(
    results: Any, written: _nl.Written, answer: dict[str, Any], duals: list[float]
) -> None:
    solution = Solution()
    solution.status = SolutionStatus.optimal if answer["optimal"] else SolutionStatus.feasible
    solution.gap = answer["gap"]
    symbols = SymbolMap()
    for table, letter, key, components, values in (
        (solution.variable, "v", "Value", written.variables, answer["solution"].values()),
        (solution.constraint, "c", "Dual", written.constraints, duals),
        (solution.objective, "o", "Value", written.objectives, [answer["objective"]]),
    ):
        for place, (component, value) in enumerate(zip(components, values)):
            if component is not None:
                symbols.addSymbol(component, f"{letter}{place}")
                table[f"{letter}{place}"] = {key: float(value)}
    # Pyomo finds the components of a solution through these two.
    solution._cuid = False
    results._smap = symbols
    results.solution.insert(solution)


SolverFactory.register("cpra", doc="The global solver CPRA, in one warm process")(Cpra)
