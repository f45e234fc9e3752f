// The presenter switch: large type and no chrome, held in the address like any other setting.
(window.fracbreak ??= {}).presenter = (() => {
  const app = window.fracbreak;
  const FIGURE_TYPE_PX = 17;

  const isOn = () => app.address.settings().get("presenter") === "on";

  function follow() {
    const { classList } = document.documentElement;
    if (classList.contains("presenter") !== isOn()) app.loop.redraw();
    classList.toggle("presenter", isOn());
    const button = document.getElementById("presenter");
    if (!button) return;
    button.ariaPressed = `${isOn()}`;
    button.textContent = isOn() ? "Stop presenting" : "Present";
  }

  function sized(figure) {
    if (isOn()) figure.layout.font.size = FIGURE_TYPE_PX;
    return figure;
  }

  document.addEventListener("click", (event) => {
    if (event.target.closest("#presenter")) app.address.change({ presenter: isOn() ? null : "on" });
  });

  return { follow, sized };
})();
