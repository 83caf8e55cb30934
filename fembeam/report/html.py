"""The report: one HTML file that needs nothing else."""

from html import escape

from fembeam.analysis.results import Outcome
from fembeam.report.terminal import view_text
from fembeam.report.view import View


def report_html(outcome: Outcome, view: View, images: dict[str, bytes]) -> str:
    """The page."""
    return f"<!doctype html><meta charset=utf-8><pre>{escape(view_text(outcome.title, view))}</pre>"
