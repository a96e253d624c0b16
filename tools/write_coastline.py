"""Writes reportgen/figures/observed/coastline.npz: python tools/write_coastline.py land-10m.json

That file is Natural Earth's 1:10m land, which is in the public domain, as the npm package world-atlas has it.
"""

import json
import sys
from pathlib import Path

import numpy as np
from matplotlib.transforms import Bbox

from reportgen.figures.observed.maps import COASTLINE, STEPS_PER_DEGREE, clipped
from reportgen.stock.schema.maps import LATITUDES, LONGITUDES

if __name__ == "__main__":
    topology = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    window, rings = Bbox(np.array([LONGITUDES, LATITUDES]).T), []
    for ring in (ring for land in topology["objects"]["land"]["geometries"] for part in land["arcs"] for ring in part):
        points = np.vstack([arcs[number] if number >= 0 else arcs[~number][::-1] for number in ring])
        points[:, 0] = np.unwrap(points[:, 0], period=360)
        for turn in (-360, 0, 360):
            rings += clipped(points + np.array([turn, 0]), window)
    steps = np.diff(np.round(np.vstack(rings) * STEPS_PER_DEGREE).astype(np.int32), axis=0, prepend=0)
    np.savez_compressed(COASTLINE, steps=steps.astype(np.int32), lengths=[*map(len, rings)])
