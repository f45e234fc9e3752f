// Uploads, pasted text and pulls. Files go to the server as they are: Dash's own upload would
// read a huge one whole, add a third in base64, and ignore the same file chosen twice.
(() => {
  const app = fracbreak;
  const { byId, from } = app.dom;
  /** @param {string} id */
  const typed = (id) => /** @type {HTMLInputElement} */ (byId(id)).value;

  /** @param {string} message */
  function say(message, busy = false) {
    const status = byId("upload-status");
    status.textContent = message;
    status.classList.toggle("busy", busy);
  }

  /** @param {string} data @param {string} [column] */
  function show(data, column) {
    say("");
    app.address.change({ data, column }, { drop: app.page.fileKeys, fallBack: true });
  }

  /** @param {Blob} content @param {string} name */
  async function send(content, name) {
    /** @param {number} bytes */
    const megabytes = (bytes) => `${+(bytes / 2 ** 20).toFixed(1)} MB`;
    const { largestFile } = app.page;
    if (content.size > largestFile) {
      const sizes = `${megabytes(content.size)}, over the limit of ${megabytes(largestFile)}`;
      return say(`${name} is ${sizes}. Keep only the columns and dates that you need.`);
    }
    say(`Reading ${name}…`, true);
    try {
      const reply = await app.server.post(`api/upload?name=${encodeURIComponent(name)}`, content);
      const { key, column } = await reply.json();
      show(`stored:${key}`, column);
    } catch (error) {
      say(app.server.reason(error));
    }
  }

  /** @param {Event} event */
  function takeFile(event) {
    if (!from(event, "#upload")) return;
    event.preventDefault();
    event.stopPropagation();
    const input = /** @type {HTMLInputElement} */ (event.target);
    const file = (event instanceof DragEvent ? event.dataTransfer : input)?.files?.[0];
    if (event.type === "change") input.value = "";
    if (file) send(file, file.name);
  }
  window.addEventListener("change", takeFile, true);
  window.addEventListener("drop", takeFile, true);

  // Dash loads its file input late and gives it no name for screen readers.
  new MutationObserver(() => {
    const input = document.getElementById("upload")?.querySelector("input:not([aria-label])");
    if (input) Object.assign(input, { ariaLabel: "File to upload", tabIndex: -1 });
  }).observe(document.body, { childList: true, subtree: true });

  /** @param {string} provider */
  function pull(provider) {
    const code = typed("pull-code").trim();
    if (code) show(`${provider}:${code}`);
    else say("Type a FRED id or a Yahoo symbol first.");
  }

  function paste() {
    const text = typed("paste");
    if (text.trim()) send(new Blob([text]), "pasted.txt");
    else say("Paste some data first.");
  }

  document.addEventListener("click", (event) => {
    const action = from(event, "[data-action]")?.dataset.action;
    if (action === "paste") paste();
    if (action === "fred" || action === "yahoo") pull(action);
  });
})();
