// Asks the server for the next step of this view until there is none. A change of settings
// abandons the old loop, so no stale reply is ever drawn.
fracbreak.loop = (() => {
  const app = fracbreak;
  const { all, byId, from, sleep } = app.dom;
  // Figures out of view wait this long, in case the control is still being moved.
  const QUIET_MS = 300;
  // A quicker update shows no sign of waiting, which would only flicker and cost a repaint.
  const SLOW_MS = 500;

  /** @typedef {{view: View, everything: boolean, abandon: AbortController, ended?: Promise<void>}} Run */
  /** @type {Run | null} */
  let current = null;
  let slowTimer = 0;
  let held = nothingHeld();

  // What this browser holds for the server, which keeps nothing between requests.
  function nothingHeld() {
    return {
      receipts: /** @type {Ask["receipts"]} */ ({}),
      tallies: /** @type {Ask["tallies"]} */ ({}),
      jobs: /** @type {Record<string, Progress>} */ ({}),
      stopped: /** @type {Stopped} */ (new Map()),
      shown: /** @type {View | null} */ (null),
    };
  }

  /** @param {"loading" | "drawing" | "simulating" | "done" | "refused" | "failed"} state */
  function setState(state) {
    const { classList, dataset } = document.body;
    const wasBusy = dataset.state === "loading";
    dataset.state = state;
    if (state === "drawing" || (state === "loading" && wasBusy)) return;
    clearTimeout(slowTimer);
    classList.remove("slow");
    if (state === "loading") slowTimer = setTimeout(() => classList.add("slow"), SLOW_MS);
  }

  /** @param {Facts} facts */
  function opened(facts) {
    app.page = facts;
    held = nothingHeld();
    document.title = facts.title;
    for (const link of all("nav a")) {
      link.ariaCurrent = link.dataset.route === facts.slug ? "page" : null;
    }
    app.controls.reset(facts);
    app.folds.openThoseSet();
    app.presenter.follow();
    start({ fallBack: true });
    app.figures.reset();
    return true;
  }

  function start({ fallBack = false, everything = false } = {}) {
    current?.abandon.abort();
    setState("loading");
    if (app.page?.slug !== app.address.slug()) return;
    const view = { page: app.page.slug, query: location.search, fall_back: fallBack };
    /** @type {Run} */
    const run = { view, everything, abandon: new AbortController() };
    current = run;
    app.panels.outdate();
    run.ended = follow(run).catch((error) => {
      if (run.abandon.signal.aborted) return;
      app.server.report(app.server.reason(error), resume);
      setState("failed");
    });
  }

  const resume = () => start({ fallBack: current?.view.fall_back });

  // A report holds the folded panels too, so their simulations are run first.
  async function completeFolds() {
    if (!app.folds.closed().length) return;
    for (let run = null; run !== current; await run?.ended) {
      start({ fallBack: current?.view.fall_back, everything: true });
      run = current;
    }
  }

  /** @param {Run} run */
  async function follow(run) {
    const { signal } = run.abandon;
    const quiet = sleep(QUIET_MS);
    /** @param {"simulating" | "done"} state */
    const drawAllThen = async (state) => {
      await quiet;
      await app.figures.drawAll(signal);
      if (!signal.aborted) setState(state);
    };
    /** @type {Promise<void> | null} */
    let drawn = null;
    for (let first = true, more = true; more; first = false) {
      const reply = await ask(run, first);
      if (reply.chrome) showChrome(reply.chrome, reply.refused);
      if (reply.refused) return setState("refused");
      if (reply.panels) showPanels(reply, run.view);
      more = reply.more;
      const { waiting } = reply;
      if (!drawn && waiting && !app.panels.inView().some((id) => waiting.includes(id))) {
        setState("drawing");
        if (!waiting.length) drawn = drawAllThen("simulating");
      }
      // On one machine, the server's next step would take the processor from the drawing.
      if (first && window.Plotly) await app.figures.drawnInView();
      if (reply.pause) await sleep(reply.pause * (0.5 + Math.random()));
    }
    await drawn;
    await drawAllThen("done");
  }

  /** @param {Run} run @param {boolean} first @returns {Promise<Reply>} */
  async function ask({ view, everything, abandon: { signal } }, first) {
    /** @type {Ask} */
    const asked = {
      ...view,
      first,
      closed: everything ? [] : app.folds.closed(),
      in_view: app.panels.inView(),
      receipts: held.receipts,
      tallies: held.tallies,
      stopped: [...held.stopped.keys()],
    };
    const reply = await (await app.server.post("api/view", JSON.stringify(asked), signal)).json();
    signal.throwIfAborted();
    return reply;
  }

  /** @param {Chrome} chrome @param {boolean} refused */
  function showChrome(chrome, refused) {
    app.server.report("");
    app.controls.show(chrome.controls);
    for (const [place, shown] of chrome.groups.entries()) byId(`group-${place}`).hidden = !shown;
    for (const [id, html] of Object.entries(chrome.texts)) {
      app.panels.write(document.getElementById(id), html);
    }
    for (const link of all("nav a")) {
      link.setAttribute("href", app.address.absolute(chrome.links[link.dataset.route ?? ""]).href);
    }
    byId("main").classList.toggle("no-results", refused && !held.shown);
    if (!refused) app.share.offer(chrome.share, chrome.private);
  }

  /** @param {Reply} reply @param {View} view */
  function showPanels({ panels = {}, shown = [], waiting = [], jobs = {}, tallies }, view) {
    held.shown = view;
    // While panels wait, the reply leaves out their jobs, whose bars should not flicker.
    held.jobs = waiting.length ? { ...held.jobs, ...jobs } : jobs;
    Object.assign(held.tallies, tallies);
    for (const job of Object.values(jobs)) {
      if (job.problem) held.stopped.set(job.key, job.problem);
    }
    app.panels.arrange(shown, waiting);
    for (const [id, content] of Object.entries(panels)) {
      held.receipts[id] = content.receipt;
      app.panels.update(id, content);
    }
    app.panels.showJobs(held.jobs, held.stopped);
  }

  document.addEventListener("click", (event) => {
    const bar = from(event, "[data-action=stop]") && from(event, ".job");
    const key = held.jobs[bar?.dataset.job ?? ""]?.key;
    if (!key) return;
    if (!held.stopped.delete(key)) held.stopped.set(key, null);
    app.panels.showJobs(held.jobs, held.stopped);
    resume();
  });

  // The view on the screen with its draws, which is what an export must show.
  const onScreen = () =>
    held.shown && { ...held.shown, receipts: held.receipts, tallies: held.tallies };

  window.dash_clientside ??= /** @type {typeof dash_clientside} */ ({});
  dash_clientside.fracbreak = { opened, changed: () => app.controls.changed() };
  return { completeFolds, onScreen, resume, start };
})();
