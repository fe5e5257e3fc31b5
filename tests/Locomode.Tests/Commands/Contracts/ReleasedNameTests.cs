namespace Locomode.Tests.Commands.Contracts;

/// <summary>Firmware and scripts that were written against a release's export still build and run.</summary>
public class ReleasedNameTests : Scratch
{
    private const string Firmware = """
        #include <stddef.h>
        #include "all.h"
        #include "gate.h"

        #define AT(type, field, place, kind) \
            _Static_assert(offsetof(type, field) == 4 * place && _Generic((type){0}.field, kind: 1), #field)
        AT(all_decision, label, 0, int);
        AT(all_decision, confidence, 1, float);
        AT(all_decision, status, 2, int);
        AT(all_decision, cycle, 3, float);
        AT(all_decision, output_labels[ALL_OUTPUT_PHASE], 4, int);
        AT(all_decision, output_confidences[ALL_OUTPUT_PHASE], 5, float);
        AT(all_decision, targets[ALL_TARGET_SPEED], 6, float);
        AT(all_decision, stride_rate_hz, 7, float);
        AT(gate_decision, transition, 4, int);

        _Static_assert(ALL_OK == 0 && ALL_WARMUP == 1 && ALL_UNSURE == 2 && ALL_FAULT == 3, "statuses");
        _Static_assert(ALL_REASON_NONE == 0 && ALL_REASON_WARMUP == 1 && ALL_REASON_LOW_CONFIDENCE == 2 &&
                       ALL_REASON_UNFAMILIAR == 3 && ALL_REASON_STILL == 4 && ALL_REASON_MALFORMED == 5 &&
                       ALL_REASON_GAP == 6 && ALL_REASON_MISSING == 7 && ALL_REASON_OUT_OF_RANGE == 8 &&
                       ALL_REASON_STUCK == 9 && ALL_REASON_FROZEN == 10 && ALL_REASON_UNLOADED == 11, "reasons");
        _Static_assert(ALL_CHANNELS == 5 && ALL_LABELS == 7 && ALL_TRANSITIONS == 0 && GATE_TRANSITIONS > 0 &&
                       ALL_OUTPUTS == 1 && ALL_TARGETS == 1 && ALL_PHASES > 0 && !ALL_IS_PHASE_MODEL &&
                       ALL_HAS_CYCLE && ALL_HAS_STRIDE_RATE, "what it gives");
        _Static_assert(ALL_STATE_BYTES > 0 && ALL_TABLE_BYTES > 0 && ALL_MULTIPLY_ADDS > 0, "what it costs");

        void (*init)(all_state *) = all_init;
        void (*step)(all_state *, const float *, all_decision *) = all_step;
        int (*reason)(const all_state *) = all_reason;
        int (*selftest)(void) = all_selftest;
        int (*selftest_in)(all_state *) = all_selftest_in;
        const char *const *names[] = {all_labels, all_channels, all_reasons, all_outputs, all_targets};
        const char *const *transitions = gate_transitions;
        const char *const *const *output_labels = all_output_labels;
        float rate_hz = ALL_RATE_HZ;
        """;

    private const string Script = """
        import ctypes, all as model
        library = ctypes.CDLL(model.__file__.replace("all.py", "all_shared.so"))
        for name in "state_size osl_init osl_step osl_reason osl_cleanup".split():
            getattr(library, f"all_{name}")
        for name in "MODEL LABELS TRANSITIONS RATE_HZ REASONS OUTPUT_LABELS TARGETS INPUTS Decision".split():
            getattr(model, name)
        recognizer = model.Recognizer()
        recognizer.reset()
        decision = recognizer.step([1e30] * len(model.CHANNELS))
        print(model.STATUSES[decision.status], model.REASONS[recognizer.reason])
        print(*(name for name, _ in model.OUTPUTS[:8]))
        """;

    [Fact]
    public void The_c_keeps_its_names_and_the_places_of_its_fields()
    {
        Export("{controller.model}", "all");
        Export("{transitions.model}", "gate");

        Tool.RunProgram(Needs.Program("gcc"), "-std=c11", "-Werror", "-fsyntax-only", Write("c/firmware.c", Firmware))
            .Succeeded();
    }

    [Fact]
    public void The_shared_library_and_its_python_wrapper_keep_theirs()
    {
        Export("{controller.model}", "all");
        string[] sources = [At("c/all.c"), At("c/all_shared.c")];
        Tool.RunProgram(Needs.Program("gcc"), ["-shared", "-fPIC", .. sources, "-lm", "-o", At("c/all_shared.so")])
            .Succeeded();

        Assert.Equal(
            ["fault out_of_range", "label confidence status cycle phase phase_confidence speed stride_rate_hz"],
            Tool.RunProgram(Needs.Program("python3"), Write("c/use.py", Script)).Lines
        );
    }

    private void Export(string model, string name) =>
        Tool.Run(new CallFiles(Folder).Fill(["export", model, "--format", "c", "--name", name, "--out", "{c}"]))
            .Succeeded();
}
