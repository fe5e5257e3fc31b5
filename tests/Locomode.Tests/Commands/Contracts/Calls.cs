namespace Locomode.Tests.Commands.Contracts;

/// <summary>
/// A call of every flag. A word in braces is a path in the test's folder: one of <see cref="CallFiles"/>, or new.
/// </summary>
internal static class Calls
{
    private const string Lda = "--method lda --set max_windows=200 --set watch=false --set calibrate=false";
    private const string Tcn = "--method tcn --set steps=2 --set width=4 --set watch=false --set calibrate=false";

    /// <summary>Each command's plainest call. After "!" comes the error of one that is meant to be refused.</summary>
    public static readonly string[] Plain =
    [
        // A whole demo takes too long here, and has a test of its own.
        "demo --out {taken} ! is not the demo's",
        "inspect DATA",
        "convert DATA --out {out}",
        $"train DATA --out {{out}} {Lda}",
        "predict {mode.model} DATA --out {out}",
        "evaluate {mode.model} DATA",
        $"crossval DATA {Lda}",
        "personalize {mode.model} DATA --out {out} --set finetune_steps=2",
        "align {controller.model} DATA --out {out}",
        "curve seconds {mode.model} DATA --seconds 10 --repeats 1 --strategy finetune --set finetune_steps=2",
        $"curve people DATA {Lda}",
        "stream {mode.model} --from DATA",
        "monitor {mode.model} --from DATA --listen 0",
        "label DATA --listen 0",
        "export {mode.model} DATA --format c --out {out}",
        "gait {phase.model} DATA",
        "run {experiment.yaml} --data DATA --out {out}",
        "methods lda",
        "read DATA --out {out}",
    ];

    /// <summary>
    /// Each line is added to the plain call of every command that has all of its flags, and takes the place of the same
    /// flags there. Commands before a colon limit it to them. DATA={name} reads that in place of {lab}: mostly files
    /// that cannot be read without the flags.
    /// </summary>
    public static readonly string[] Flags =
    [
        "DATA={foreign} --time idő --time-unit ms --decimal comma --encoding windows-1250 --label mód",
        $"DATA={{nameless}} --names time,{CallFiles.Channels},label",
        $"DATA={{untimed}} --rate 100 --channels {CallFiles.Channels}",
        "DATA={arrays} --variables walk*/* --groups trials",
        "DATA={unlabelled.csv} --labels {spans.csv}",
        "DATA={misnamed} --dataset {choices.yaml} --side recorded",
        $"--label label --label phase --cycle cycle --target speed --target slope {Tcn}",
        "inspect, run, read: --label label --label phase --cycle cycle --target speed",
        $"--find-cycle --cycle-zero max:knee_angle {Tcn}",
        "convert, read: --find-cycle --cycle-zero min:shank_gyro_y",
        "--json --report {report.html}",
        "align, methods: --json",
        "--seed 2 --threads 1",
        "--rules {rules.yaml}",
        "--folds 2",
        "--reasons --bands --probabilities",
        "convert: --episodes --hold",
        "predict: --offline",
        "crossval: --split pooled --folds 2",
        "--decisions {decisions}",
        "--frames --own {frames} --caution mine",
        "personalize: --unlabelled",
        "--source {others} --source-seconds 20 --strategy finetune",
        "curve people: --people 1",
        "stream: --to jsonl --timeout 500",
        "monitor: --record {out} --buttons walk,rest --https",
        "label: --model {mode.model} --https",
        "export: --format arduino --name knee --weights int8",
        "gait: --other {other.model} --strides {strides.csv}",
        // Its plain call has left no job to submit. The tests of experiments have a real Slurm.
        "run: --slurm --sbatch=--time=1 --set steps=2 --threads 1",
        "run: --task-list {tasks.json} --task 0",
    ];
}
