"""Fetch the public data sets' original files: from `SHEARZOO_DATA`, from the cache, or from their pinned origin."""

import os
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any
from urllib.parse import quote
from urllib.request import getproxies

import pandas as pd
import pooch

from zoo.datasets import cleaning
from zoo.errors import InputError
from zoo.utils.files import atomic

HOST = "https://raw.githubusercontent.com"
# The answers after which a download is tried again, and the seconds to wait each time.
_BUSY = (429, 500, 502, 503, 504)
_PAUSES = (1, 2, 4)
# The longest wait that a server may ask for.
_LONGEST_PAUSE = 30


@dataclass(frozen=True)
class Download:
    """Files at one commit of a repository, each with its SHA-256, and the function that makes a table of them."""

    location: str
    folder: str
    files: Mapping[str, str]
    clean: Callable[..., pd.DataFrame]


ORIGINS = {
    "deep_beams_820": Download(
        "kmegahed/Deep-beam-ML-models/a3bb23fb3f428b82c69376e4ad8d56e21b6b1e17",
        "megahed_2024",
        {"deep_beam2222.xlsx": "d9e8be7d8ceb044076fccb476b297dd92e4c2e94193d455a5e9f6d6e873743ee"},
        cleaning.deep_beams,
    ),
    "deep_beams_148": Download(
        "kmegahed/Deep-beam-ML-models/5bb92728a164fcea7567a636a9fc5882869693eb",
        "megahed_2024",
        {"deep_beam.xlsx": "e8df1bda4e01008e1ffcb5b9aa4edf30064750f38c59e3b9a70f78f7c110c677"},
        cleaning.earlier_deep_beams,
    ),
    "sfrc_beams_205": Download(
        "maisamkhorshidi/genforge/0a8f90d8fd9bd8a2f7603e4315cf7008baa3adef/examples/SFRC Regression Example",
        "genforge_sfrc",
        {
            "SFRC_Normalized_x_train.csv": "2af71239e7d672ab13afdd48dc6d27bef6acd6cd168833aa19880cd043cd1394",
            "SFRC_Normalized_y_train.csv": "2bce70719ef6ee34248f0de69fce18c74dabaee3f3019e9cca393bea2602832e",
            "SFRC_Normalized_x_validation.csv": "252776eeedbed66a2b5c2eb84df8dbecc8a74966ede31fde06c35b225617a897",
            "SFRC_Normalized_y_validation.csv": "e6b9fcd0f27ffd97c809e3e23b054c13952d4c5a88610ff41ab699d568656bcf",
            "SFRC_Normalized_x_test.csv": "8d35029f004f40ca6908291c952994db23b46bea97f3d220176bc0789e3871cc",
            "SFRC_Normalized_y_test.csv": "f89b432ca914c9eb35f6e34ca79a4a5a8ffa33672e83d2d9f37a15037a624003",
        },
        cleaning.sfrc_beams,
    ),
    "columns_69": Download(
        "LiamPledger/Drift-Capacity-of-RC-Columns/a946d7d0a6f20d2aa8c7ceeb7e0b70827521369a",
        "aci369",
        {
            "NEES_Database__ACI_369_Rectangular_Columns.csv": (
                "9eb1b88443b3f5120dfae4198d9f0105479466088501e362b4f0f6b587786719"
            )
        },
        cleaning.columns,
    ),
}


def load_public(name: str) -> pd.DataFrame:
    """Return a public data set, cleaned."""
    origin = ORIGINS[name]
    paths = tuple(_original(name, origin, file) for file in origin.files)
    return _cleaned(name, paths).copy()


@lru_cache
def _cleaned(name: str, paths: tuple[Path, ...]) -> pd.DataFrame:
    return ORIGINS[name].clean(*paths)


def _own_copy(own: Path, origin: Download, file: str) -> Path | None:
    for path in (own / origin.folder / file, own / file):
        if path.is_file():
            return path
    return None


def cache_folder() -> Path:
    """Return where the zoo keeps what it can fetch or make again."""
    return Path(os.environ.get("SHEARZOO_CACHE") or pooch.os_cache("shearzoo"))


def _original(name: str, origin: Download, file: str) -> Path:
    expected = origin.files[file]
    own = os.environ.get("SHEARZOO_DATA")
    path = _own_copy(Path(own), origin, file) if own else None
    if path:
        if pooch.file_hash(str(path)) != expected:
            raise InputError(f"{path} is not the original file: its SHA-256 should be {expected}. Fetch it again.")
        return path
    url = f"{HOST}/{quote(origin.location)}/{file}"
    cached = cache_folder() / origin.folder / file
    try:
        if cached.is_file() and pooch.file_hash(str(cached)) == expected:
            return cached
        if not own:
            _download(url, cached, expected)
            return cached
        cause = "SHEARZOO_DATA is set, so nothing is downloaded"
    except InputError as error:
        cause = str(error).rstrip(".")
    except (OSError, ValueError) as error:
        cause = _failure(error)
    where = f"the folder {own}" if own else "a folder, and set SHEARZOO_DATA to that folder"
    others = sorted(set(origin.files) - {file})
    beside = f" It also needs these files from the same place: {', '.join(others)}." if others else ""
    raise InputError(f"{name} needs {file}, but {cause}. To work offline, fetch {url} and put it in {where}.{beside}")


def _download(url: str, path: Path, expected: str) -> None:
    """Fetch a file, trying again after a failure that may pass. pooch's own retries would repeat every failure."""
    with atomic(path) as draft:
        for pause in (*_PAUSES, None):
            try:
                pooch.HTTPDownloader(timeout=30)(url, str(draft), None)
                break
            except (OSError, ValueError) as error:
                if pause is None or not _may_pass(error):
                    raise InputError(_failure(error)) from error
                response = _response(error)
                asked = "" if response is None else response.headers.get("Retry-After", "")
                time.sleep(min(int(asked), _LONGEST_PAUSE) if asked.isdecimal() else pause)
        if pooch.file_hash(str(draft)) != expected:
            raise InputError(
                "the download does not have the expected SHA-256, and was discarded (a proxy may have sent its own "
                "page)"
            )


def _may_pass(error: Exception) -> bool:
    """Whether the server is busy, or the connection failed for some other cause than its certificate."""
    from requests import exceptions

    if (response := _response(error)) is not None:
        return response.status_code in _BUSY
    broken = (exceptions.ConnectionError, exceptions.Timeout, exceptions.ChunkedEncodingError)
    return isinstance(error, broken) and not _is_untrusted(error)


def _is_untrusted(error: Exception) -> bool:
    return "CERTIFICATE_VERIFY_FAILED" in str(error)


def _response(error: Exception) -> Any:
    """Return the server's answer behind an error, or None. pooch downloads with requests, and passes its errors on."""
    from requests import RequestException

    return error.response if isinstance(error, RequestException) else None


def _failure(error: Exception) -> str:
    response = _response(error)
    if response is not None:
        return f"the download failed (HTTP {response.status_code})"
    if _is_untrusted(error):
        return (
            "the server's certificate is not trusted. If a proxy replaces certificates, set REQUESTS_CA_BUNDLE to the "
            "file with your organisation's own"
        )
    proxied = any(name != "no" for name in getproxies())
    hint = "; check the proxy's settings" if proxied else ""
    return f"the download failed ({type(error).__name__}{hint})"
