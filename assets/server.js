// Requests to the server, and what the user is told when they do not get through.
fracbreak.server = (() => {
  const { byId, make, sleep } = fracbreak.dom;
  const RETRY_PAUSES_MS = [200, 800, 2000];
  const STARTING_PAUSE_MS = 700;
  const TIMEOUT_MS = 45000;
  // No other site can send this header, so it vouches for the page behind a proxy.
  const OURS = { "X-Requested-With": "fracbreak" };
  const UNREACHABLE = "The server did not answer. Check that fracbreak is running, then try again.";

  // Requests are stateless, so one lost with its worker is simply sent again.
  /** @type {App["server"]["post"]} */
  async function post(path, body, signal) {
    for (let attempt = 0; ; ) {
      const timeout = AbortSignal.timeout(TIMEOUT_MS);
      const limits = signal ? AbortSignal.any([timeout, signal]) : timeout;
      const options = { method: "POST", headers: OURS, body, signal: limits };
      const reply = await fetch(fracbreak.address.absolute(path), options).catch(() => null);
      /** @type {Refusal | null} */
      const said = reply && !reply.ok ? await reply.json().catch(() => null) : null;
      signal?.throwIfAborted();
      showWait(said?.starting ? said.error : "");
      if (reply?.ok) return reply;
      const lost = !reply || [502, 503, 504].includes(reply.status);
      if (said?.starting) await sleep(STARTING_PAUSE_MS);
      else if (lost && attempt < RETRY_PAUSES_MS.length) await sleep(RETRY_PAUSES_MS[attempt++]);
      else throw new Error(said?.error ?? UNREACHABLE);
    }
  }

  /** @param {string} sentence */
  function showWait(sentence) {
    const note = document.getElementById("starting");
    if (note && note.textContent !== sentence) note.textContent = sentence;
  }

  // A reply that breaks off while it is read raises a TypeError.
  /** @type {App["server"]["reason"]} */
  const reason = (error) =>
    error instanceof Error && !(error instanceof TypeError) ? error.message : UNREACHABLE;

  /** @type {App["server"]["report"]} */
  function report(message, retry) {
    const note = byId("connection");
    note.className = message ? "callout problem" : "";
    note.replaceChildren(message);
    if (!retry) return;
    note.append(make("button", { className: "button", textContent: "Try again", onclick: retry }));
  }

  return { post, reason, report };
})();
