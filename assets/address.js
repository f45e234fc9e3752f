// The address holds every setting. Controls, buttons and links only ever change the address.
fracbreak.address = (() => {
  const app = fracbreak;
  const { byId, from } = app.dom;
  // A dragged slider or a typed number leaves one history entry, not one for each value.
  const SAME_GESTURE_MS = 1200;
  /** @type {{name: string | null, at: number}} */
  let lastChange = { name: null, at: 0 };

  const root = () => {
    const config = JSON.parse(byId("_dash-config").textContent);
    return new URL(config.requests_pathname_prefix, location.origin);
  };
  /** @type {App["address"]["absolute"]} */
  const absolute = (relative) => new URL(relative, root());
  const slug = () => location.pathname.slice(root().pathname.length).replace(/\/+$/, "");
  const settings = () => new URLSearchParams(location.search);

  /** @param {URL} url */
  function write(url, { replace = false, fallBack = false } = {}) {
    if (url.href !== location.href) history[replace ? "replaceState" : "pushState"](null, "", url);
    app.presenter.follow();
    app.loop.start({ fallBack });
  }

  /** @type {App["address"]["change"]} */
  function change(values, { drop = [], gesture = null, fallBack = false } = {}) {
    const query = settings();
    const dropped = drop.includes("*") ? [...query.keys()].filter((k) => k !== "presenter") : drop;
    for (const name of dropped) query.delete(name);
    for (const [name, value] of Object.entries(values)) {
      if (value === null || value === undefined || value === "") query.delete(name);
      else query.set(name, `${value}`);
    }
    const url = new URL(location.pathname, location.origin);
    url.search = query.toString().replaceAll("%3A", ":").replaceAll("%2C", ",");
    const now = performance.now();
    const replace =
      gesture !== null && gesture === lastChange.name && now - lastChange.at < SAME_GESTURE_MS;
    lastChange = { name: gesture, at: now };
    write(url, { replace, fallBack });
  }

  /** @param {string} relative */
  function open(relative) {
    const url = absolute(relative);
    if (app.presenter.isOn()) url.searchParams.set("presenter", "on");
    history.pushState(null, "", url);
    window.scrollTo(0, 0);
    // Dash's router listens for this too, and swaps the page if the path has changed.
    window.dispatchEvent(new PopStateEvent("popstate"));
  }

  window.addEventListener("popstate", () => {
    app.controls.stopTyping();
    app.presenter.follow();
    app.loop.start({ fallBack: true });
  });

  document.addEventListener("click", (event) => {
    const link = from(event, "a[data-route]");
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      open(link.getAttribute("href") ?? "");
    }
    const jump = from(event, "a[href^='#']");
    if (jump) {
      event.preventDefault();
      const target = document.getElementById(jump.getAttribute("href")?.slice(1) ?? "");
      target?.scrollIntoView();
      target?.focus();
    }
    const setter = from(event, "[data-set]");
    if (setter) change(Object.fromEntries(new URLSearchParams(setter.dataset.set)));
  });

  return { absolute, change, settings, slug };
})();
