"""Networks of adders, gains and delays that realise a system. `lti_tools.plots` draws them."""

from ._forms import FORMS
from ._structure import Structure

__all__ = ["FORMS", "Structure"]
