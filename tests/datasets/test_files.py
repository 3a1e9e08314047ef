import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pandas as pd
import pytest
from typer.testing import CliRunner

import spillovers as sp
from spillovers.cli.data import app
from spillovers.datasets import files

CONTENT = b"date,value\n" * 5000
NAMES = ["good", "wrong", "cut", "absent"]


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.seen.append(self.path)
        name = self.path.rsplit("/", 1)[1]
        self.send_response(404 if name == "absent" else 200)
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        self.wfile.write({"wrong": CONTENT.upper(), "cut": CONTENT[:999]}.get(name, CONTENT))

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    entries = {
        "origin": "a test",
        "repository": "owner/repo",
        "commit": "abc",
        "path": [f"a folder/{name}" for name in NAMES],
        "bytes": len(CONTENT),
        "sha256": hashlib.sha256(CONTENT).hexdigest(),
    }
    monkeypatch.setattr(files, "manifest", lambda: pd.DataFrame(entries, NAMES))
    with HTTPServer(("127.0.0.1", 0), Handler) as running:
        running.seen = []
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("SPILLOVERS_MIRROR", f"http://127.0.0.1:{running.server_port}/")
        monkeypatch.setenv("SPILLOVERS_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("SPILLOVERS_DATA", str(tmp_path))
        monkeypatch.setenv("SPILLOVERS_OFFLINE", "0")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield running
        running.shutdown()


def test_a_good_file_is_downloaded_once(server):
    assert files.fetch("good").read_bytes() == files.fetch("good").read_bytes() == CONTENT
    assert server.seen == ["/owner/repo/abc/a%20folder/good"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [("wrong", "wrong SHA-256"), ("cut", "connection was cut"), ("absent", "404")],
)
def test_a_failed_download_names_its_cause_and_leaves_nothing(server, tmp_path, name, cause):
    with pytest.raises(sp.DataUnavailableError, match=f"{name} .*{cause}"):
        files.fetch(name)
    assert not list((tmp_path / "cache").glob("*"))


def test_no_server_is_tried_once(server, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("SPILLOVERS_MIRROR", f"http://127.0.0.1:{closed.getsockname()[1]}")
        failures = files.fetch_all(NAMES)
    assert list(failures) == NAMES and len(set(failures.values())) == 1
    assert "does not answer" in str(failures["good"])


def test_offline_forbids_downloads_and_local_files_come_first(server, tmp_path, monkeypatch):
    monkeypatch.setenv("SPILLOVERS_OFFLINE", "1")
    (tmp_path / "cut").write_bytes(CONTENT)
    assert list(files.fetch_all(["good", "cut"])) == ["good"]
    assert not server.seen


def test_a_damaged_copy_is_noticed_and_replaced(server):
    files.fetch("good").write_bytes(b"damaged")
    assert files.status().at["good", "state"] == "wrong hash"
    assert files.fetch("good").read_bytes() == CONTENT


def test_commands(server, tmp_path):
    run = CliRunner().invoke
    assert run(app, ["fetch", "good"]).exit_code == 0
    assert "1 of 4 files are here" in run(app, ["status"]).output
    assert "3 of 4 files are missing" in str(run(app, ["fetch"]).exception)
    out = tmp_path / "example.csv"
    assert run(app, ["example", "--out", str(out)]).exit_code == 0
    assert (sp.read_panel(out).to_numpy() == sp.datasets.load_example().to_numpy()).all()
    out.write_text("my own work")
    assert "exists" in str(run(app, ["example", "--out", str(out)]).exception)
    assert out.read_text() == "my own work"
