// The Share button. A pulled series is shared as its stored snapshot, which revisions cannot change.
(window.fracbreak ??= {}).share = (() => {
  const app = window.fracbreak;
  let offered = null;

  const offer = (address, holdsFile) => (offered = { address, holdsFile });
  const element = (name, props) => Object.assign(document.createElement(name), props);

  async function share() {
    const link = offered ? app.address.absolute(offered.address).href : location.href;
    // Pages served over plain HTTP have no clipboard.
    const copied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
    const field = element("input", { value: link, readOnly: true, ariaLabel: "Link to this view" });
    const local = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
    const remarks = [
      `Anyone with the link can see ${offered?.holdsFile ? "your data and " : "the data and "}results.`,
      local ? "This server runs on your own computer, so the link opens only here." : "",
    ];
    const note = document.getElementById("share-note");
    note.replaceChildren(
      element("strong", { textContent: copied ? "Link copied." : "Copy this link." }),
      field,
      element("p", { className: "help", textContent: remarks.join(" ") }),
    );
    note.hidden = false;
    field.select();
  }

  function closeMenus(except) {
    for (const menu of document.querySelectorAll(".menu")) {
      if (menu === except) continue;
      if (menu.matches("details")) menu.open = false;
      else menu.querySelector(".popover").hidden = true;
    }
  }

  document.addEventListener("click", (event) => {
    closeMenus(event.target.closest("[data-export]") ? null : event.target.closest(".menu"));
    if (event.target.closest("#share")) share();
  });
  document.addEventListener("keydown", (event) => event.key === "Escape" && closeMenus());

  return { offer };
})();
