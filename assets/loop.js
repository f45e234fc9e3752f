// Asks the server for the next step of this view until there is none. A change of settings
// abandons the old loop, so no stale reply is ever drawn.
(window.fracbreak ??= {}).loop = (() => {
  const app = window.fracbreak;
  const RETRY_PAUSES_MS = [200, 800, 2000];
  const TIMEOUT_MS = 45000;
  const UNREACHABLE = "The server did not answer. Check that fracbreak is running, then try again.";
  // What this browser holds for the server, which keeps nothing between requests.
  let held = null;
  let current = null;

  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const setState = (state) => (document.body.dataset.state = state);

  // Requests are stateless, so one lost with its worker is simply sent again.
  async function post(path, body, signal) {
    for (let attempt = 0; ; attempt++) {
      const limits = AbortSignal.any([AbortSignal.timeout(TIMEOUT_MS), ...(signal ? [signal] : [])]);
      const options = { method: "POST", body, signal: limits };
      const reply = await fetch(app.address.absolute(path), options).catch(() => null);
      if (reply?.ok) return reply;
      const lost = !reply || [502, 503, 504].includes(reply.status);
      if (signal?.aborted || !lost || attempt === RETRY_PAUSES_MS.length) {
        const said = await reply?.json().catch(() => null);
        throw new Error(said?.error ?? UNREACHABLE);
      }
      await sleep(RETRY_PAUSES_MS[attempt]);
    }
  }

  function opened(facts) {
    app.page = facts;
    held = { receipts: {}, tallies: {}, jobs: {}, stopped: new Map(), shown: null };
    document.title = facts.title;
    for (const link of document.querySelectorAll("nav a")) {
      link.ariaCurrent = link.dataset.route === facts.slug ? "page" : null;
    }
    app.controls.reset(facts);
    app.panels.forget();
    app.folds.openThoseSet();
    app.presenter.follow();
    start({ fallBack: true });
    return true;
  }

  function start({ fallBack = false, everything = false } = {}) {
    current?.abandon.abort();
    setState("loading");
    if (app.page?.slug !== app.address.slug()) return;
    const view = { page: app.page.slug, query: location.search, fall_back: fallBack };
    const run = (current = { view, everything, abandon: new AbortController() });
    run.ended = follow(run).catch((error) => {
      if (run.abandon.signal.aborted) return;
      report(error instanceof TypeError ? UNREACHABLE : error.message, true);
      setState("failed");
    });
  }

  const resume = (options) => current && start({ ...options, fallBack: current.view.fall_back });

  // A report holds the folded panels too, so their simulations are run first.
  async function completeFolds() {
    if (!app.folds.closed().length) return;
    for (let run = null; run !== current; await run.ended) {
      resume({ everything: true });
      run = current;
    }
  }

  async function follow({ view, everything, abandon: { signal } }) {
    for (let first = true, more = true; more; first = false) {
      const { receipts, tallies, stopped } = held;
      const closed = everything ? [] : app.folds.closed();
      const ask = { ...view, first, closed, receipts, tallies, stopped: [...stopped.keys()] };
      const reply = await (await post("api/view", JSON.stringify(ask), signal)).json();
      if (signal.aborted) return;
      if (reply.chrome) showChrome(reply.chrome, reply.refused);
      if (reply.refused) return setState("refused");
      if (reply.panels) showPanels(reply, view);
      more = reply.more;
      if (reply.waiting?.length === 0 && document.body.dataset.state === "loading") {
        setState("drawing");
        app.panels.settled().then(() => {
          if (!signal.aborted && document.body.dataset.state === "drawing") setState("simulating");
        });
      }
      if (reply.pause) await sleep(reply.pause * (0.5 + Math.random()));
    }
    await app.panels.settled();
    if (!signal.aborted) setState("done");
  }

  function showChrome(chrome, refused) {
    report("");
    app.controls.show(chrome.controls);
    chrome.groups.forEach((shown, place) => (document.getElementById(`group-${place}`).hidden = !shown));
    for (const [id, html] of Object.entries(chrome.texts)) {
      app.panels.write(document.getElementById(id), html);
    }
    for (const link of document.querySelectorAll("nav a")) {
      link.href = app.address.absolute(chrome.links[link.dataset.route]);
    }
    document.getElementById("main").classList.toggle("no-results", refused && !held.shown);
    if (!refused) app.share.offer(chrome.share, chrome.private);
  }

  function showPanels(reply, view) {
    held.shown = view;
    held.jobs = reply.jobs;
    Object.assign(held.tallies, reply.tallies);
    for (const job of Object.values(reply.jobs)) {
      if (job.problem) held.stopped.set(job.key, job.problem);
    }
    app.panels.arrange(reply.shown, reply.waiting);
    for (const [id, content] of Object.entries(reply.panels)) {
      held.receipts[id] = content.receipt;
      app.panels.update(id, content);
    }
    app.panels.showJobs(held.jobs, held.stopped);
  }

  function report(message, canRetry = false) {
    const note = document.getElementById("connection");
    note.className = message ? "callout problem" : "";
    note.replaceChildren(message);
    if (!canRetry) return;
    const retry = Object.assign(document.createElement("button"), { className: "button" });
    retry.append("Try again");
    retry.addEventListener("click", () => resume());
    note.append(retry);
  }

  function redraw() {
    if (held) held.receipts = {};
  }

  document.addEventListener("click", (event) => {
    const bar = event.target.closest("[data-action=stop]")?.closest(".job");
    const key = bar && held.jobs[bar.dataset.job]?.key;
    if (!key) return;
    if (!held.stopped.delete(key)) held.stopped.set(key, null);
    app.panels.showJobs(held.jobs, held.stopped);
    resume();
  });

  // The view on the screen with its draws, which is what an export must show.
  const onScreen = () => held?.shown && { ...held.shown, receipts: held.receipts, tallies: held.tallies };

  (window.dash_clientside ??= {}).fracbreak = { opened, changed: () => app.controls.changed() };
  return { completeFolds, onScreen, post, redraw, report, resume, start };
})();
