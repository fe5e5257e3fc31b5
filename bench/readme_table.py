"""Makes the README's table again. LOCOMODE_DATA names the folder that get_data.py wrote.

Usage: readme_table.py [SET...] [--seeds 1,2,3]

It needs the Python package and scikit-learn, and takes an hour or two on two cores.
"""

import argparse
import warnings
from statistics import mean

from sklearn.exceptions import ConvergenceWarning

import locomode
from scikit_learn import cross_validate, parse_seeds, print_row
from tool import DATA, Json

FOR_ANY = ["lda", "svm", "tree", "gmm-hmm", "window-hmm", "lstm"]
TASKS = {
    "hipexo": ("5 modes, in a hip exoskeleton", [*FOR_ANY, "lreal"]),
    "hugadb": ("7 modes, from leg IMUs", [*FOR_ANY, "lreal"]),
    "gaitpdb": ("4 phases, from an insole", [*FOR_ANY, "chmm"]),
    "bliss": ("5 phases, with impaired walkers", [*FOR_ANY, "chmm"]),
}


def best(methods: list[list[Json]]) -> str:
    """The highest accuracy of these methods, each of which is the mean of its runs."""
    return f"{max(mean(run['accuracy'] for run in runs) for runs in methods):.1f}"


def measure(name: str, seeds: list[int]) -> None:
    task, published = TASKS[name]

    # The watch changes no label, and the confidence none of a published method's.
    own = [locomode.crossval(DATA / name, folds=3, seed=seed, set={"watch": False}) for seed in seeds]
    theirs = locomode.crossval(DATA / name, folds=3, method=published, set={"watch": False, "calibrate": False})
    single_runs = [[run] for run in theirs["methods"].values()]
    print_row(name, [task, best([own]), best(single_runs), best(cross_validate(name, seeds))])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("sets", nargs="*", default=[*TASKS])
    parser.add_argument("--seeds", type=parse_seeds, default="1,2,3")
    arguments = parser.parse_args()
    for argument in arguments.sets:
        if argument not in TASKS or not (DATA / argument).is_dir():
            parser.error(f"there is no set {DATA / argument} of the table's, which are {', '.join(TASKS)}")
    warnings.simplefilter("ignore", ConvergenceWarning)
    warnings.simplefilter("ignore", locomode.LocomodeWarning)
    print_row("set", ["task", "the default", "the best published method", "the best from scikit-learn"])
    print("|---|---|---|---|---|")
    for argument in arguments.sets:
        measure(argument, arguments.seeds)
