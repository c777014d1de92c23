"""Times searches over a million made-up tracks: 16 live cameras, each with 125 hours of 500 tracks."""
import base64
import json
import random
import resource
import statistics
import time
from datetime import datetime, timedelta

CAMERAS, HOURS, TRACKS = 16, 125, 500
RULES = {
    "zones": {"porch": [[0.1, 0.5], [0.4, 0.5], [0.4, 0.9], [0.1, 0.9]], "roof": [[0, 0], [0.1, 0], [0.1, 0.1]]},
    "lines": {"gate": [[0.5, 0.3], [0.5, 0.9]]},
}
SEARCHES = [
    ("everything", "", 1),
    ("one camera's day", "--camera camera3 --from 2024-03-03 --to 2024-03-03", 1),
    ("a rare label", "--label dog", 1),
    ("a line", "--crosses gate --direction left", 1),
    ("a zone that nothing enters", "--in roof", 1),
    ("long stays in a busy zone", "--in porch --min-seconds 45", 1),
    ("people in a zone at night", "--label person --in porch --from 22:00 --to 06:00", 1),
    ("likeness", "--like 1", 3),
]


def track(number, start, chance):
    """It crosses the view in 12 steps. One in a hundred takes a minute or two, and one in ten thousand is a dog."""
    seconds = chance.uniform(60, 120) if chance.random() < 0.01 else chance.uniform(3, 20)
    (x, way), y = chance.choice([(0, 1), (1, -1)]), chance.uniform(0.35, 0.95)
    path = [[round(start + seconds * i / 11, 3), round(x + way * i / 11, 4), round(y + chance.uniform(-0.03, 0.03), 4),
             0.04, 0.15] for i in range(12)]
    label = "dog" if chance.random() < 1e-4 else chance.choice(["person", "person", "car", "bicycle"])
    return {"ids": [number], "path": path, "peakScore": round(chance.random(), 5), "label": label,
            "appearance": base64.b64encode(chance.randbytes(256)).decode()}


def write(folder):
    chance = random.Random(0)
    for camera in range(CAMERAS):
        own = folder / "tracks" / f"camera{camera}"
        own.mkdir(parents=True, exist_ok=True)
        (folder / f"camera{camera}.rules.yaml").write_text(json.dumps(RULES))
        for hour in range(HOURS):
            start = datetime(2024, 3, 1) + timedelta(hours=hour)
            lines = [{"formatVersion": 1, "view": [0, 0, 1280, 720], "startTime": f"{start.isoformat()}Z"}]
            lines += [track(i, 3600 * i / TRACKS, chance) for i in range(TRACKS)]
            if (camera, hour) == (0, 0):
                lines[1]["alarms"] = [1]
            (own / f"{start:%Y%m%dT%H%M%S}.000Z.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))


def timed(run, *arguments):
    """The seconds on the clock and of the processor, and what was printed."""
    began, used = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    output = run(*arguments)
    return time.perf_counter() - began, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - used, output


def measure(folder, run, row):
    index = folder / ".tracks.sqlite"
    if not folder.exists():
        write(folder)
    if not index.exists():
        wall, used, _ = timed(run, "find", folder)
        row("A million tracks: the first search, which builds the index",
            f"{wall:.0f} s ({used:.0f} s of CPU), {index.stat().st_size / 1e6:.0f} MB", "")
    for name, arguments, target in SEARCHES:
        walls, used, outputs = zip(*(timed(run, "find", folder, *arguments.split()) for _ in range(3)))
        row(f"A million tracks: {name}", f"{statistics.median(walls):.2f} s ({statistics.median(used):.2f} s of CPU), "
            f"{outputs[0].splitlines()[-1].split(',')[0].rstrip('.')}", f"under {target} s")
