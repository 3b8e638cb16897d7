"""Writing a file so that an interruption leaves the earlier one whole."""

import os
import shutil
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from zoo.errors import InputError

PathLike = str | os.PathLike[str]


@contextmanager
def atomic(path: PathLike) -> Iterator[Path]:
    """Yield a temporary path, with the same suffix, that replaces ``path`` once the block has succeeded."""
    with atomic_set([path]) as [draft]:
        yield draft


@contextmanager
def atomic_set(paths: Sequence[PathLike]) -> Iterator[list[Path]]:
    """Yield a temporary path for each of ``paths``, which are then replaced all together or not at all.

    A link stays a link, and a file keeps its permissions.
    """
    targets, at = [Path(os.path.realpath(path)) for path in paths], 0
    drafts = [_beside(target, Path(path).suffix) for target, path in zip(targets, paths, strict=True)]
    backups = [_beside(target, ".old") for target in targets]
    try:
        for at, target in enumerate(targets):
            if target.is_dir():
                raise InputError(f"Cannot write {paths[at]}: it is a folder.")
            target.parent.mkdir(parents=True, exist_ok=True)
            drafts[at].touch(0o600 if target.exists() else 0o666)
        yield drafts
        for at, target in enumerate(targets):
            with drafts[at].open("rb+") as file:
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, drafts[at])
                if len(targets) > 1:
                    shutil.copy2(target, backups[at])
        try:
            for at, target in enumerate(targets):
                drafts[at].replace(target)
        except BaseException:
            for target, backup in zip(targets[:at], backups, strict=False):
                if backup.exists():
                    backup.replace(target)
                else:
                    target.unlink()
            raise
    except OSError as error:
        raise InputError(f"Cannot write {paths[at]}: {error.strerror or error}.") from error
    finally:
        for leftover in (*drafts, *backups):
            with suppress(OSError):
                leftover.unlink()


def _beside(target: Path, suffix: str) -> Path:
    return target.with_name(f".{target.stem[:40]}.{uuid.uuid4().hex}{suffix}")


def same_file(one: PathLike, other: PathLike) -> bool:
    """Whether both paths lead to one existing file."""
    return Path(one).exists() and Path(other).exists() and Path(one).samefile(other)


def write_text(path: PathLike, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")
