"""The Malpasset case: its mesh, its observations, and how a result is scored against them.

The mesh and observations are EDF's, from the TELEMAC example and the CADAM project (Goutal 1999).
"""

import csv
import math
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Impact:
    """What a solver says of one point. One that stays dry has its bed as its highest level."""

    arrival_s: float | None
    max_depth_m: float
    max_level_m: float


@dataclass(frozen=True)
class Score:
    gauge_level_rms_m: float
    police_level_rms_m: float
    arrival_mean_error_s: float


@dataclass(frozen=True)
class Mesh:
    x: tuple[float, ...]
    y: tuple[float, ...]
    bed: tuple[float, ...]
    triangles: list[tuple[int, int, int]]


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def read_places(path: Path) -> dict[str, Impact]:
    """Reads a places.csv, as `tocsin forecast` writes it."""
    return {
        row["id"]: Impact(
            float(row["arrival_s"]) if row["arrival_s"] else None,
            float(row["max_depth_m"]),
            float(row["max_level_m"] or row["bed_m"]),
        )
        for row in rows(path)
    }


def score(impacts: dict[str, Impact], data: Path, horizon_s: float) -> Score:
    def level_rms(observed: list[dict[str, str]]) -> float:
        errors = [impacts[row["id"]].max_level_m - float(row["max_level_m"]) for row in observed]
        return math.sqrt(sum(error**2 for error in errors) / len(errors))

    gauges = rows(data / "model_gauges.csv")
    late = [(impacts[row["id"]].arrival_s or horizon_s) - float(row["arrival_s"]) for row in gauges]
    return Score(
        level_rms(gauges),
        level_rms(rows(data / "police_points.csv")),
        sum(map(abs, late)) / len(late),
    )


def read_selafin(path: Path) -> Mesh:
    """Reads this case's files only: big-endian, single precision, the bed named BOTTOM."""

    def records(data: bytes) -> Iterator[bytes]:
        at = 0
        while True:
            (size,) = struct.unpack_from(">i", data, at)
            yield data[at + 4 : at + 4 + size]
            at += size + 8

    def floats(record: bytes) -> tuple[float, ...]:
        return struct.unpack(f">{len(record) // 4}f", record)

    file = records(path.read_bytes())
    next(file)  # title
    names = [next(file)[:16].strip() for _ in range(struct.unpack(">2i", next(file))[0])]
    if struct.unpack(">10i", next(file))[9] == 1:
        next(file)  # date
    next(file)  # counts
    triangles = [(a - 1, b - 1, c - 1) for a, b, c in struct.iter_unpack(">3i", next(file))]
    next(file)  # boundary numbering
    x, y = floats(next(file)), floats(next(file))
    next(file)  # time
    variables = {name: next(file) for name in names}
    return Mesh(x, y, floats(variables[b"BOTTOM"]), triangles)
