// Puts the server's words, tables and progress into the page's panels.
fracbreak.panels = (() => {
  const { all, one } = fracbreak.dom;
  /** @type {WeakMap<Element, string>} */
  const written = new WeakMap();

  /** @type {App["panels"]["frameOf"]} */
  const frameOf = (id) => one(`[data-panel="${id}"]`);
  /** @type {App["panels"]["plotOf"]} */
  const plotOf = (id) => /** @type {Plot} */ (one(".plot", frameOf(id)));
  const ids = () => all("[data-panel]").map((frame) => frame.dataset.panel ?? "");

  // The server escapes every string in this HTML. Open folds and keyboard focus survive.
  /** @type {App["panels"]["write"]} */
  function write(element, html) {
    if (!element || written.get(element) === html) return;
    written.set(element, html);
    const focusable = () => all("button, a, summary", element);
    const open = all("details", element).map((fold) => fold.hasAttribute("open"));
    const focused = focusable().findIndex((node) => node.isSameNode(document.activeElement));
    element.innerHTML = html;
    for (const [place, fold] of all("details", element).entries()) {
      if (open[place]) fold.setAttribute("open", "");
    }
    focusable()[focused]?.focus({ preventScroll: true });
  }

  /** @type {App["panels"]["update"]} */
  function update(id, content) {
    const frame = frameOf(id);
    write(one(".words", frame), content.words);
    write(one(".notes", frame), content.notes);
    frame.classList.remove("empty");
    frame.classList.toggle("has-table", content.table);
    frame.classList.toggle("has-figure", Boolean(content.receipt.drawing));
    if (content.figure) fracbreak.figures.show(id, content.figure);
  }

  /** @type {App["panels"]["isInView"]} */
  function isInView(id) {
    const { top, bottom } = frameOf(id).getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  }

  /** @type {App["panels"]["arrange"]} */
  function arrange(shown, waiting) {
    for (const id of ids()) {
      frameOf(id).hidden = !shown.includes(id);
      frameOf(id).classList.toggle("waiting", waiting.includes(id));
    }
  }

  /** @type {App["panels"]["showJobs"]} */
  function showJobs(jobs, stopped) {
    for (const bar of all(".job")) {
      const job = jobs[bar.dataset.job ?? ""];
      if (job?.total) showJob(bar, job, stopped);
      else bar.dataset.state = "idle";
      // A screen reader then reads the finished answer, and not each estimate of it.
      const live = bar.parentElement?.querySelector("[aria-live]");
      if (live) live.ariaBusy = `${bar.dataset.state === "running"}`;
    }
  }

  /** @param {HTMLElement} bar @param {Progress} job @param {Stopped} stopped */
  function showJob(bar, job, stopped) {
    const ended = job.done >= job.total;
    const halted = !ended && stopped.has(job.key);
    bar.dataset.state = ended ? "done" : halted ? "stopped" : "running";
    const { label, unit } = bar.dataset;
    const [done, total] = [job.done, job.total].map((count) => count.toLocaleString("en"));
    const share = `${Math.floor((100 * job.done) / job.total)}%`;
    const amount = unit ? `${done} of ${total} ${unit}` : share;
    const finished = unit ? `From ${done} ${unit}.` : "Finished.";
    const underWay = `${label}: ${halted ? "stopped at " : ""}${amount}`;
    one(".job-text", bar).textContent = stopped.get(job.key) ?? (ended ? finished : underWay);
    Object.assign(one("progress", bar), { max: job.total, value: job.done });
    one("button", bar).textContent = halted ? "Resume" : "Stop";
  }

  function outdate() {
    for (const frame of all("[data-panel]")) frame.classList.add("waiting");
  }

  const inView = () => ids().filter(isInView);

  return { arrange, frameOf, inView, isInView, outdate, plotOf, showJobs, update, write };
})();
