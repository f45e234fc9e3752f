// The export buttons. Figures are drawn here; the server writes the rest from the view on screen.
(() => {
  const app = fracbreak;
  const { from, make, one } = app.dom;
  // At a journal's 6.5 inches this gives 8-point type, and the PNG 440 dots to the inch.
  const FIGURE = { width: 720, pngScale: 4, noteHeight: 30, noteLetters: 130 };
  const PAPER_FONT = { family: "Helvetica, Arial, sans-serif", size: 12, color: "#1b2433" };
  const KEEP_DOWNLOAD_MS = 60000;

  /** @typedef {(more?: Record<string, string>) => Promise<Response>} Asking */

  /** @param {Blob} content @param {string} name */
  function save(content, name) {
    const href = URL.createObjectURL(content);
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
  }

  // A long report comes in parts, so that no request holds the server.
  /** @param {Asking} ask */
  async function saveFile(ask) {
    let reply = await ask();
    const name = decodeURIComponent(reply.headers.get("Content-Disposition")?.split("''")[1] ?? "");
    const parts = [await reply.blob()];
    while (reply.headers.has("Next-Part")) {
      reply = await ask({ part: `${reply.headers.get("Next-Part")}` });
      parts.push(await reply.blob());
    }
    save(new Blob(parts, { type: parts[0].type }), name);
  }

  // The figure's own colours are those for a light page, whatever the theme on the screen.
  /** @param {Plot} plot @param {string} note */
  function onPaper(plot, note) {
    const { data, layout } = structuredClone({ data: plot.data ?? [], layout: plot.layout ?? {} });
    Object.assign(layout, { font: PAPER_FONT, paper_bgcolor: "#fff", plot_bgcolor: "#fff" });
    if (note) {
      const text = note.match(new RegExp(`.{1,${FIGURE.noteLetters}}(?: |$)`, "g"))?.join("<br>");
      const place = { x: 0.01, y: 1, yref: "container", yanchor: "top", pad: { t: 4 } };
      layout.title = { text, font: { size: 10 }, automargin: true, ...place };
    }
    return { data, layout };
  }

  /** @param {Asking} ask @param {string} panel @param {"svg" | "png"} format */
  async function saveFigure(ask, panel, format) {
    const { name, note } = await (await ask()).json();
    await app.figures.drawAll();
    const designed = one(".figure", app.panels.frameOf(panel)).style.getPropertyValue("--height");
    const height = Number.parseInt(designed, 10) + (note ? FIGURE.noteHeight : 0);
    const size = { width: FIGURE.width, height, scale: format === "png" ? FIGURE.pngScale : 1 };
    const figure = onPaper(app.panels.plotOf(panel), note);
    const image = await Plotly.toImage(figure, { format, ...size, imageDataOnly: true });
    const content = format === "png" ? Uint8Array.from(atob(image), (c) => c.charCodeAt(0)) : image;
    save(new Blob([content], { type: format === "png" ? "image/png" : "image/svg+xml" }), name);
  }

  /** @param {HTMLElement} button @param {string} panel */
  async function download(button, panel) {
    const kind = button.dataset.export;
    if (kind === "report") await app.loop.completeFolds();
    const view = app.loop.onScreen();
    if (!view) throw new Error("There are no results yet.");
    // Fixed now, so that every part of a report shows the same draws.
    const body = JSON.stringify({ ...view, closed: kind === "report" ? [] : app.folds.closed() });
    /** @type {Asking} */
    const ask = (more) => {
      const query = new URLSearchParams({ panel, ...more });
      return app.server.post(`api/export/${kind}?${query}`, body);
    };
    await (kind === "svg" || kind === "png" ? saveFigure(ask, panel, kind) : saveFile(ask));
  }

  document.addEventListener("click", async (event) => {
    const button = from(event, "[data-export]");
    if (!button || button.ariaBusy) return;
    // A menu closes on the click, so its own button shows that the export is under way.
    const shown = button.closest("details.menu")?.querySelector("summary") ?? button;
    const label = shown.textContent;
    const announce = shown !== button && !shown.ariaBusy;
    button.ariaBusy = "true";
    if (announce) Object.assign(shown, { ariaBusy: "true", textContent: "Exporting…" }).focus();
    try {
      await download(button, from(event, "[data-panel]")?.dataset.panel ?? "");
    } catch (error) {
      app.server.report(`The export failed. ${app.server.reason(error)}`);
      document.getElementById("connection")?.scrollIntoView({ block: "nearest" });
    } finally {
      button.ariaBusy = null;
      if (announce) Object.assign(shown, { ariaBusy: null, textContent: label });
    }
  });
})();
