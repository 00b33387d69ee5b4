"""Memory for a million cells, and the station's memory and idle load."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from programs import BIN, forecast, run

IDLE_S = 30
BIG_SITE = """
site.id = "big"
terrain = { file = "big.2dm", manning = 0.033 }
forecast.horizon = 20
water = [{ level = 60, circle = [0, 2500, 1500] }]
"""


def big_mesh(triangles: bool) -> Iterator[str]:
    """A V-shaped valley of a million cells, as 2DM."""
    columns, rows = (1000 if triangles else 2000), 500
    yield "MESH2D\n"
    for i in range(columns):
        for j in range(rows):
            a = i * (rows + 1) + j + 1
            b, c, d = a + rows + 1, a + rows + 2, a + 1
            if triangles:
                yield f"E3T {2 * a - 1} {a} {b} {c} 1\nE3T {2 * a} {a} {c} {d} 1\n"
            else:
                yield f"E4Q {a} {a} {b} {c} {d} 1\n"
    for i in range(columns + 1):
        for j in range(rows + 1):
            bed = abs(j - rows / 2) / 2 - i / 20
            yield f"ND {i * (rows + 1) + j + 1} {10 * i} {10 * j} {bed}\n"


def million_cells() -> None:
    for shape in ("triangles", "quadrilaterals"):
        with tempfile.TemporaryDirectory() as name:
            with (Path(name) / "big.2dm").open("w") as file:
                file.writelines(big_mesh(shape == "triangles"))
            site = Path(name) / "site.toml"
            site.write_text(BIG_SITE)
            result = forecast(site)
        cells = result.summary["cells"]
        print(f"{cells:,} {shape}: {result.peak_bytes / cells:.0f} bytes a cell at the peak")


@contextmanager
def running(*command: object) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen(list(map(str, command)), stderr=subprocess.DEVNULL) as process:
        try:
            time.sleep(1)
            yield process
        finally:
            process.terminate()


def cpu_s(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def peak_mb(pid: int) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def station(site: Path, failure_record: Path) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    broker = ["--broker", f"mqtt://127.0.0.1:{port}"]
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        valley = folder / "site.valley"
        run(BIN / "tocsin", "prepare", site, "-o", valley)
        # With no configuration, Mosquitto listens on loopback alone.
        stack.enter_context(running(shutil.which("mosquitto") or "/usr/sbin/mosquitto", "-p", port))
        flags = ["--valley", valley, "--state", folder / "state", "--exercise", *broker]
        pid = stack.enter_context(running(BIN / "tocsind", *flags)).pid

        before_s = cpu_s(pid)
        time.sleep(IDLE_S)
        load = (cpu_s(pid) - before_s) / IDLE_S
        print(f"tocsind idle: {peak_mb(pid):.0f} MB, {load:.2%} of a core")
        run(BIN / "tocsin", "replay", valley, failure_record, *broker, "--speed", 200)
        print(f"tocsind through a failure and its live runs: {peak_mb(pid):.0f} MB at the peak")
