"""Runs Malpasset in ANUGA: run_anuga.py SITE OUTPUT_FOLDER HORIZON_S.

Writes places.csv and summary.json with the columns and keys of Tocsin's that the benchmark reads.
The time is that of ANUGA's stepping alone: not its start-up, its set-up, or our sampling.
"""

import csv
import json
import struct
import sys
import time
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import anuga
import numpy as np
from programs import rows

SAMPLE_INTERVAL_S = 1.0
ARRIVAL_DEPTH_M = 0.1


@dataclass(frozen=True)
class Mesh:
    x: tuple[float, ...]
    y: tuple[float, ...]
    bed: tuple[float, ...]
    triangles: list[tuple[int, int, int]]


def read_selafin(path: Path) -> Mesh:
    """Reads Malpasset's files only: big-endian, single precision, the bed named BOTTOM."""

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


def side(a: Any, b: Any, point: Any) -> float:
    return float((b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]))


def fill(domain: Any, bed: Any, stage: Any, water: dict[str, Any], dam: Any) -> None:
    """Floods outward from the cell nearest the water's point, but not across the dam."""
    centroids = domain.centroid_coordinates
    front = [int(np.argmin(np.hypot(*(centroids - water["point"]).T)))]
    stage[front[0]] = water["level"]
    while front:
        cell = front.pop()
        for other in domain.neighbours[cell]:
            if other < 0 or stage[other] >= water["level"] or bed[other] >= water["level"]:
                continue
            link = centroids[cell], centroids[other]
            straddles = side(dam[0], dam[1], link[0]) * side(dam[0], dam[1], link[1]) < 0
            if not (straddles and side(*link, dam[0]) * side(*link, dam[1]) < 0):
                stage[other] = water["level"]
                front.append(other)


def make_domain(site: dict[str, Any], folder: Path) -> Any:
    mesh = read_selafin(folder / site["terrain"]["file"])
    domain = anuga.Domain(np.column_stack([mesh.x, mesh.y]), np.array(mesh.triangles))
    domain.set_flow_algorithm("DE0")
    domain.set_store(False)
    domain.set_quantity("elevation", np.array(mesh.bed), location="vertices")
    domain.set_quantity("friction", site["terrain"]["manning"])
    bed = domain.quantities["elevation"].centroid_values
    stage = bed.copy()
    for water in [site["reservoir"], *site["water"]]:
        fill(domain, bed, stage, water, site["dam"]["line"])
    domain.set_quantity("stage", stage, location="centroids")
    domain.set_boundary({"exterior": anuga.Reflective_boundary(domain)})
    return domain


def main(site_file: Path, output: Path, horizon_s: float) -> None:
    site = tomllib.loads(site_file.read_text())
    domain = make_domain(site, site_file.parent)
    places = rows(site_file.parent / site["places"]["file"])
    cells = [domain.get_triangle_containing_point([float(p["x"]), float(p["y"])]) for p in places]
    bed = domain.quantities["elevation"].centroid_values[cells]

    times, depths, stepping_s = [], [], 0.0
    resumed = time.perf_counter()
    for now in domain.evolve(yieldstep=SAMPLE_INTERVAL_S, finaltime=horizon_s):
        stepping_s += time.perf_counter() - resumed
        times.append(now)
        depths.append(domain.quantities["stage"].centroid_values[cells] - bed)
        resumed = time.perf_counter()

    with (output / "places.csv").open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["id", "bed_m", "arrival_s", "max_depth_m", "max_level_m"])
        for place, ground, series in zip(places, bed, np.array(depths).T, strict=True):
            wet = np.flatnonzero(series > ARRIVAL_DEPTH_M)
            arrival, level = (times[wet[0]], ground + series.max()) if wet.size else ("", "")
            table.writerow([place["id"], ground, arrival, series.max(), level])
    summary = {
        "version": anuga.__version__,
        "threads": domain.omp_num_threads,
        "solve_wall_s": stepping_s,
    }
    (output / "summary.json").write_text(json.dumps(summary))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), float(sys.argv[3]))
