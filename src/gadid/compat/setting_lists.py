"""Lists that released programs read, which now follow from the declarations."""

from gadid.models.curves import FORMS

CURVES = tuple(FORMS)
