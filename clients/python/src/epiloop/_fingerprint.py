"""Hashes a function with all that it refers to, in a way that is the same in every process."""

import copyreg
import hashlib
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property, partial
from types import CellType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

_DIGITS = 16
_DEEPEST = 100
_LIBRARY_FOLDERS = (
    *(sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")),
    *site.getsitepackages(),
    site.getusersitepackages(),
)


def fingerprint_of(decide: object, owner: str) -> str:
    """A value that cannot be read, such as a connection, may differ between users, so the owner then counts too."""
    hasher = _Hasher(decide)
    digest = hasher.digest(decide)
    return hashlib.sha256(digest + (b"" if hasher.has_read_all else owner.encode())).hexdigest()[:_DIGITS]


class _Hasher:
    """Follows the user's own code. Libraries count by name, and file names and line numbers not at all.

    A pickle would not do: it holds functions by name, and the order of a set changes from process to process.
    """

    def __init__(self, root: object) -> None:
        self.has_read_all = True
        inner = getattr(root, "func", root)
        self._own_package = str(getattr(inner, "__module__", "")).partition(".")[0]
        self._depth = 0
        # Each value is kept with its digest, so that its id is not used again.
        self._seen: dict[int, tuple[object, bytes]] = {}

    def digest(self, value: object) -> bytes:
        if isinstance(value, bytes):
            return hashlib.sha256(b"bytes " + value).digest()
        if value is None or type(value) in (bool, float, complex, str):
            return hashlib.sha256(ascii(value).encode()).digest()
        if type(value) is int:
            return hashlib.sha256(hex(value).encode()).digest()
        if id(value) not in self._seen:
            self._seen[id(value)] = (value, b"cycle")
            self._depth += 1
            try:
                digests = [self.digest(part) for part in self._parts(value)]
            except Exception:  # Any object may refuse to be read, and in any way.
                self.has_read_all = False
                digests = [self.digest(type(value).__qualname__)]
            self._depth -= 1
            self._seen[id(value)] = (value, hashlib.sha256(b"".join(digests)).digest())
        return self._seen[id(value)][1]

    def _parts(self, value: Any) -> Iterable[object]:
        if self._depth > _DEEPEST:
            raise RecursionError
        if type(value) in (list, tuple):
            return [type(value).__name__, *value]
        if type(value) in (set, frozenset):
            return ["set", *sorted(map(self.digest, value))]
        if type(value) is dict:
            return ["dict", *sorted(self.digest(key) + self.digest(each) for key, each in value.items())]
        if type(value) is np.ndarray:
            return [
                "array",
                str(value.dtype),
                value.shape,
                value.tolist() if value.dtype.hasobject else value.tobytes(),
            ]
        if isinstance(value, CodeType):
            arguments = (value.co_argcount, value.co_kwonlyargcount, value.co_varnames)
            return [value.co_code, value.co_consts, value.co_names, getattr(value, "co_exceptiontable", b""), arguments]
        if isinstance(value, FunctionType):
            return self._function(value)
        if isinstance(value, MethodType):
            return [value.__func__, value.__self__]
        if isinstance(value, type):
            is_own = self._is_own(value.__module__)
            return [value.__qualname__, (value.__bases__, _members(vars(value))) if is_own else value.__module__]
        if isinstance(value, ModuleType):
            return [_members(vars(value)) if self._is_own(value.__name__) else value.__name__]
        return self._object(value)

    def _function(self, function: FunctionType) -> Iterator[object]:
        names = sorted(_names(function.__code__))
        captured = [_content(cell) for cell in function.__closure__ or ()]
        if self._is_own(function.__globals__.get("__name__", "")):
            yield from (function.__code__, function.__defaults__, function.__kwdefaults__, vars(function))
            captured += [function.__globals__.get(name) for name in names]
        else:
            yield from (function.__module__, function.__qualname__)
        for value in captured:
            # Of one of the user's modules, only what the function names counts.
            is_own_module = isinstance(value, ModuleType) and self._is_own(value.__name__)
            yield [vars(value).get(name) for name in names] if is_own_module else value

    def _object(self, value: Any) -> Iterable[object]:
        if isinstance(value, property):
            return [value.fget]
        if isinstance(value, cached_property):
            return [value.func]
        if hasattr(type(value), "__dlpack__") and hasattr(type(value), "tolist") and not isinstance(value, np.ndarray):
            return [type(value), value.tolist()]  # The pickle of a tensor holds its address.
        is_plain_wrapper = not isinstance(value, partial) and not self._is_own(type(value).__module__)
        if callable(value) and hasattr(value, "__wrapped__") and is_plain_wrapper:
            return [type(value), value.__wrapped__]  # Such as a cache, whose content must not count.
        if isinstance(value, classmethod):
            return [value.__func__]
        if isinstance(value, set | frozenset):
            return [type(value), set(value)]
        try:
            reducer = copyreg.dispatch_table.get(type(value))
            reduced = reducer(value) if reducer else value.__reduce_ex__(4)
        except Exception:
            self.has_read_all = False
            return [type(value), getattr(value, "__name__", None), getattr(value, "__dict__", None)]
        if isinstance(reduced, str):
            return [reduced]
        return [*reduced[:3], *(list(items or ()) for items in reduced[3:5])]

    def _is_own(self, module: str) -> bool:
        """The package that `decide` comes from is the user's own, even if it is installed."""
        package = module.partition(".")[0]
        if package in sys.stdlib_module_names or package == "epiloop":
            return False
        file = getattr(sys.modules.get(module), "__file__", None) or ""
        return package in (self._own_package, "__main__") or not file.startswith(_LIBRARY_FOLDERS)


def _names(code: CodeType) -> set[str]:
    return set(code.co_names).union(*(_names(each) for each in code.co_consts if isinstance(each, CodeType)))


def _content(cell: CellType) -> object:
    try:
        return cell.cell_contents
    except ValueError:  # The variable has no value yet.
        return None


def _members(namespace: Mapping[str, object]) -> dict[str, object]:
    """Without the entries that Python keeps for itself, such as paths, caches and the descriptors of slots."""
    return {
        name: member
        for name, member in namespace.items()
        if isinstance(member, FunctionType)
        or not (name.startswith(("__", "_abc_")) or type(member).__name__ in ("member_descriptor", "_tuplegetter"))
    }
