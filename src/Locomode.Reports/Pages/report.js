"use strict";

// Each chart holds one or more figures as JSON. With several, the list before it chooses.
for (const chart of document.querySelectorAll(".chart")) {
  /** @type {{ data: object[], layout: object }[]} */
  const figures = JSON.parse(chart.nextElementSibling?.textContent ?? "[]");
  const list = figures.length > 1 ? /** @type {HTMLSelectElement} */ (chart.previousElementSibling) : null;
  const draw = () => {
    const figure = figures[list ? list.selectedIndex : 0];
    Plotly.react(chart, figure.data, figure.layout, { responsive: true, displayModeBar: false });
  };
  list?.addEventListener("change", draw);
  draw();
}
