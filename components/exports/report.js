// Draws the report's figures, each of which is held in its own frame.
Promise.all(
  [...document.querySelectorAll("[data-figure]")].map((frame) => {
    const { data, layout, config } = JSON.parse(frame.getAttribute("data-figure") ?? "");
    return Plotly.newPlot(frame, data, layout, { ...config, responsive: true });
  }),
).then(() => document.body.setAttribute("data-state", "done"));
