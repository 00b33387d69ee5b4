"""Scores a result, Tocsin's or ANUGA's, against what was observed at Malpasset.

The observations are EDF's, from the TELEMAC example and the CADAM project (Goutal 1999).
"""

import math
from dataclasses import dataclass
from pathlib import Path

from programs import Impact, rows


@dataclass(frozen=True)
class Score:
    gauge_level_rms_m: float
    police_level_rms_m: float
    arrival_mean_error_s: float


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
