"""A tracking database in a SQLite file: its address, its creation, and the artifacts beside it."""

import re
import sqlite3
import uuid
from contextlib import closing, suppress
from pathlib import Path, PurePath
from urllib.parse import quote, unquote

from zoo.errors import InputError
from zoo.utils.files import atomic

DATABASE = "mlflow.db"
ARTIFACTS = "mlartifacts"
EXPERIMENT = "shearzoo"
# Where the database names the files of a run or a model, by absolute paths.
_LOCATIONS = (
    ("runs", "artifact_uri"),
    ("logged_models", "artifact_location"),
    ("model_versions", "source"),
    ("model_versions", "storage_location"),
)
# A local path, in two parts: a project's folder, and the rest from our folder of artifacts, or MLflow's usual one.
_IN_A_PROJECT = re.compile(rf"(?=file:|[A-Za-z]:[/\\]|[/\\])(.*)[/\\]((?:{ARTIFACTS}|mlruns)(?:[/\\].*)?)")


def sqlite_uri(path: PurePath) -> str:
    from sqlalchemy import URL

    return URL.create("sqlite", database=path.as_posix()).render_as_string()


def database_file(uri: str) -> Path | None:
    """Return the SQLite file at this address, or None for any other store."""
    if not re.match(r"sqlite(\+\w+)?:", uri):
        return None
    from sqlalchemy import make_url

    address = make_url(uri)
    name = address.database or ""
    if "uri" in address.query:
        name = name.removeprefix("file:")
    return None if name in ("", ":memory:") else Path(name).absolute()


def location(folder: PurePath) -> str:
    """Return a folder as MLflow takes it for artifacts. It refuses a file URI that names a network share's server."""
    return quote(str(folder), safe="\\$") if folder.drive.startswith("\\\\") else folder.as_uri()


def create_database(file: Path) -> None:
    """Write an empty database, whole or not at all. MLflow takes a second to build one, so the cache keeps a copy."""
    import mlflow

    from zoo.datasets.public import cache_folder  # pooch and its HTTP client load slowly

    empty = cache_folder() / f"empty-mlflow-{mlflow.__version__}.db"
    scratch = f"file:{uuid.uuid4().hex}?mode=memory&cache=shared"
    with closing(sqlite3.connect(scratch, uri=True)) as memory:
        if not _read(empty, memory):
            # Quoted whole, so that SQLAlchemy gives it a file's pool, which takes all of MLflow's pool settings.
            mlflow.MlflowClient(f"sqlite:///{quote(scratch)}?uri=true").search_experiments()
            with memory:
                memory.execute("delete from experiments")  # "Default" names this folder, and MLflow adds it again
            with suppress(InputError, sqlite3.Error):
                _write(memory, empty)
        _write(memory, file)


def _read(file: Path, memory: sqlite3.Connection) -> bool:
    """Copy a database into memory, if it is there and sound."""
    with suppress(OSError, sqlite3.Error):
        if file.stat().st_size:
            with closing(sqlite3.connect(file)) as source:
                if source.execute("pragma quick_check").fetchone() == ("ok",):
                    source.backup(memory)
                    return True
    return False


def _write(memory: sqlite3.Connection, file: Path) -> None:
    with atomic(file) as draft, closing(sqlite3.connect(draft)) as copy:
        memory.backup(copy)


def follow_folder(file: Path) -> None:
    """After a project has been moved or copied, point its database at the artifacts that are now beside it.

    MLflow has no call for this. A path changes only if its files are here, so artifacts that are kept elsewhere stay
    there. An experiment goes where its runs went, and the zoo's own always to this folder.
    """
    folder, moved = file.parent, []
    with closing(sqlite3.connect(file, timeout=20)) as database, database:
        for table, column in _LOCATIONS:
            for row, old in database.execute(f"select rowid, {column} from {table}").fetchall():
                if (new := _counterpart(old, folder)) and new.exists():
                    database.execute(f"update {table} set {column} = ? where rowid = ?", (location(new), row))
                    moved.append(old)
        for row, name, old in database.execute("select rowid, name, artifact_location from experiments").fetchall():
            new = _counterpart(old, folder)
            is_ours = name == EXPERIMENT and new == folder / ARTIFACTS
            if new and (is_ours or any(path.startswith(f"{old}/") for path in moved)):
                database.execute("update experiments set artifact_location = ? where rowid = ?", (location(new), row))


def _counterpart(path: str | None, folder: Path) -> Path | None:
    """Return what a path in another project's folder would be in this one, and None for any other path."""
    parts = _IN_A_PROJECT.fullmatch(path or "")
    if parts is None or parts[1] in (location(folder), folder.as_posix(), str(folder)):
        return None
    return folder / unquote(parts[2]).replace("\\", "/")
