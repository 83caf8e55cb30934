"""Finite elements for structures that lean on soil. Units are kN, m, kPa and degrees."""

from importlib import import_module
from typing import TYPE_CHECKING

from fembeam._version import VERSION

__version__ = VERSION

# Each public name, under the module that defines it. A module loads when one of its names is first used.
_PUBLIC = {
    "analysis.results": "FailedStage Outcome Result",
    "analysis.solve": "solve",
    "analysis.wall.results": "WallResult",
    "model.loading": "ExponentialLoad",
    "model.wall.ground": "Side Stratum",
    "model.wall.layer": "Branch Layer Subgrade",
    "model.wall.loads": "WallLoad",
    "model.wall.model": "Wall WallMesh WallModel WallOptions WallSection WallStage",
    "model.wall.supports": "Anchor Strut WallSpring WallSupport",
    "model.wall.surcharge": "Surcharge",
    "errors": "FembeamError InputError SolverError",
    "io.models": "load save",
    "io.output": "write",
    "io.stored": "load_results",
    "model.root": "Model",
    "analysis.beam.results": "BeamResult",
    "model.beam.loads": "BeamLoad",
    "model.beam.model": "BeamMesh BeamModel BeamStage",
    "model.beam.parts": "Beam BeamSection BeamSoil BeamSupport",
    "model.foundation": "ElasticLayer",
    "analysis.plate.results": "PlateResult",
    "model.plate.loads": "PlateLoad",
    "model.plate.meshing": "MeshRefinement Meshing",
    "model.plate.model": "PlateModel PlateStage",
    "model.plate.output": "Cut Probe",
    "model.plate.structure": "Pile Plate PlateSoil PlateSupport PlateZone Rib",
    "io.readings.load": "load_readings",
    "model.readings": "Readings",
    "studies.infer.run": "infer",
    "studies.infer.results": "Inference",
    "io.study": "study",
    "model.study": "Study StudyCorrelation StudyInput StudyLimit",
    "studies.study.results": "StudyResult",
    "studies.verify.results": "Verification",
    "studies.verify.run": "verify",
    "studies.fit.run": "fit",
    "studies.fit.results": "Calibration",
}
_SUBMODULES = ("analytic", "calculators")
_HOME = {name: module for module, names in _PUBLIC.items() for name in names.split()}

if TYPE_CHECKING:
    from fembeam import analytic as analytic
    from fembeam import calculators as calculators
    from fembeam.analysis.results import FailedStage as FailedStage
    from fembeam.analysis.results import Outcome as Outcome
    from fembeam.analysis.results import Result as Result
    from fembeam.analysis.solve import solve as solve
    from fembeam.errors import FembeamError as FembeamError
    from fembeam.errors import InputError as InputError
    from fembeam.errors import SolverError as SolverError
    from fembeam.io.models import load as load
    from fembeam.io.models import save as save
    from fembeam.io.output import write as write
    from fembeam.io.readings.load import load_readings as load_readings
    from fembeam.io.study import study as study
    from fembeam.model.readings import Readings as Readings
    from fembeam.model.root import Model as Model
    from fembeam.model.study import Study as Study
    from fembeam.model.study import StudyCorrelation as StudyCorrelation
    from fembeam.model.study import StudyInput as StudyInput
    from fembeam.model.study import StudyLimit as StudyLimit
    from fembeam.studies.fit.results import Calibration as Calibration
    from fembeam.studies.fit.run import fit as fit
    from fembeam.studies.infer.results import Inference as Inference
    from fembeam.studies.infer.run import infer as infer
    from fembeam.studies.study.results import StudyResult as StudyResult
    from fembeam.studies.verify.results import Verification as Verification
    from fembeam.studies.verify.run import verify as verify
else:
    __all__ = sorted([*_HOME, *_SUBMODULES])

    def __getattr__(name):
        if name in _SUBMODULES:
            return import_module(f"fembeam.{name}")
        if name not in _HOME:
            raise AttributeError(f"module 'fembeam' has no attribute '{name}'")
        value = globals()[name] = getattr(import_module(f"fembeam.{_HOME[name]}"), name)
        return value

    def __dir__():
        return [*__all__, "__version__"]
