"""Through a real sshd that this test starts on loopback, with keys of its own."""

import getpass
import os
import shlex
import socket
import subprocess
import time
from pathlib import Path

import pytest

import spa01
from tests.support import SAMPLES
from tests.tui.terminal import SPA01, Terminal

SSHD = Path("/usr/sbin/sshd")


@pytest.fixture
def ssh(tmp_path):
    if not SSHD.exists():
        pytest.skip("there is no sshd on this machine")
    if os.getuid() == 0:
        Path("/run/sshd").mkdir(exist_ok=True)
    for key in ("host", "user"):
        subprocess.run(["ssh-keygen", "-qt", "ed25519", "-N", "", "-f", tmp_path / key], check=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    (tmp_path / "config").write_text(
        f"ListenAddress 127.0.0.1:{port}\nHostKey {tmp_path}/host\nPidFile none\nStrictModes no\n"
        f"AuthorizedKeysFile {tmp_path}/user.pub\nPasswordAuthentication no\nUsePAM yes\n"
    )
    (tmp_path / "known").write_text(f"[127.0.0.1]:{port} {(tmp_path / 'host.pub').read_text()}")
    server = subprocess.Popen([SSHD, "-Def", tmp_path / "config"], stderr=subprocess.PIPE)
    assert b"listening" in server.stderr.readline()
    settings = [f"{name}={os.environ[name]}" for name in ("XDG_STATE_HOME", "LANG")]
    remote = f"cd {shlex.quote(str(tmp_path))}; echo $$ > pid; exec env "
    client = ["ssh", "-tt", "-F", "none", "-p", str(port), "-i", str(tmp_path / "user")]
    options = ["-o", f"UserKnownHostsFile={tmp_path}/known", "-o", "IdentitiesOnly=yes"]
    yield [
        *client,
        *options,
        f"{getpass.getuser()}@127.0.0.1",
        remote + shlex.join(settings + SPA01),
    ]
    server.terminate()
    server.communicate()


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout
    return state.strip()[:1] not in ("", "Z")


def test_a_connection_killed_in_mid_dialogue(ssh, tmp_path):
    with Terminal(program=ssh) as terminal:
        terminal.wait_for("Opción:")
        terminal.send(f"1\r{SAMPLES / 'digital.asa'}\r3\r\r0.3\r\r\r\r\r\r")
        terminal.wait_for("F1=0.3")
        terminal.process.kill()
    pid, deadline = (tmp_path / "pid").read_text().strip(), time.monotonic() + 60
    while is_running(pid):
        assert time.monotonic() < deadline, "spa01 outlived its connection"
        time.sleep(0.05)

    with Terminal(program=ssh) as terminal:
        terminal.wait_for("Recuperar")
        terminal.send("R\rG\rkept.spa\r0\r")
        assert terminal.exit_status() == 0
    kept = spa01.read(tmp_path / "kept.spa").channel()
    assert (kept.name, kept.correction.highpass) == ("V", 0.375)
