// Uploads, pasted text and pulls. Files go to the server as they are: Dash's own upload would
// read a huge one whole, add a third in base64, and ignore the same file chosen twice.
(() => {
  const app = (window.fracbreak ??= {});

  function say(message, busy = false) {
    const status = document.getElementById("upload-status");
    status.textContent = message;
    status.classList.toggle("busy", busy);
  }

  function show(data) {
    say("");
    app.address.change({ data }, { drop: app.page.fileKeys, fallBack: true });
  }

  async function send(content, name) {
    const megabytes = (bytes) => `${+(bytes / 2 ** 20).toFixed(1)} MB`;
    const { largestFile } = app.page;
    if (content.size > largestFile) {
      const sizes = `${megabytes(content.size)}, over the limit of ${megabytes(largestFile)}`;
      return say(`${name} is ${sizes}. Keep only the columns and dates that you need.`);
    }
    say(`Reading ${name}…`, true);
    try {
      const reply = await app.loop.post(`api/upload?name=${encodeURIComponent(name)}`, content);
      show(`stored:${(await reply.json()).key}`);
    } catch (error) {
      say(error.message);
    }
  }

  function takeFile(event) {
    if (!event.target.closest?.("#upload")) return;
    event.preventDefault();
    event.stopPropagation();
    const [file] = (event.dataTransfer ?? event.target).files;
    if (event.type === "change") event.target.value = "";
    if (file) send(file, file.name);
  }
  window.addEventListener("change", takeFile, true);
  window.addEventListener("drop", takeFile, true);

  // Dash loads its file input late and gives it no name for screen readers.
  new MutationObserver(() => {
    const input = document.querySelector("#upload input:not([aria-label])");
    if (input) Object.assign(input, { ariaLabel: "File to upload", tabIndex: -1 });
  }).observe(document.body, { childList: true, subtree: true });

  function pull(provider) {
    const code = document.getElementById("pull-code").value.trim();
    if (code) show(`${provider}:${code}`);
    else say("Type a FRED id or a Yahoo symbol first.");
  }

  function paste() {
    const text = document.getElementById("paste").value;
    if (text.trim()) send(new Blob([text]), "pasted.txt");
    else say("Paste some data first.");
  }

  document.addEventListener("click", (event) => {
    const action = event.target.closest("[data-action]")?.dataset.action;
    if (action === "paste") paste();
    if (action === "fred" || action === "yahoo") pull(action);
  });
})();
