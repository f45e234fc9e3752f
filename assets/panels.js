// Puts the server's words, figures and progress into the page's panels.
(window.fracbreak ??= {}).panels = (() => {
  const app = window.fracbreak;
  const SLOWEST_DRAW_MS = 15000;
  // Long enough for the browser to paint the words before a figure holds it up.
  const PAINT_MS = 25;
  const written = new WeakMap();
  const undrawn = new Map();
  let drawing = null;
  let beingDrawn = null;

  const frameOf = (id) => document.querySelector(`[data-panel="${id}"]`);
  const plotOf = (id) => frameOf(id)?.querySelector(".js-plotly-plot");
  const nextTurn = (ms = 4) => new Promise((resolve) => setTimeout(resolve, ms));

  // The server escapes every string in this HTML. Open folds and keyboard focus survive.
  function write(element, html) {
    if (!element || written.get(element) === html) return;
    written.set(element, html);
    const all = (selector) => [...element.querySelectorAll(selector)];
    const open = all("details").map((fold) => fold.open);
    const focused = all("button, a, summary").indexOf(document.activeElement);
    element.innerHTML = html;
    all("details").forEach((fold, place) => (fold.open ||= Boolean(open[place])));
    all("button, a, summary")[focused]?.focus({ preventScroll: true });
  }

  function update(id, content) {
    const frame = frameOf(id);
    write(frame.querySelector(".words"), content.words);
    write(frame.querySelector(".notes"), content.notes);
    frame.classList.remove("empty");
    frame.classList.toggle("has-table", content.table);
    frame.classList.toggle("has-figure", Boolean(content.receipt.drawing));
    if (content.figure) {
      content.figure.layout.meta = content.receipt.drawing;
      undrawn.set(id, content.figure);
      drawing ??= drawAll().finally(() => (drawing = null));
    }
  }

  function distanceFromView(id) {
    const box = frameOf(id)?.getBoundingClientRect();
    return box ? Math.max(0, box.top - innerHeight, -box.bottom) : 0;
  }

  // One figure at a time, those in view first, so that the controls stay responsive.
  async function drawAll() {
    await nextTurn(PAINT_MS);
    while (undrawn.size) {
      const [id] = [...undrawn.keys()].sort((a, b) => distanceFromView(a) - distanceFromView(b));
      const figure = undrawn.get(id);
      undrawn.delete(id);
      beingDrawn = id;
      await draw(id, figure);
      beingDrawn = null;
      await nextTurn();
    }
  }

  async function draw(id, figure) {
    const frame = frameOf(id);
    if (!frame) return;
    const token = figure.layout.meta;
    window.dash_clientside.set_props(id, { figure: app.presenter.sized(figure) });
    const giveUp = performance.now() + SLOWEST_DRAW_MS;
    do await nextTurn();
    while (plotOf(id)?.layout?.meta !== token && frame.isConnected && performance.now() < giveUp);
    frame.classList.add("drawn");
    listenForClicks(id);
  }

  function listenForClicks(id) {
    const plot = plotOf(id);
    const name = app.page.clicks[id];
    if (!name || !plot?.on || plot.dataset.sets) return;
    plot.dataset.sets = name;
    plot.on("plotly_click", ({ points }) => app.address.change({ [name]: points[0].x }));
  }

  function arrange(shown, waiting) {
    for (const frame of document.querySelectorAll("[data-panel]")) {
      frame.hidden = !shown.includes(frame.dataset.panel);
      frame.classList.toggle("waiting", waiting.includes(frame.dataset.panel));
    }
  }

  function showJobs(jobs, stopped) {
    for (const bar of document.querySelectorAll(".job")) {
      const job = jobs[bar.dataset.job];
      const state = !job?.total ? "idle" : job.done >= job.total ? "done" : "running";
      bar.dataset.state = state === "running" && stopped.has(job.key) ? "stopped" : state;
      if (state === "idle") continue;
      const { label, unit } = bar.dataset;
      const [done, total] = [job.done, job.total].map((count) => count.toLocaleString("en"));
      const share = `${Math.floor((100 * job.done) / job.total)}%`;
      const amount = unit ? `${done} of ${total} ${unit}` : share;
      const halted = bar.dataset.state === "stopped";
      const finished = unit ? `From ${done} ${unit}.` : "Finished.";
      const underWay = `${label}: ${halted ? "stopped at " : ""}${amount}`;
      bar.querySelector(".job-text").textContent =
        stopped.get(job.key) ?? (state === "done" ? finished : underWay);
      Object.assign(bar.querySelector("progress"), { max: job.total, value: job.done });
      bar.querySelector("button").textContent = halted ? "Resume" : "Stop";
    }
  }

  const forget = () => undrawn.clear();
  const drawingInView = () => [beingDrawn, ...undrawn.keys()].some((id) => id && !distanceFromView(id));
  const settled = () => drawing ?? Promise.resolve();

  return { arrange, drawingInView, forget, plotOf, settled, showJobs, update, write };
})();
