// Runs the self-test of the model $FILE, then reads samples from the serial port and prints a decision for each.
//
// Send one sample a line, at 115200 baud: the channels that the sketch lists, in order, with commas between. The line
// may start with the time, which is not used: each line counts as one sample at LM_RATE_HZ. Leave a missing value
// empty. On a device, fill the sample from the sensors instead, and call decide() at that rate.
#include <$FILE.h>

// On Adafruit's nRF52840 boards, Serial is in this library, which is linked only if the sketch names it.
#ifdef USE_TINYUSB
#include <Adafruit_TinyUSB.h>
#endif

static lm_state state;

// The line so far: its finished cells, and the text of the one being read.
static float cells[LM_CHANNELS + 1];
static int cellCount;
static char text[32];
static unsigned textLength;

static void decide(const float *sample) {
    static const char *const statuses[] = {"ok", "warmup", "unsure", "fault"};
    lm_decision decision;
    lm_step(&state, sample, &decision);
    Serial.print(lm_labels[decision.label]);
    Serial.print(',');
    Serial.print(decision.confidence, 3);
    Serial.print(',');
    Serial.print(statuses[decision.status]);
#if LM_HAS_CYCLE
    Serial.print(',');
    Serial.print(decision.cycle, 3);
#endif
#if LM_OUTPUTS
    for (int output = 0; output < LM_OUTPUTS; output++) {
        Serial.print(',');
        Serial.print(lm_output_labels[output][decision.output_labels[output]]);
    }
#endif
#if LM_TARGETS
    for (int target = 0; target < LM_TARGETS; target++) {
        Serial.print(',');
        Serial.print(decision.targets[target], 3);
    }
#endif
    Serial.println();
}

// A cell that is not wholly a number is a missing value.
static void endCell() {
    if (cellCount <= LM_CHANNELS) {
        lm_set_missing(&cells[cellCount]);
        if (textLength > 0 && textLength < sizeof text) {
            char *end;
            text[textLength] = '\0';
            cells[cellCount] = (float)strtod(text, &end);
            if (*end != '\0') {
                lm_set_missing(&cells[cellCount]);
            }
        }
    }
    cellCount += cellCount <= LM_CHANNELS + 1;
    textLength = 0;
}

// A torn line is a lost sample, and the model has to be told that its time went by.
static void endLine() {
    endCell();
    if (cellCount == LM_CHANNELS || cellCount == LM_CHANNELS + 1) {
        decide(cells + cellCount - LM_CHANNELS);
    } else {
        Serial.println(F("# that line did not have a value for each channel"));
        for (int channel = 0; channel < LM_CHANNELS; channel++) {
            lm_set_missing(&cells[channel]);
        }
        decide(cells);
    }
    cellCount = 0;
}

static void take(char letter) {
    if (letter == '\n' || letter == '\r') {
        if (cellCount > 0 || textLength > 0) {
            endLine();
        }
    } else if (letter == ',') {
        endCell();
    } else if (letter != ' ' && textLength < sizeof text) {
        text[textLength++] = letter;
    }
}

#if LM_OUTPUTS || LM_TARGETS
static void printNames(const char *const *names, int count) {
    for (int index = 0; index < count; index++) {
        Serial.print(',');
        Serial.print(names[index]);
    }
}
#endif

void setup() {
    Serial.begin(115200);
    while (!Serial) {
        // A board with native USB waits here for the computer.
    }

    int wrong = lm_selftest_in(&state);
    Serial.print(wrong == 0 ? F("# self-test passed: ") : F("# self-test FAILED: "));
    Serial.print(wrong);
    Serial.println(F(" decisions differ"));
    lm_init(&state);

    Serial.print(F("# send "));
    for (int channel = 0; channel < LM_CHANNELS; channel++) {
        Serial.print(lm_channels[channel]);
        Serial.print(channel + 1 < LM_CHANNELS ? "," : "\r\n");
    }
    Serial.print(LM_HAS_CYCLE ? F("label,confidence,status,cycle") : F("label,confidence,status"));
#if LM_OUTPUTS
    printNames(lm_outputs, LM_OUTPUTS);
#endif
#if LM_TARGETS
    printNames(lm_targets, LM_TARGETS);
#endif
    Serial.println();
}

void loop() {
    while (Serial.available() > 0) {
        take((char)Serial.read());
    }
}
