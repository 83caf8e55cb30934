"""Partial factors, and the load cases that they give."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from fembeam.model.wall.design import Design
from fembeam.model.wall.loads import FORCES
from fembeam.model.wall.model import WallModel
from fembeam.studies.design.lengths import Keys, side_tables

MOST_COMBINED = 6
"""Up to this many actions, every combination of favourable and unfavourable is analysed."""


class Factors(NamedTuple):
    """One combination's partial factors, named as in `DesignFactors`."""

    permanent: float
    favourable: float
    variable: float
    structural_permanent: float
    structural_variable: float
    phi: float
    c: float
    cu: float
    passive: float


# EN 1997-1:2004, Annex A.
RECOMMENDED = {
    "DA1-1": Factors(1.35, 1.0, 1.5, 1.35, 1.5, 1.0, 1.0, 1.0, 1.0),
    "DA1-2": Factors(1.0, 1.0, 1.3, 1.0, 1.3, 1.25, 1.25, 1.4, 1.0),
    "DA2": Factors(1.35, 1.0, 1.5, 1.35, 1.5, 1.0, 1.0, 1.0, 1.4),
    "DA3": Factors(1.0, 1.0, 1.3, 1.35, 1.5, 1.25, 1.25, 1.4, 1.0),
}


def factors_of(name: str, design: Design) -> Factors:
    """The recommended factors, under the model's own. Only DA3 sets loads on the wall apart by itself."""
    given = next((factors.to_dict() for factors in design.factors if factors.name == name), {"name": name})
    del given["name"]
    if name != "DA3":
        given = {f"structural_{key}": given[key] for key in ("permanent", "variable") if key in given} | given
    return RECOMMENDED[name]._replace(**given)


class _Action(NamedTuple):
    """Values in a model's keys. Those with one name are favourable or unfavourable together."""

    name: str
    table: Keys
    keys: tuple[str, ...]
    kind: str | None
    structural: bool

    def factor(self, factors: Factors, unfavourable: bool) -> float:
        """Over the permanent factor, which then multiplies the results."""
        if not unfavourable:
            return factors.favourable / factors.permanent if self.kind == "permanent" else 0.0
        key = "structural_" * self.structural + (self.kind or "variable")
        return getattr(factors, key) / factors.permanent

    def scale(self, factor: float) -> None:
        for key in self.keys:
            value = self.table[key]
            if isinstance(value, dict):
                self.table[key] = value | {"P1": factor * value["P1"], "P2": factor * value["P2"]}
            elif isinstance(value, list):
                self.table[key] = [[place, factor * size] for place, size in value]
            else:
                self.table[key] = factor * value


def _actions(keys: Keys) -> Iterator[_Action]:
    for side, table in side_tables(keys):
        if table.get("surcharge"):
            yield _Action(f"{side}.surcharge", table, ("surcharge",), table.get("surcharge_action"), False)
    for kind, sizes in (("surcharge", ("pressure", "line_load", "point_load")), ("load", FORCES)):
        for number, load in enumerate(keys.get(kind, ()), 1):
            if given := tuple(key for key in sizes if load.get(key)):
                name = f"{kind}.{load.get('name', number)}"
                yield _Action(name, load, given, load.get("action"), kind == "load")


def action_kinds(model: WallModel) -> dict[str, str]:
    """By name: permanent, variable or unmarked. A side's surcharge can be each in turn."""
    kinds: dict[str, dict[str, None]] = {}
    for action in _actions(model.to_dict()):
        kinds.setdefault(action.name, {})[action.kind or "unmarked"] = None
    return {name: ", then ".join(found) for name, found in kinds.items()}


def _choices(count: int) -> list[tuple[bool, ...]]:
    """Which actions are unfavourable. Of many: all or none, and each action alone against the rest."""
    if count <= MOST_COMBINED:
        return list(product((True, False), repeat=count))
    return [
        tuple(rest != (i == odd) for i in range(count)) for rest in (True, False) for odd in range(-1, count)
    ]


def load_cases(model: WallModel, factors: Factors) -> list[tuple[str, WallModel]]:
    """The factored models, each after words for it.

    A load that helps one stage or one quantity may harm another, so each is tried both ways.
    """
    actions = list(_actions(model.to_dict()))
    names = list({a.name: None for a in actions if a.factor(factors, True) != a.factor(factors, False)})
    cases = []
    for choice in _choices(len(names)):
        keys, eased = model.to_dict(), [name for name, worse in zip(names, choice, strict=True) if not worse]
        for action in list(_actions(keys)):
            action.scale(action.factor(factors, action.name not in eased))
        cases.append((f"with {', '.join(eased)} favourable" if eased else "", WallModel.from_dict(keys)))
    return cases
