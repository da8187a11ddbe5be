"""Importing this registers Pyomo's ``SolverFactory("cpra")``."""

from importlib.util import find_spec

# The pipe alone needs no Pyomo.
if find_spec("pyomo") is not None:
    from . import _solver  # noqa: F401
