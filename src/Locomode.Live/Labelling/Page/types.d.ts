// What LabelSite takes and gives. Times are in seconds on the recording's clock.

declare const uPlot: typeof import("uplot");
type Chart = import("uplot");
type Signals = import("uplot").AlignedData;

interface Interval {
  start: number;
  end: number;
}

interface Span extends Interval {
  label: string;
  byModel: boolean;
}

interface Patch {
  recording: string;
  remove: Span[];
  add: Span[];
  leftOut?: boolean | null;
}

/** One step of the user's, which is saved and undone as a whole. */
interface Change {
  id: string;
  what: string;
  patches: Patch[];
}

interface DataSet {
  revision: string;
  column: string;
  labels: string[];
  colours: string[];
  hasModel: boolean;
  hasSuggestions: boolean;
  recordings: Listed[];
}

interface Listed {
  key: string;
  title: string;
  person: string;
  seconds: number;
  labelledSeconds: number;
  leftOut: boolean;
}

interface Sheet extends Interval {
  key: string;
  title: string;
  labelPath: string;
  channels: string[];
  period: number;
  spans: Span[];
  suggestions: Span[];
  leftOut: boolean;
}

interface Disagreement extends Interval {
  recording: string;
  label: string;
  suggested: string;
  seconds: number;
}

interface MeanStride {
  channels: string[];
  values: number[][];
  strides: number;
  warnings: string[];
}
