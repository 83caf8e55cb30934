"""`fembeam.design`."""

from collections.abc import Iterator

from fembeam.analysis.results import FailedStage
from fembeam.analysis.wall.reuse import reusing_pressures
from fembeam.analysis.wall.solve import solve
from fembeam.errors import InputError, Problem
from fembeam.mesh.line import SAME
from fembeam.model.root import Model
from fembeam.model.wall.design import APPROACHES, Design
from fembeam.model.wall.model import WallModel
from fembeam.studies.design.actions import MOST_COMBINED, action_kinds
from fembeam.studies.design.checks import limit_checks
from fembeam.studies.design.combinations import Factored
from fembeam.studies.design.lengths import fixed_ground, ground_range
from fembeam.studies.design.over_dig import dug_deeper, over_dig
from fembeam.studies.design.results import DesignResult, Shortest
from fembeam.studies.design.safety import Reduction
from fembeam.studies.design.toes import Toes

NOT_CHECKED = (
    "overall stability",
    "heave",
    "piping",
    "anchor pull-out",
    "uplift",
    "vertical equilibrium of the wall",
    "bending, shear and normal force together",
    "buckling or loss of a strut",
)
_SHALLOW = 0.1
"""An embedment below this share of the retained height is remarked on."""


def _wall(model: Model) -> WallModel:
    if not isinstance(model, Model):
        raise InputError(f"design takes a model, not a {type(model).__name__}; read a file with fembeam.load")
    if not isinstance(model, WallModel):
        raise InputError(Problem("kind", f"design is for walls; analyse a {model.kind} with `fembeam run`"))
    if not model.layer:
        raise InputError(Problem("layer", "design needs a wall in soil; add layers, or use `fembeam run`"))
    return model


def _cautions(
    model: WallModel, asked: Design, actions: dict[str, str], shortest: list[Shortest]
) -> Iterator[str]:
    wall = model.wall
    for layer in model.layer:
        if typed := " and ".join(key for key in ("Ka", "Kp") if getattr(layer, key) is not None):
            how = (
                "in step with those of its phi and delta"
                if layer.phi
                else "as Rankine's, which is too little if they include wall friction; add phi and delta"
            )
            yield f"layer.{layer.name}: the typed {typed} are factored {how}"
    if asked._approaches():
        if unmarked := [name for name, kind in actions.items() if "unmarked" in kind]:
            yield (
                f"{', '.join(unmarked)}: not marked, so factored as variable, and left out where that is "
                'worse; give `action` or `surcharge_action` as "permanent" or "variable"'
            )
        if len(actions) > MOST_COMBINED:
            yield (
                f"with {len(actions)} loads and surcharges, not every combination is analysed: only all, "
                "none, and each alone against the rest; join loads that act together"
            )
    if (asked.limits.displacement or 0) > (wall.top - wall.toe) / 10:
        yield f"design.limits.displacement: {asked.limits.displacement:g} m is very large; is it in mm?"
    dug, highest = ground_range(model)
    least = _SHALLOW * (highest - dug)
    if shallow := [x.requirement for x in shortest if x.toe is not None and dug - x.toe < least]:
        yield (
            f"a shortest wall ({', '.join(shallow)}) reaches less than {least:.2g} m below the lowest "
            "ground; overall stability, heave, piping and vertical load, which are not checked, are likely "
            "to need more"
        )
    if any(found.toe is not None and found.toe < wall.toe for found in shortest):
        for number, load in enumerate(model.load, 1):
            for key, points in load.profiles().items():
                if abs(min(level for level, _ in points) - wall.toe) <= SAME:
                    yield f"load.{load.name or number}.{key}: it ends at {wall.toe:g} m on a longer wall too"


def design(model: Model) -> DesignResult:
    """Find a wall's shortest toe, each stage's factor of safety, and its design forces to EN 1997-1.

    The model's `design` table gives limits, capacities and a national annex's factors; it may be left out.
    """
    with reusing_pressures():
        return _design(_wall(model))


def _design(model: WallModel) -> DesignResult:
    asked, result, fixed = model.design or Design(), solve(model, "banded"), fixed_ground(model)
    toes, reduction, depths = Toes(fixed, asked), Reduction(fixed), over_dig(model, asked)
    safety = tuple(reduction.safety(stage) for stage in range(len(depths)))
    limited = toes.within_limits()
    shortest = [toes.standing(), *([limited] if asked.limits.to_dict() else [])]

    dug, names, combinations = dug_deeper(fixed, depths), [layer.name for layer in model.layer], []
    for approach in asked._approaches():
        factored = [Factored(name, dug, asked) for name in APPROACHES[approach]]
        combinations += [each.result(approach, names) for each in factored]
        shortest.append(toes.passing(approach, [each.verdict for each in factored]))

    last = result.stages[-1]
    checks = limit_checks(result.standing, asked.limits) if result.ok else ()
    passes = result.ok and all(check.ok for check in checks)
    passes &= not asked.limits.safety or reduction.reaches(asked.limits.safety)
    # A country uses one approach, so the three that are shown by default bind nobody.
    if asked.approaches or asked.factors or asked.capacities.to_dict():
        passes &= all(combination.ok for combination in combinations)
    trials, actions = toes.trials(), action_kinds(model)
    return DesignResult(
        title=model.title,
        units={
            key: result.units[key]
            for key in ("level", "displacement", "moment", "shear", "force", "force_each")
        }
        | {"length": "m", "passive_used": "-"},
        warnings=(*result.warnings, *_cautions(model, asked, actions, shortest)),
        passes=passes,
        toe=limited.toe,
        length=limited.length,
        shortest=tuple(shortest),
        failure=f"In stage '{last.name}': {last.explanation}" if isinstance(last, FailedStage) else None,
        checks=checks,
        safety=safety,
        combinations=tuple(combinations),
        over_dig=depths if combinations else (),
        actions=actions,
        not_checked=NOT_CHECKED,
        trials=trials,
        model=model,
    )
