// The presenter switch: large type and no chrome, held in the address like any other setting.
fracbreak.presenter = (() => {
  const app = fracbreak;

  const isOn = () => app.address.settings().get("presenter") === "on";

  // The figures change size, and so are drawn again in the larger type.
  function follow() {
    document.documentElement.classList.toggle("presenter", isOn());
    const button = document.getElementById("presenter");
    if (!button) return;
    button.ariaPressed = `${isOn()}`;
    button.textContent = isOn() ? "Stop presenting" : "Present";
  }

  document.addEventListener("click", (event) => {
    if (app.dom.from(event, "#presenter")) app.address.change({ presenter: isOn() ? null : "on" });
  });

  return { follow, isOn };
})();
