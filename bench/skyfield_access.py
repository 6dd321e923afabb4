"""Finds one satellite's passes over 100 sites for 24 h with Skyfield and with Orbitflow, and compares times and edges.

Usage: /usr/bin/python3 bench/skyfield_access.py [COMMAND...]    (the command that runs Orbitflow; default: orbitflow)
Needs Debian's python3-skyfield.
"""
import csv
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta, timezone
from pathlib import Path

import sgp4.api
import skyfield
from skyfield.api import EarthSatellite, load, wgs84

TLE = (Path(__file__).parent.parent / "examples/small/radar.tle").read_text().splitlines()[1:]
START = datetime(2026, 6, 21, tzinfo=timezone.utc)
END = START + timedelta(days=1)
MASK_DEG = 5
SITES = [(math.degrees(math.asin((i - 49.5) / 60)), i * 137.508 % 360 - 180) for i in range(100)]

# This difference between TT and UT1 makes UT1 equal UTC, as Orbitflow's rules do.
TIMESCALE = load.timescale(delta_t=69.184)
SATELLITE = EarthSatellite(*TLE, ts=TIMESCALE)


def orbitflow_edges(command):
    """For each site, the moments of rising and setting; and the seconds that the whole command took."""
    mission = {
        "format": 1,
        "id": "skyfield",
        "horizon": {"start": START.isoformat(), "end": END.isoformat()},
        "satellites": [{"id": "S", "tle": TLE, "maxSlewDegPerSec": 1, "memoryMegabytes": 1, "downlinkMbps": 1}],
        "stations": [{"id": str(i), "lat": lat, "lon": lon, "minElevationDeg": MASK_DEG} for i, (lat, lon) in enumerate(SITES)],
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "mission.json")
        path.write_text(json.dumps(mission))
        started = time.perf_counter()
        table = subprocess.run([*command, "windows", path], check=True, stdout=subprocess.PIPE, text=True).stdout
        seconds = time.perf_counter() - started
    edges = [[] for _ in SITES]
    for row in csv.DictReader(table.splitlines()):
        moments = (datetime.fromisoformat(row[edge].replace("Z", "+00:00")) for edge in ("start", "end"))
        edges[int(row["site"])] += [moment for moment in moments if START < moment < END]
    return edges, seconds


def skyfield_edges():
    started = time.perf_counter()
    horizon = TIMESCALE.from_datetime(START), TIMESCALE.from_datetime(END)
    found = [SATELLITE.find_events(wgs84.latlon(*site), *horizon, altitude_degrees=MASK_DEG) for site in SITES]
    seconds = time.perf_counter() - started
    culmination = 1
    return [[moment.utc_datetime() for moment, event in zip(*events) if event != culmination] for events in found], seconds


def edge_errors_seconds(site, edges):
    """How far each edge is from where Skyfield's elevation crosses the mask, by one step of Newton's method."""
    view = SATELLITE - wgs84.latlon(*site)
    now, soon = (
        view.at(TIMESCALE.from_datetimes([edge + timedelta(seconds=ahead) for edge in edges])).altaz()[0].degrees for ahead in (0, 0.1)
    )
    return abs((now - MASK_DEG) / (soon - now) * 0.1)


def print_row(name, seconds, edges_by_site):
    errors = [error for site, edges in zip(SITES, edges_by_site) if edges for error in edge_errors_seconds(site, edges)]
    print(f"| {name} | {seconds:.2f} s | {len(errors):,} | {statistics.median(errors):.4f} s | {max(errors):.4f} s |")
    return max(errors)


def main():
    ours, our_seconds = orbitflow_edges(sys.argv[1:] or ["orbitflow"])
    theirs, their_seconds = skyfield_edges()
    alike = sum(len(mine) == len(others) for mine, others in zip(ours, theirs))
    version = f"Skyfield {skyfield.__version__} ({'compiled' if sgp4.api.accelerated else 'pure Python'} SGP4), search alone"
    print("| One satellite, 100 sites, 24 h | Time | Edges | From Skyfield's elevation crossing: median | Most |\n|---|---|---|---|---|")
    our_worst = print_row("`orbitflow windows`, whole command, cold", our_seconds, ours)
    print_row(version, their_seconds, theirs)
    print(f"\nBoth find the same number of edges at {alike} of {len(SITES)} sites.")
    return 0 if alike == len(SITES) and our_worst < 0.05 else 1


if __name__ == "__main__":
    sys.exit(main())
