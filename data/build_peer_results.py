"""Run our methods beside virocon and pyextremes, on the same inputs and on one thread.

    WIND_FIELD_DATA=<folder> python data/build_peer_results.py

It saves each case as it goes, and carries on from there if you stop it.
"""

import argparse
import shutil
import warnings
from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib import import_module, metadata
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import exact_campaigns
import exact_tails
import pandas as pd
import peer_campaigns as loads
import peer_contours as contours
from build_seeds_results import RESPONSES, SEEDS
from build_turbulence_results import measured_sites
from known_sites import UNSEEN
from stored import field_data, store
from threadpoolctl import threadpool_limits
from tqdm import tqdm

PEERS = "virocon", "pyextremes", "lmoments3"
UNFINISHED = Path(__file__).parents[1] / "_build" / "peers"


class Study(NamedTuple):
    """A function, the names of its arguments, and their values in each case."""

    score: Callable[..., pd.DataFrame]
    names: list[str]
    cases: Sequence[tuple[Any, ...]]


_sites = cache(measured_sites)


def _held_out(site: str, model: str, seed: int) -> pd.DataFrame:
    return contours.held_out(_sites()[site], model, seed)


# virocon's fits draw no random numbers, so one seed is all of them.
_SEEDED = [(contours.OURS, seed) for seed in range(5)]
_SEEDED += [(model, 0) for model in contours.MODELS[1:]]
# Those that had no part in our design, and one that suits virocon's lognormal exactly.
_FAMILIES = [*UNSEEN, "IEC lognormal"]
_SMALL = list(product([*RESPONSES, *exact_campaigns.HELD_OUT], SEEDS))
_LARGE = list(product([*RESPONSES, *exact_tails.HELD_OUT]))
STUDIES = {
    "held-out": Study(
        _held_out,
        ["site", "model", "seed"],
        [(site, *fit) for site in ("mast", "second site", "NWTC") for fit in _SEEDED],
    ),
    "small": Study(
        partial(loads.small_campaigns, n_campaigns=50, methods=loads.SMALL),
        ["load", "seeds"],
        _SMALL,
    ),
    "large": Study(
        partial(loads.large_campaigns, n_campaigns=20, methods=loads.LARGE),
        ["load"],
        _LARGE,
    ),
    "known-sites": Study(
        contours.known_site, ["family", "seed"], list(product(_FAMILIES, range(3)))
    ),
    "small-aic": Study(
        partial(loads.small_campaigns, n_campaigns=3, methods=loads.SMALL_BY_AIC),
        ["load", "seeds"],
        _SMALL,
    ),
    "intervals": Study(
        partial(loads.large_campaigns, n_campaigns=4, methods=loads.LARGE_INTERVALS),
        ["load"],
        _LARGE,
    ),
}


def import_peers() -> None:
    """Import them now, so that no fit is charged with the time."""
    for name in PEERS:
        try:
            import_module(name)
        except ModuleNotFoundError as error:
            raise SystemExit(
                f"{error.name} is not installed, since the book does not need it. In a new "
                "environment, run: pip install -c constraints.txt -e . virocon "
                '"pyextremes[lmoments]"'
            ) from None


def versions() -> pd.DataFrame:
    packages = pd.Index([*PEERS, "numpy", "scipy", "pandas"], name="package")
    return pd.DataFrame({"version": packages.map(metadata.version)}, packages)


def run(study: Study, folder: Path) -> pd.DataFrame:
    """All of a study's cases. Those that are already in `folder` are not run again."""
    folder.mkdir(parents=True, exist_ok=True)
    tables = []
    for case in tqdm(study.cases, folder.name, disable=None):
        path = folder / f"{'-'.join(map(str, case))}.pickle"
        if not path.exists():
            # A case that is stopped while it is written must not count as done.
            study.score(*case).to_pickle(draft := folder / "draft")
            draft.replace(path)
        tables.append(pd.read_pickle(path))
    return pd.concat(tables, keys=study.cases, names=study.names)


def main() -> None:
    parser = argparse.ArgumentParser(description="Recompute the results peers-*.csv.")
    parser.add_argument("--restart", action="store_true", help="forget a stopped run")
    restart = parser.parse_args().restart
    import_peers()
    field_data()
    if restart and UNFINISHED.exists():
        shutil.rmtree(UNFINISHED)
    # Every answer is scored as it is, whether or not it came with a warning.
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        tables = {name: run(study, UNFINISHED / name) for name, study in STUDIES.items()}
    for name, table in (tables | {"versions": versions()}).items():
        store(f"peers-{name}", table)
    shutil.rmtree(UNFINISHED)


if __name__ == "__main__":
    main()
