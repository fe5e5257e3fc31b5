// What report.js uses of plotly.js.
interface Trace {
  name: string;
  showlegend?: boolean;
}

interface Layout {
  height: number;
  showlegend?: boolean;
}

interface Chart extends HTMLElement {
  on(event: "plotly_afterplot", listener: () => void): void;
}

declare const Plotly: {
  react(chart: Chart, data: Trace[], layout: Layout, options: object): Promise<Chart>;
  toImage(chart: Chart, options: { format: string; width: number; height: number; scale: number }): Promise<string>;
};
