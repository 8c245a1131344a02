"""The table of curves' labels that `figures.marks` held."""

from gadid.models.curves import FORMS

CURVES = {name: form.label for name, form in FORMS.items()}
