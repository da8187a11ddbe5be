"""Writes a Pyomo model as NL, and leaves the model as it is."""

from pathlib import Path
from typing import Any, NamedTuple

from pyomo.core import (
    Block,
    ComponentUID,
    ConstraintList,
    SOSConstraint,
    TransformationFactory,
    VarList,
)
from pyomo.mpec import Complementarity
from pyomo.repn.plugins.nl_writer import NLWriter


class Written(NamedTuple):
    """The model's components in the order of the file, with None for any that were added."""

    variables: list[Any]
    constraints: list[Any]
    objectives: list[Any]


def write(model: Any, path: Path, labels: bool) -> Written:
    """With labels, the names go into .row and .col files beside it."""
    own = _prepared(model)
    with open(path, "w", newline="", encoding="utf-8") as out:
        # Pyomo's presolve would make the proof one of another model, and lose duals.
        config = {"linear_presolve": False, "scale_model": False, "skip_trivial_constraints": False}
        info = NLWriter().write(own, out, **config)
    if not info.variables:
        raise ValueError("the model has no variable that is in use and not fixed")
    found = Written(list(info.variables), list(info.constraints), list(info.objectives))
    for ending, named in (".col", found.variables), (".row", found.constraints + found.objectives):
        if labels:
            path.with_suffix(ending).write_text("".join(f"{c.name}\n" for c in named), "utf-8")
        else:
            path.with_suffix(ending).unlink(missing_ok=True)
    if own is model:
        return found
    return Written(
        *([ComponentUID(c, context=own).find_component_on(model) for c in part] for part in found)
    )


def _active(model: Any, kind: Any) -> list[Any]:
    return list(model.component_data_objects(kind, active=True))


def _prepared(model: Any) -> Any:
    """A copy, where NL cannot hold the model as it stands."""
    members = [v for sos in _active(model, SOSConstraint) for v in sos.get_variables()]
    is_plain = len({id(v) for v in members if not v.fixed}) == len(members)
    if is_plain and not _active(model, Complementarity):
        return model
    own = model.clone()
    TransformationFactory("mpec.nl").apply_to(own)
    if not is_plain:
        _give_sets_own_members(own)
    return own


def _give_sets_own_members(model: Any) -> None:
    """In NL a variable is in at most one ordered set, and a fixed one is no variable."""
    sets = _active(model, SOSConstraint)
    block = model.cpra_ordered_sets = Block()
    block.copies = VarList()
    block.ties = ConstraintList()
    for number, sos in enumerate(sets):
        copies = {}
        for member, weight in sos.get_items():
            copies[weight] = block.copies.add()
            copies[weight].bounds = member.bounds
            block.ties.add(copies[weight] == member)
        members = (list(copies.values()), list(copies))
        block.add_component(f"set{number}", SOSConstraint(rule=lambda _: members, sos=sos.level))
        sos.deactivate()
