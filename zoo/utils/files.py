"""Writing a file so that an interruption leaves the earlier one whole."""

import os
import shutil
import stat
import tempfile
import uuid
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain, count
from pathlib import Path

from zoo.errors import InputError

PathLike = str | os.PathLike[str]
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet")


@contextmanager
def atomic(path: PathLike) -> Iterator[Path]:
    """Yield a temporary path, with the same suffix, that replaces ``path`` once the block has succeeded.

    If that file cannot be replaced, as when Excel has it open, the error says under which name the new one is kept.
    """
    with atomic_set([path]) as [draft]:
        yield draft


@contextmanager
def atomic_set(paths: Sequence[PathLike], remove: Sequence[Path] = ()) -> Iterator[list[Path]]:
    """Yield a temporary path for each of ``paths``. Then replace them and delete ``remove``: all or none.

    A link stays a link, and a file keeps its permissions. A device or a pipe is written to, and not replaced.
    """
    with ExitStack() as cleanup:
        drafts = []
        for path in paths:
            with _writing(path):
                drafts.append(_new_draft(Path(path), cleanup))
        with _writing(", ".join(map(str, paths))):
            yield drafts
        with ExitStack() as undo:
            for path, draft in zip(paths, drafts, strict=True):
                with _writing(path):
                    if is_stream(path):
                        with Path(path).open("ab") as stream, draft.open("rb") as source:
                            shutil.copyfileobj(source, stream)
                        continue
                    target = Path(os.path.realpath(path))
                    if is_set := len(paths) + len(remove) > 1:
                        _prepare_undo(target, undo, cleanup)
                    try:
                        _replace(target, draft)
                    except PermissionError as error:
                        raise InputError(_refusal(path, error) + ("" if is_set else _kept(draft, target))) from error
            for path in remove:
                with _writing(path):
                    _prepare_undo(path, undo, cleanup)
                    path.unlink()
            undo.pop_all()  # all went well


@contextmanager
def _writing(path: PathLike) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(_refusal(path, error)) from error


def _refusal(path: PathLike, error: OSError) -> str:
    # Windows refuses to replace a file that some program has open.
    is_held = isinstance(error, PermissionError) and os.path.isfile(path)  # noqa: PTH113  (Path would raise)
    advice = " If it is open in Excel or another program, close it." if is_held else ""
    return f"Cannot write {path}: {error.strerror or error}.{advice}"


def _kept(draft: Path, target: Path) -> str:
    """Give a finished draft a name beside its target, and say so."""
    with suppress(OSError):
        return f" The new file is kept as {draft.rename(free_name(target))}."
    return ""


def free_name(path: Path) -> Path:
    """Return the first of NAME.json, NAME_2.json, ... that does not exist."""
    others = (path.with_stem(f"{path.stem}_{number}") for number in count(2))
    return next(each for each in chain([path], others) if not os.path.lexists(each))


def is_stream(path: PathLike) -> bool:
    """Whether this is a device, a pipe, or a name for an open stream, which may itself lead to a file."""
    path = Path(path)
    if path.as_posix().startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")):
        return True
    return path.exists() and not path.is_file() and not path.is_dir()


def _new_draft(path: Path, cleanup: ExitStack) -> Path:
    if is_stream(path):
        folder = cleanup.enter_context(tempfile.TemporaryDirectory())
        return Path(folder) / f"draft{path.suffix}"
    if path.is_dir():
        raise InputError(f"Cannot write {path}: it is a folder.")
    check_output(path)
    target = Path(os.path.realpath(path))
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = _beside(target, path.suffix, cleanup)
    draft.touch(0o600 if target.exists() else 0o666)  # private until it is given the old file's permissions
    return draft


def _replace(target: Path, draft: Path) -> None:
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    if target.exists():
        shutil.copymode(target, draft)
    draft.replace(target)


def _prepare_undo(target: Path, undo: ExitStack, cleanup: ExitStack) -> None:
    """Arrange for ``undo`` to put ``target`` back as it is now."""
    if target.exists():
        backup = _beside(target, ".old", cleanup)
        shutil.copy2(target, backup)
        undo.callback(_if_possible, backup.replace, target)
    else:
        undo.callback(_if_possible, target.unlink)


def _beside(target: Path, suffix: str, cleanup: ExitStack) -> Path:
    """Return an unused hidden name in the target's folder, which ``cleanup`` deletes."""
    path = target.with_name(f".{target.stem[:40]}.{uuid.uuid4().hex}{suffix}")
    cleanup.callback(_if_possible, path.unlink)
    return path


def _if_possible(action: Callable[..., object], *arguments: Path) -> None:
    with suppress(OSError):
        action(*arguments)


def same_file(one: PathLike, other: PathLike) -> bool:
    """Whether both paths lead to one existing file."""
    with suppress(OSError, ValueError):
        return Path(one).samefile(other)
    return False


def check_output(path: PathLike, reads: Iterable[object] = (), is_model: bool = False) -> None:
    """Refuse an output that is write-protected, or that is among what a command ``reads``, or a model named as a table.

    ``reads`` may hold any of the command's values. A model's path may have a refit after it, as in m.json:update.
    """
    path = Path(path)
    if is_model and path.suffix.lower() in _TABLE_SUFFIXES:
        raise InputError(f"Cannot write a model to {path}: a name that ends in {path.suffix} is a table's.")
    if not os.path.isfile(path) or is_stream(path):  # noqa: PTH113  (Path raises for a name that is too long)
        return
    named = [os.fspath(each) for each in reads if isinstance(each, str | os.PathLike)]
    if any(same_file(path, each) for name in named for each in (name, name.rpartition(":")[0])):
        raise InputError(
            f"Writing {path} would overwrite a file that this command reads. Choose another name for --out."
        )
    if not path.stat().st_mode & stat.S_IWUSR:
        raise InputError(f"Cannot write {path}: it is write-protected.")


def write_text(path: PathLike, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")
