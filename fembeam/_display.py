"""How models and results reach a notebook. The report loads only when one asks, so no layer needs it."""

from importlib import import_module


class Displayed:
    """Shows itself in Jupyter."""

    def _repr_html_(self) -> str:
        return import_module("fembeam.report.notebook").notebook_html(self)
