"""The settings, which every solve takes as keyword arguments."""

from functools import lru_cache
from typing import Any, Literal, TypedDict

from ._errors import call
from ._jvm import java


class Settings(TypedDict, total=False):
    """Those of the Java API. `kernel_threads` is the most threads that one factorization may use."""

    tolerance: float
    gap: float
    time_limit: float
    iteration_limit: int
    crash: Literal["auto", "basis", "interior"]
    repair: Literal["pivoting", "regularization"]
    update_limit: int
    scaling: bool
    presolve: bool
    convexify: bool
    assume_convex: bool
    starts: int
    seed: int
    kernel: str
    kernel_threads: int


def java_settings(settings: Settings, base: Any = None) -> Any:
    """Java's settings with these changes, from the defaults unless a base is given."""
    result = java().defaults if base is None else base
    for name, value in settings.items():
        result = _changed(result, name, value)
    return result


@lru_cache(maxsize=256, typed=True)
def _changed(base: Any, name: str, value: Any) -> Any:
    if name not in Settings.__annotations__:
        raise TypeError(f"there is no setting {name!r}; the settings are {', '.join(Settings.__annotations__)}")
    if name in ("crash", "repair"):
        choices = {str(choice).lower(): choice for choice in getattr(java().Settings, name.title()).values()}
        if value not in choices:
            raise ValueError(f"{name} is {value!r}, but must be one of {', '.join(choices)}")
        value = choices[value]
    try:
        if name == "kernel_threads":
            return base.withKernelOptions(call(base.kernelOptions().withThreads, value))
        return call(getattr(base, "with" + name.title().replace("_", "")), value)
    except (TypeError, OverflowError):
        raise TypeError(f"{name} is {value!r}, but must be of type {Settings.__annotations__[name].__name__}") from None
