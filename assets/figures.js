// Draws figures in place with Plotly itself, since Dash's graph renders each one twice. Those in
// view are drawn at once; the others when they scroll into view, or when the loop says it is quiet.
fracbreak.figures = (() => {
  const app = fracbreak;
  const { all, make, one, sleep } = app.dom;
  const PLOTLY = "_dash-component-suites/plotly/package_data/plotly.min.js";
  const PRESENTER_TYPE_PX = 17;

  /** @type {Map<string, {figure: Figure, plot: Plot, size?: string}>} */
  const latest = new Map();
  /** @type {Set<string>} */
  const undrawn = new Set();
  /** @type {Promise<unknown> | null} */
  let loading = null;
  /** @type {Promise<void> | null} */
  let drawing = null;

  function loadPlotly() {
    loading ??= new Promise((onload, onerror) => {
      document.head.append(
        make("script", { src: app.address.absolute(PLOTLY).href, onload, onerror }),
      );
    }).catch(() => {
      loading = null;
      throw new Error("The script that draws the figures did not load.");
    });
    return loading;
  }

  /** @type {App["figures"]["show"]} */
  function show(id, figure) {
    // A zoom outlasts the steps of a simulation, but not a change of settings.
    figure.layout.uirevision = location.href;
    latest.set(id, { figure, plot: app.panels.plotOf(id) });
    undrawn.add(id);
    drawnInView();
  }

  /** @param {Plot} plot */
  const sizeOf = (plot) => ({ width: plot.clientWidth, height: plot.clientHeight });

  // A hidden or folded figure has no size, and is drawn when it gets one.
  /** @param {string} id */
  const drawable = (id) => Boolean(latest.get(id)?.plot.clientWidth);

  /** @param {string} id */
  async function draw(id) {
    const entry = latest.get(id);
    if (!entry || !drawable(id) || !undrawn.delete(id)) return;
    const { figure, plot } = entry;
    const size = sizeOf(plot);
    entry.size = JSON.stringify(size);
    const font = {
      ...figure.layout.font,
      ...(app.presenter.isOn() && { size: PRESENTER_TYPE_PX }),
    };
    const fresh = !plot.data;
    await Plotly.react(plot, figure.data, { ...figure.layout, ...size, font }, app.page.plotConfig);
    const name = app.page.clicks[id];
    if (fresh && name)
      plot.on("plotly_click", ({ points }) => app.address.change({ [name]: points[0].x }));
  }

  // One figure at a time, so that the controls stay responsive.
  async function drawThoseInView() {
    await loadPlotly();
    const next = () => [...undrawn].find((id) => drawable(id) && app.panels.isInView(id));
    for (let id = next(); id; id = next()) {
      await draw(id);
      await sleep(0);
    }
  }

  // A failure to load is left for drawAll, whose caller reports it.
  function drawnInView() {
    drawing ??= drawThoseInView()
      .catch((error) => window.Plotly && reportError(error))
      .finally(() => {
        drawing = null;
      });
    return drawing;
  }

  /** @type {App["figures"]["drawAll"]} */
  async function drawAll(signal) {
    await loadPlotly();
    await drawnInView();
    for (const id of [...undrawn]) {
      if (signal?.aborted) return;
      await draw(id);
      await sleep(0);
    }
  }

  const scrolls = new IntersectionObserver(() => undrawn.size && drawnInView());
  const resizes = new ResizeObserver(() => {
    for (const [id, { plot, size }] of latest) {
      if (plot.clientWidth && size && size !== JSON.stringify(sizeOf(plot))) undrawn.add(id);
    }
    if (undrawn.size) drawnInView();
  });

  function reset() {
    for (const { plot } of latest.values()) window.Plotly?.purge(plot);
    latest.clear();
    undrawn.clear();
    scrolls.disconnect();
    resizes.disconnect();
    for (const frame of all("[data-panel]:has(.plot)")) {
      scrolls.observe(frame);
      resizes.observe(one(".plot", frame));
    }
    drawnInView();
  }

  window.addEventListener("beforeprint", () => window.Plotly && [...undrawn].map(draw));

  return { drawAll, drawnInView, reset, show };
})();
