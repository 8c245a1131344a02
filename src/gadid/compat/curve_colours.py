"""`core.palette` held the curves' colours."""

from gadid.models.curves import FORMS

CURVE_COLOURS = {name: form.colour for name, form in FORMS.items()}
