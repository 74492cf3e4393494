"""The least-shared routing of far too many demands: `python -m benchmarks.least_shared`. Needs Linux."""

import random

import mcdpp
from benchmarks import other_seeds
from benchmarks.catalogue import FOLDER
from mcdpp.solver import warm_up
from tests.memory import peak_megabytes


def main() -> None:
    warm_up.wait(None)
    network = mcdpp.read_network(FOLDER / "networks" / "mesh6760.json")
    found = mcdpp.least_shared(network, other_seeds.between_any(network, 250, random.Random(1)))
    print(f"250 demands on mesh6760: {found.seconds:.0f} s, {peak_megabytes():.0f} MB\n{found.reason}")


if __name__ == "__main__":
    main()
