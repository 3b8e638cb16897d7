"""Rebuild the fingerprints of the zoo's data sets: `make models` does so first."""

import json
from pathlib import Path

import zoo
from zoo.datasets.named import DATASETS, STACKS
from zoo.datasets.overlaps import series_fingerprints
from zoo.utils.files import write_text

PATH = Path(__file__).parents[1] / "zoo" / "datasets" / "fingerprints.json"


def fingerprints() -> str:
    """Return the file's text: by data set and series, the hashes under each view."""
    sets = [zoo.load_dataset(name) for name in DATASETS if name not in STACKS]
    found = {
        data.name: {label: prints.views for label, prints in series_fingerprints(data).items()}
        for data in sets
        if data.target in data.frame
    }
    return json.dumps(found, indent=0) + "\n"


if __name__ == "__main__":
    write_text(PATH, fingerprints())
