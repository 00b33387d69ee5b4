"""The real tocsind behind a real Mosquitto: its memory, its idle load and how soon it answers."""

import json
import os
import queue
import shutil
import socket
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from alerts import backtest, first_s
from malpasset import rows
from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion
from programs import BIN, run
from trials import Trial, seconds

IDLE_S = 30
ROUNDS = 5
TOPICS = "tocsin/v1/malpasset"


@contextmanager
def running(*command: object) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen(list(map(str, command)), stderr=subprocess.DEVNULL) as process:
        try:
            time.sleep(1)
            yield process
        finally:
            process.terminate()


@contextmanager
def station(valley: Path) -> Iterator[tuple[int, int]]:
    """Gives the broker's port and the station's process id."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    flags = ["--valley", valley, "--exercise", f"--broker=mqtt://127.0.0.1:{port}"]
    with (
        tempfile.TemporaryDirectory() as state,
        # With no configuration, Mosquitto listens on loopback alone.
        running(shutil.which("mosquitto") or "/usr/sbin/mosquitto", "-p", port),
        running(BIN / "tocsind", *flags, "--state", state) as process,
    ):
        yield port, process.pid


def cpu_s(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def peak_mb(pid: int) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def footprint(valley: Path, record: Path) -> None:
    with station(valley) as (port, pid):
        before_s = cpu_s(pid)
        time.sleep(IDLE_S)
        load = (cpu_s(pid) - before_s) / IDLE_S
        print(f"tocsind idle: {peak_mb(pid):.0f} MB, {load:.2%} of a core")
        broker = f"--broker=mqtt://127.0.0.1:{port}"
        run(BIN / "tocsin", "replay", valley, record, broker, "--speed", 60)
        print(f"tocsind through a failure and its live runs: {peak_mb(pid):.0f} MB at the peak")


@contextmanager
def connected(port: int) -> Iterator[Client]:
    client = Client(CallbackAPIVersion.VERSION2)
    client.connect("127.0.0.1", port)
    client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    client.loop_start()
    yield client
    client.disconnect()
    client.loop_stop()


def answers_ms(valley: Path, record: Path, deciding_s: list[float]) -> list[float]:
    """From sending the readings of each deciding moment to hearing the alert."""
    heard: queue.Queue[float] = queue.Queue()
    delays_ms = []
    with station(valley) as (port, _), connected(port) as sensors, connected(port) as siren:
        siren.on_message = lambda *_: heard.put(time.perf_counter())
        siren.subscribe(f"{TOPICS}/alert", qos=1)
        for row in rows(record):
            stamp = row.pop("time")
            if seconds(stamp) > deciding_s[-1]:
                break
            if decides := seconds(stamp) in deciding_s:
                time.sleep(1)  # as between real readings
                while not heard.empty():
                    heard.get()
            sent = time.perf_counter()
            for sensor, value in row.items():
                reading = json.dumps({"time": stamp, "value": value})
                sensors.publish(f"{TOPICS}/telemetry/{sensor}", reading, qos=1)
            if decides:
                delays_ms.append(1000 * (heard.get(timeout=30) - sent))
    return delays_ms


def latency(valley: Path, trials: list[Trial]) -> None:
    levels = ("POTENTIAL_FAILURE", "FAILURE")
    for trial in trials:
        alerts = backtest(valley, trial.record, "--library-only")
        deciding_s = [first_s(alerts, level) for level in levels]
        rounds = [answers_ms(valley, trial.record, deciding_s) for _ in range(ROUNDS)]
        for level, delays_ms in zip(levels, zip(*rounds, strict=True), strict=True):
            print(
                f"{trial.name}: {level} is heard {statistics.median(delays_ms):.0f} ms after the "
                f"reading is sent, and at worst {max(delays_ms):.0f} ms"
            )
