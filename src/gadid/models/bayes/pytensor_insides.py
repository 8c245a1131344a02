"""All that gadid uses of PyTensor's insides."""

from typing import Any


def bare_function(compiled: Any) -> Any:
    """The JAX or numba function within a compiled one. It returns a tuple of the outputs.

    PyTensor's wrapper keeps its arguments in storage that chains would share, and JAX cannot
    differentiate through it.
    """
    return compiled.vm.jit_fn


def python_source(compiled: Any) -> Any:
    """The Python function from which PyTensor had numba compile it."""
    return bare_function(compiled).py_func
