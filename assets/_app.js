// Dash loads the scripts in alphabetical order, so this one runs first. Each of the others adds
// its own part to `fracbreak`; types/app.d.ts lists them.
window.fracbreak = /** @type {App} */ ({});

fracbreak.dom = {
  all: (selector, within = document) =>
    /** @type {HTMLElement[]} */ ([...within.querySelectorAll(selector)]),
  one(selector, within = document) {
    const found = within.querySelector(selector);
    if (!(found instanceof HTMLElement)) throw new Error(`The page has no ${selector}.`);
    return found;
  },
  byId: (id) => fracbreak.dom.one(`#${CSS.escape(id)}`),
  from: ({ target }, selector) => (target instanceof Element ? target.closest(selector) : null),
  make: (name, properties) => Object.assign(document.createElement(name), properties),
  sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
};
