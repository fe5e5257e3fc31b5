"""Measures `locomode personalize` on the real sets, by running the tool as a user would.

Usage: personalize.py agora|bliss|hipexo [options for personalize, such as --strategy own]
General models are kept in artifacts/bench; delete that folder after changing the default method.
"""

import gzip
import sys
import tempfile
from pathlib import Path
from statistics import mean

from tool import DATA, IMPAIRED, SEED, Json, evaluate, locomode, unimpaired

MODELS = Path("artifacts/bench")


def general_model(name: str, people: list[Path]) -> tuple[Path, list[object]]:
    """A model of these people, and the option that gives them as the source."""
    model = MODELS / f"{name}-{SEED}.model"
    if not model.exists():
        locomode("train", *people, "--seed", SEED, "--out", model)
    return model, [word for person in people for word in ("--source", person)]


def personalized(model: Path, files: list[Path], test: list[Path], *options: object) -> Json:
    with tempfile.TemporaryDirectory() as folder:
        locomode("personalize", model, *files, "--out", Path(folder) / "model", *options, *sys.argv[2:])
        return evaluate(Path(folder) / "model", test)


def only_level(files: list[Path], folder: Path) -> list[Path]:
    """Each stretch of level walking as a file of its own."""
    stretches: list[list[str]] = []
    for file in files:
        header, *rows = gzip.decompress(file.read_bytes()).decode().splitlines()
        for previous, row in zip([""] + rows, rows):
            if row.endswith(",level"):
                if not previous.endswith(",level"):
                    stretches.append([header])
                stretches[-1].append(row)
    for number, stretch in enumerate(stretches):
        (folder / f"{number}.csv").write_text("\n".join(stretch) + "\n")
    return sorted(folder.iterdir())


def print_table(columns: list[str], rows: dict[str, list[float]]) -> None:
    rows["mean"] = [mean(column) for column in zip(*rows.values())]
    print("| person | " + " | ".join(columns) + " |")
    for person, figures in rows.items():
        print(f"| {person} | " + " | ".join(f"{figure:.1f}" for figure in figures) + " |")


def bliss() -> None:
    model, source = general_model("bliss", unimpaired())
    rows = {}
    for person in IMPAIRED:
        trials = sorted(person.iterdir())
        first, rest = trials[:4], trials[4:]
        results = [evaluate(model, rest), personalized(model, first, rest), personalized(model, first, rest, *source)]
        results += [evaluate(model, trials[1::2]), personalized(model, trials[::2], trials[1::2], *source)]
        rows[person.name] = [100 - scores["accuracy"] for scores in results]
    columns = ["error of the general model", "personalised", "with --source"]
    print_table([*columns, "general, on half the trials", "fitted on the other half, with --source"], rows)


def agora() -> None:
    people = sorted((DATA / "agora").iterdir())
    model, _ = general_model("agora", [person for person in people if person.name.startswith("healthy")])
    rows = {}
    for person in (person for person in people if person.name.startswith("impaired")):
        first, *rest = sorted(person.iterdir())
        header, *samples = gzip.decompress(first.read_bytes()).decode().splitlines()
        with tempfile.TemporaryDirectory() as folder:
            start = Path(folder) / "start.csv"
            start.write_text("\n".join([header, *(row for row in samples if float(row.split(",")[0]) < 30)]) + "\n")
            try:
                after = 100 - personalized(model, [start], rest)["accuracy"]
            except SystemExit as refusal:
                print(f"{person.name} was refused: {refusal}")
                continue
        before = 100 - evaluate(model, rest)["accuracy"]
        rows[person.name] = [before, after, 100 * (1 - after / before)]
    print_table(["error of the general model", "after 30 s of labels", "cut, %"], rows)


def hipexo() -> None:
    people = sorted((DATA / "hipexo").iterdir())
    accuracies, recalls = {}, {}
    for person in people:
        model, source = general_model(f"hipexo-{person.name}", [other for other in people if other != person])
        files = sorted(person.iterdir())
        half, test = files[::2], files[1::2]
        circuits = [next(file for file in half if file.name.startswith(way)) for way in ("CW", "CCW")]
        general = evaluate(model, test)
        results = [general]
        for calibration, options in ((circuits, list[str]()), (half, ["--unlabelled"])):
            results.append(personalized(model, calibration, test, *options))
            results.append(personalized(model, calibration, test, *options, *source))
        accuracies[person.name] = [scores["accuracy"] for scores in results]
        with tempfile.TemporaryDirectory() as folder:
            level = personalized(model, only_level(circuits, Path(folder)), test, *source)
        others = sorted(set(general["labels"]) - {"level"})
        recalls[person.name] = [level["labels"][mode]["recall"] - general["labels"][mode]["recall"] for mode in others]
    print_table(["general", "two circuits", "with --source", "unlabelled", "with --source"], accuracies)
    print("\nChange in recall after level walking alone, with --source:")
    print_table(others, recalls)


if __name__ == "__main__":
    {"agora": agora, "bliss": bliss, "hipexo": hipexo}[sys.argv[1]]()
