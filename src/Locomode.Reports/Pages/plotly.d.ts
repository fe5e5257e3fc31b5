// What report.js uses of plotly.js.
declare const Plotly: {
  react(chart: Element, data: object[], layout: object, options: object): Promise<Element>;
};
