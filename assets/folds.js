// Folded panels. The server neither builds a closed one nor runs the jobs that only it needs.
fracbreak.folds = (() => {
  const { all, from } = fracbreak.dom;

  const closed = () =>
    all(".panel:has(> .fold:not([open]))").map((frame) => frame.dataset.panel ?? "");

  // A link that sets one of a panel's own controls is a link to that panel.
  function openThoseSet() {
    for (const name of fracbreak.address.settings().keys()) {
      document.getElementById(`control-${name}`)?.closest(".fold")?.setAttribute("open", "");
    }
  }

  // This event does not bubble, so it is caught on its way down.
  document.addEventListener(
    "toggle",
    (event) => from(event, "details")?.matches(".fold") && fracbreak.loop.resume(),
    true,
  );

  return { closed, openThoseSet };
})();
