#!/usr/bin/env python3
"""Writes valley.2dm, the invented valley of the demo: python3 make_mesh.py > valley.2dm

The river winds east for 6 km and falls 1 in 125. A lake basin narrows to a gorge at x = 1500 m,
where the dam stands, and the valley below widens to a plain. The cells follow the river:
quadrilaterals on the valley floor and triangles on the hillsides.
"""

import math

LENGTH_M = 6000.0
GORGE_X_M = 1500.0
COLUMNS = 140
ROWS = 16
HILLSIDE_ROWS = 3
RIM_HEIGHT_M = 42.0


def river_y(x: float) -> float:
    return 1000 + 260 * math.sin(2 * math.pi * (x - GORGE_X_M + 650) / 2600)


def half_width(x: float) -> float:
    """From the river to the rim."""
    narrowing = 1 - 0.55 * math.exp(-(((x - GORGE_X_M) / 450) ** 2))
    return (360 + 0.02 * x) * narrowing


def bed(x: float, across: float) -> float:
    """`across` runs from -1 on the southern rim to 1 on the northern."""
    head_of_valley = 30 * math.exp(-x / 250)
    return 232 - x / 125 + head_of_valley + RIM_HEIGHT_M * abs(across) ** 2.5


def node_number(column: int, row: int) -> int:
    return column * (ROWS + 1) + row + 1


def cells() -> list[tuple[int, ...]]:
    found: list[tuple[int, ...]] = []
    for column in range(COLUMNS):
        for row in range(ROWS):
            a, b = node_number(column, row), node_number(column + 1, row)
            c, d = b + 1, a + 1
            if HILLSIDE_ROWS <= row < ROWS - HILLSIDE_ROWS:
                found.append((a, b, c, d))
            elif (column + row) % 2 == 0:
                found += [(a, b, c), (a, c, d)]
            else:
                found += [(a, b, d), (b, c, d)]
    return found


def main() -> None:
    print("MESH2D")
    for number, corners in enumerate(cells(), start=1):
        print("E3T" if len(corners) == 3 else "E4Q", number, *corners, 1)
    for column in range(COLUMNS + 1):
        x = LENGTH_M * column / COLUMNS
        for row in range(ROWS + 1):
            across = 2 * row / ROWS - 1
            y = river_y(x) + across * half_width(x)
            print(f"ND {node_number(column, row)} {x:.0f} {y:.0f} {bed(x, across):.2f}")


if __name__ == "__main__":
    main()
