// Keeps the controls and the address in step, in both directions.
fracbreak.controls = (() => {
  const app = fracbreak;
  const { byId, from, one } = app.dom;
  /** @type {Record<string, ControlFacts & {options?: string}>} */
  let known = {};
  /** @type {Record<string, ControlState>} */
  let lastStates = {};
  /** @type {string | null} */
  let typing = null;

  /** @param {unknown} a @param {unknown} b */
  const same = (a, b) => `${a ?? ""}` === `${b ?? ""}`;

  /** @type {App["controls"]["reset"]} */
  function reset(facts) {
    known = structuredClone(facts.controls);
    lastStates = {};
    typing = null;
  }

  function changed() {
    const { inputs_list: lists, triggered } = dash_clientside.callback_context;
    if (triggered.length !== 1) return;
    for (const { id, value } of lists.flat()) {
      const name = id.setting ?? id.switch ?? "";
      if (triggered[0].prop_id.includes(`"${name}"`)) apply(name, value);
    }
  }

  // Dash reports our own writes too; those equal what is known, and stop here.
  /** @param {string} name @param {unknown} value */
  function apply(name, value) {
    const control = known[name];
    if (!control || same(value, control.value)) return;
    control.value = value;
    typing = ["number", "text", "slider"].includes(control.kind) ? name : null;
    showReading(name, value);
    const text = control.kind === "switch" ? (value ? "on" : "off") : value;
    const suited = name === "data" ? app.page.listed[`${value}`] : {};
    app.address.change({ ...suited, [name]: text }, { drop: control.resets, gesture: typing });
  }

  // A field waits for a pause in the typing, but a step of its arrows is a finished value.
  /** @param {Event} event */
  function applyStep(event) {
    const frame = from(event, ".control");
    const name = frame?.id.replace("control-", "") ?? "";
    if (!frame || known[name]?.kind !== "number") return;
    const { value } = /** @type {HTMLInputElement} */ (one("input", frame));
    if (value) apply(name, Number(value));
  }
  document.addEventListener("pointerup", (event) => from(event, "button") && applyStep(event));
  document.addEventListener(
    "keyup",
    (event) => /^Arrow(Up|Down)$/.test(event.key) && applyStep(event),
  );

  /** @param {string} name @param {unknown} value */
  function showReading(name, value) {
    const reading = document.getElementById(`reading-${name}`);
    if (reading) reading.textContent = `${value}`.replace("-", "−");
  }

  /** @param {string} name @param {HTMLElement} frame @param {string} message */
  function showError(name, frame, message) {
    byId(`error-${name}`).textContent = message;
    frame.classList.toggle("invalid", Boolean(message));
    const fold = frame.closest("details");
    if (message && fold) fold.open = true;
  }

  /** @type {App["controls"]["show"]} */
  function show(states) {
    lastStates = states;
    for (const [name, state] of Object.entries(states)) {
      const control = known[name];
      const frame = byId(`control-${name}`);
      frame.hidden = state.hidden;
      showError(name, frame, state.error);

      /** @type {Record<string, unknown>} */
      const props = {};
      const options = JSON.stringify(state.options);
      if (options !== control.options) props.data = state.options;
      control.options = options;
      // Never rewrite a value under the user's fingers.
      const inUse = typing === name && frame.contains(document.activeElement);
      if (!inUse && (props.data || !same(state.value, control.value))) {
        control.value = state.value;
        props[control.kind === "switch" ? "checked" : "value"] = state.value;
      }
      showReading(name, control.value);
      const id = control.kind === "switch" ? { switch: name } : { setting: name };
      if (Object.keys(props).length) dash_clientside.set_props(id, props);
    }
  }

  function stopTyping() {
    typing = null;
  }

  // An emptied field shows its default again once the user leaves it.
  document.addEventListener("focusout", () => {
    const name = typing;
    if (!name || known[name].value !== "" || app.address.settings().has(name)) return;
    stopTyping();
    if (lastStates[name]) show({ ...lastStates });
  });

  return { changed, reset, show, stopTyping };
})();
