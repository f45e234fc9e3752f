// Folded panels. The server neither builds a closed one nor runs the jobs that only it needs.
(window.fracbreak ??= {}).folds = (() => {
  const app = window.fracbreak;

  const all = () => [...document.querySelectorAll("details.fold")];
  const closed = () => all().flatMap((fold) => (fold.open ? [] : [fold.parentElement.dataset.panel]));

  // A link that sets one of a panel's own controls is a link to that panel.
  function openThoseSet() {
    for (const name of app.address.settings().keys()) {
      const fold = document.getElementById(`control-${name}`)?.closest("details.fold");
      if (fold) fold.open = true;
    }
  }

  // This event does not bubble, so it is caught on its way down.
  document.addEventListener("toggle", ({ target }) => target.matches(".fold") && app.loop.resume(), true);

  return { closed, openThoseSet };
})();
