import shutil
import ssl
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from unittest.mock import Mock

import pandas as pd
import pytest
import requests

import zoo
from zoo.datasets import public


@pytest.mark.parametrize("name", public.ORIGINS)
def test_cleaned_table_equals_the_reference(name, public_data):
    expected = pd.read_csv(public_data / f"{name}.csv").drop(columns="failure", errors="ignore")
    frame = zoo.load_dataset(name).frame[expected.columns]
    pd.testing.assert_frame_equal(frame, expected, check_dtype=False, rtol=1e-9)


@pytest.fixture
def server(public_folder, tmp_path, monkeypatch):
    """Serves the originals from loopback. Its `fault` spoils the transfer."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.server.requests.append(self.path)
            body = next(public_folder.rglob(self.path.rsplit("/", 1)[1])).read_bytes()
            if self.server.hang_ups:
                self.server.hang_ups -= 1
                return
            self.send_response(self.server.statuses.pop() if self.server.statuses else 200)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write({None: body, "cut": body[:1000], "changed": body[::-1]}[self.server.fault])

        def log_message(self, *args):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as httpd:
        httpd.requests, httpd.fault, httpd.statuses, httpd.hang_ups = [], None, [], 0
        threading.Thread(target=httpd.serve_forever, args=(0.02,), daemon=True).start()
        monkeypatch.setattr(public, "HOST", f"http://127.0.0.1:{httpd.server_port}")
        monkeypatch.setattr(public, "_PAUSES", (0, 0))
        monkeypatch.delenv("SHEARZOO_DATA", raising=False)
        monkeypatch.setenv("SHEARZOO_CACHE", str(tmp_path))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield httpd
        httpd.shutdown()


@pytest.mark.parametrize("name", public.ORIGINS)
def test_download_happens_once(name, server):
    for _ in range(2):
        assert len(zoo.load_dataset(name).y) == int(name.rsplit("_", 1)[1])
    assert len(server.requests) == len(public.ORIGINS[name].files)


@pytest.mark.parametrize(("fault", "cause"), [("cut", "download failed"), ("changed", "SHA-256")])
def test_spoilt_download_is_refused_and_not_cached(fault, cause, server, tmp_path):
    server.fault = fault
    with pytest.raises(zoo.InputError, match=f"{cause}.*SHEARZOO_DATA"):
        zoo.load_dataset("columns_69")
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]
    server.fault = None
    assert len(zoo.load_dataset("columns_69").y) == 69


def test_offline_message_says_which_file_goes_where(tmp_path, monkeypatch):
    monkeypatch.setenv("SHEARZOO_DATA", str(tmp_path))
    monkeypatch.setenv("SHEARZOO_CACHE", str(tmp_path))
    with pytest.raises(zoo.InputError, match=r"deep_beam2222\.xlsx") as caught:
        zoo.load_dataset("deep_beams_820")
    assert str(tmp_path) in str(caught.value)


def test_own_copy_is_checked_by_hash(public_folder, tmp_path, monkeypatch):
    monkeypatch.setenv("SHEARZOO_DATA", str(tmp_path))
    copy = tmp_path / "deep_beam2222.xlsx"
    shutil.copyfile(public_folder / "megahed_2024" / copy.name, copy)
    assert zoo.load_dataset("deep_beams_820").groups.nunique() == 55
    copy.write_bytes(b"another file")
    with pytest.raises(zoo.InputError, match="not the original"):
        zoo.load_dataset("deep_beams_820")


def test_the_968_are_the_820_and_then_the_148(public_data):
    data = zoo.load_dataset("deep_beams_968")
    expected = pd.concat([pd.read_csv(public_data / f"deep_beams_{rows}.csv") for rows in (820, 148)])
    assert data.frame.V.tolist() == pytest.approx(expected.V.tolist())
    assert data.groups.tolist() == expected.series.tolist()
    assert list(data.X) == list(zoo.load_dataset("deep_beams_820").X)


def test_a_busy_server_is_asked_again_and_a_missing_file_is_not(server, tmp_path):
    server.statuses = [404]
    with pytest.raises(zoo.InputError, match="HTTP 404"):
        zoo.load_dataset("columns_69")
    server.statuses = [503, 429]
    assert len(zoo.load_dataset("columns_69").y) == 69
    assert len(server.requests) == 4
    (plain := tmp_path / "plain").touch()
    assert next(tmp_path.rglob("*.csv")).stat().st_mode == plain.stat().st_mode


def test_a_connection_that_breaks_is_tried_again(server):
    server.hang_ups = 2
    assert len(zoo.load_dataset("columns_69").y) == 69
    assert len(server.requests) == 3


def test_a_certificate_that_is_not_trusted_is_named_and_not_tried_again(server, monkeypatch):
    refusal = ssl.SSLCertVerificationError(1, "[SSL: CERTIFICATE_VERIFY_FAILED] self-signed certificate in chain")
    monkeypatch.setattr("requests.get", get := Mock(side_effect=requests.exceptions.SSLError(refusal)))
    with pytest.raises(zoo.InputError, match=r"certificate.*REQUESTS_CA_BUNDLE.*SHEARZOO_DATA"):
        zoo.load_dataset("columns_69")
    assert get.call_count == 1


def test_a_bad_proxy_is_not_called_a_bad_hash(server, monkeypatch):
    for name in ("no_proxy", "NO_PROXY", "HTTP_PROXY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("http_proxy", "http://")
    with pytest.raises(zoo.InputError, match=r"download failed.*proxy"):
        zoo.load_dataset("columns_69")


def test_damaged_copies_cause_no_download_and_stop_no_other_comparison(server, monkeypatch, tmp_path, members):
    zoo.load_dataset("columns_69")
    next(tmp_path.rglob("*.csv")).write_text("damaged")
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "deep_beam2222.xlsx").write_text("damaged")
    monkeypatch.setenv("SHEARZOO_DATA", str(tmp_path / "own"))
    with pytest.raises(zoo.InputError, match="nothing is downloaded"):
        zoo.load_dataset("columns_69")
    assert len(zoo.compare(members("deep").assign(v=4.0), ["deep_kong"], track=False).leaderboard) == 1
    assert len(server.requests) == 1
