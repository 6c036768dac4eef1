"""Every function of the catalogue, under its name in lower case. `functions.pyi` has the types."""

from collections.abc import Callable
from typing import Any

from model.errors import suggestion
from xlplugin._catalogue import FUNCTIONS, Function
from xlplugin._python import signatures
from xlplugin._python.calling import calculate


def _define(function: Function) -> Callable[..., Any]:
    name, signature = function.name.lower(), signatures.signature(function)

    def defined(*args: Any, **keywords: Any) -> Any:
        for keyword in keywords.keys() - signature.parameters.keys():
            near = suggestion(keyword, signature.parameters)
            raise TypeError(f"{name}() got an unexpected keyword argument {keyword!r}{near}")
        try:
            arguments = signature.bind(*args, **keywords).arguments
        except TypeError as error:
            raise TypeError(f"{name}{signature}: {error}") from None
        return calculate(function, arguments)

    defined.__name__ = defined.__qualname__ = name
    defined.__module__, defined.__doc__ = "vitalxl", signatures.docstring(function)
    defined.__signature__ = signature
    return defined


__all__ = [name.lower() for name in FUNCTIONS]
globals().update({name.lower(): _define(function) for name, function in FUNCTIONS.items()})
