"""`fembeam pressure`."""

from fembeam.cli.common import EVERYTHING, RESULTS, ModelFile, Out, Write, announce_compiling, job


def command(model_file: ModelFile, out: Out = RESULTS, write: Write = EVERYTHING) -> None:
    """Compare the methods of earth pressure for a wall.

    It tabulates and plots each side's active, at-rest and passive pressure in each stage, by every method
    that applies to its ground. The wall is not solved.
    """
    from fembeam.io.models import load
    from fembeam.studies.pressure import pressure

    with job("pressure", model_file, out, write) as work:
        model = load(model_file)
        announce_compiling()
        work.finish(pressure(model))
