"""The `[study]` table."""

from fembeam.model.base import Spec


class Study(Spec):
    """Which inputs vary, and how."""
