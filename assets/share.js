// The Share button. A pulled series is shared as its stored snapshot, which revisions cannot change.
fracbreak.share = (() => {
  const app = fracbreak;
  const { all, byId, from, make, one } = app.dom;
  /** @type {{address: string, holdsFile: boolean} | null} */
  let offered = null;

  /** @type {App["share"]["offer"]} */
  function offer(address, holdsFile) {
    offered = { address, holdsFile };
  }

  async function share() {
    const link = offered ? app.address.absolute(offered.address).href : location.href;
    // Pages served over plain HTTP have no clipboard.
    const copied = await navigator.clipboard?.writeText(link).then(
      () => true,
      () => false,
    );
    const field = make("input", { value: link, readOnly: true, ariaLabel: "Link to this view" });
    const local = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
    const remarks = [
      `Anyone with the link can see ${offered?.holdsFile ? "your data and " : "the data and "}results.`,
      local ? "This server runs on your own computer, so the link opens only here." : "",
    ];
    const note = byId("share-note");
    note.replaceChildren(
      make("strong", { textContent: copied ? "Link copied." : "Copy this link." }),
      field,
      make("p", { className: "help", textContent: remarks.join(" ") }),
    );
    note.hidden = false;
    field.select();
  }

  /** @param {Element | null} except */
  function closeMenus(except = null) {
    for (const menu of all(".menu")) {
      if (menu === except) continue;
      if (menu.matches("details")) menu.removeAttribute("open");
      else one(".popover", menu).hidden = true;
    }
  }

  document.addEventListener("click", (event) => {
    closeMenus(from(event, "[data-export]") ? null : from(event, ".menu"));
    if (from(event, "#share")) share();
  });
  document.addEventListener("keydown", (event) => event.key === "Escape" && closeMenus());

  return { offer };
})();
