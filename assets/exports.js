// The export buttons. Figures are drawn here; the server writes the rest from the view on screen.
(() => {
  const app = (window.fracbreak ??= {});
  // At a journal's 6.5 inches this gives 8-point type, and the PNG 440 dots to the inch.
  const FIGURE = { width: 720, pngScale: 4, noteHeight: 30, noteLetters: 130 };
  const PAPER_FONT = { family: "Helvetica, Arial, sans-serif", size: 12, color: "#1b2433" };
  const KEEP_DOWNLOAD_MS = 60000;

  function save(content, name) {
    const href = URL.createObjectURL(content);
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
  }

  // A long report comes in parts, so that no request holds the server.
  async function saveFile(ask) {
    const parts = [];
    let reply;
    for (let part = 0; part !== null; part = reply.headers.get("Next-Part")) {
      reply = await ask({ part });
      parts.push(await reply.blob());
    }
    const name = decodeURIComponent(reply.headers.get("Content-Disposition").split("''")[1]);
    save(new Blob(parts, { type: parts[0].type }), name);
  }

  // The figure's own colours are those for a light page, whatever the theme on the screen.
  function onPaper(plot, note) {
    const { data, layout } = structuredClone({ data: plot.data, layout: plot.layout });
    Object.assign(layout, { font: PAPER_FONT, paper_bgcolor: "#fff", plot_bgcolor: "#fff" });
    if (note) {
      const text = note.match(new RegExp(`.{1,${FIGURE.noteLetters}}(?: |$)`, "g")).join("<br>");
      const place = { x: 0.01, y: 1, yref: "container", yanchor: "top", pad: { t: 4 } };
      layout.title = { text, font: { size: 10 }, automargin: true, ...place };
    }
    return { data, layout };
  }

  async function saveFigure(ask, frame, format) {
    const { name, note } = await (await ask()).json();
    await app.panels.settled();
    const designed = frame.querySelector(".figure").style.getPropertyValue("--height");
    const height = parseInt(designed) + (note ? FIGURE.noteHeight : 0);
    const size = { width: FIGURE.width, height, scale: format === "png" ? FIGURE.pngScale : 1 };
    const figure = onPaper(app.panels.plotOf(frame.dataset.panel), note);
    const image = await window.Plotly.toImage(figure, { format, ...size, imageDataOnly: true });
    const content = format === "png" ? Uint8Array.from(atob(image), (c) => c.charCodeAt(0)) : image;
    save(new Blob([content], { type: format === "png" ? "image/png" : "image/svg+xml" }), name);
  }

  async function download(button) {
    const kind = button.dataset.export;
    const frame = button.closest("[data-panel]");
    if (kind === "report") await app.loop.completeFolds();
    const view = app.loop.onScreen();
    if (!view) throw new Error("There are no results yet.");
    // Fixed now, so that every part of a report shows the same draws.
    const body = JSON.stringify({ ...view, closed: kind === "report" ? [] : app.folds.closed() });
    const ask = (more) => {
      const query = new URLSearchParams({ panel: frame?.dataset.panel ?? "", ...more });
      return app.loop.post(`api/export/${kind}?${query}`, body);
    };
    await (kind === "svg" || kind === "png" ? saveFigure(ask, frame, kind) : saveFile(ask));
  }

  document.addEventListener("click", async (event) => {
    const button = event.target.closest("[data-export]");
    // A menu closes on the click, so its own button shows that the export is under way.
    const shown = button?.closest("details.menu")?.querySelector("summary") ?? button;
    if (!button || button.ariaBusy) return;
    const label = shown.textContent;
    const announce = shown !== button && !shown.ariaBusy;
    button.ariaBusy = "true";
    if (announce) Object.assign(shown, { ariaBusy: "true", textContent: "Exporting…" }).focus();
    try {
      await download(button);
    } catch (error) {
      app.loop.report(`The export failed. ${error.message}`);
      document.getElementById("connection")?.scrollIntoView({ block: "nearest" });
    } finally {
      button.ariaBusy = null;
      if (announce) Object.assign(shown, { ariaBusy: null, textContent: label });
    }
  });
})();
