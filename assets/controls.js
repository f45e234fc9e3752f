// Keeps the controls and the address in step, in both directions.
(window.fracbreak ??= {}).controls = (() => {
  const app = window.fracbreak;
  let known = {};
  let lastStates = {};
  let typing = null;

  const same = (a, b) => `${a ?? ""}` === `${b ?? ""}`;

  function reset(facts) {
    known = structuredClone(facts.controls);
    lastStates = {};
    typing = null;
  }

  // Dash reports our own writes too; those equal what is known, and stop here.
  function changed() {
    const { inputs_list: lists, triggered } = window.dash_clientside.callback_context;
    if (triggered.length !== 1) return;
    for (const { id, value } of lists.flat()) {
      const name = id.setting ?? id.switch;
      const control = known[name];
      if (!control || !triggered[0].prop_id.includes(`"${name}"`)) continue;
      if (same(value, control.value)) continue;
      control.value = value;
      typing = ["number", "text", "slider"].includes(control.kind) ? name : null;
      showReading(name, value);
      const text = control.kind === "switch" ? (value ? "on" : "off") : value;
      const suited = name === "data" ? app.page.listed[value] : {};
      app.address.change({ ...suited, [name]: text }, { drop: control.resets, gesture: typing });
    }
  }

  function showReading(name, value) {
    const reading = document.getElementById(`reading-${name}`);
    if (reading) reading.textContent = `${value}`.replace("-", "−");
  }

  function showError(name, frame, message) {
    document.getElementById(`error-${name}`).textContent = message;
    frame.classList.toggle("invalid", Boolean(message));
    const fold = frame.closest("details");
    if (message && fold) fold.open = true;
  }

  function show(states) {
    lastStates = states;
    for (const [name, state] of Object.entries(states)) {
      const control = known[name];
      const frame = document.getElementById(`control-${name}`);
      frame.hidden = state.hidden;
      showError(name, frame, state.error);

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
      if (Object.keys(props).length) window.dash_clientside.set_props(id, props);
    }
  }

  const stopTyping = () => (typing = null);

  // An emptied field shows its default again once the user leaves it.
  document.addEventListener("focusout", () => {
    const name = typing;
    if (!name || known[name].value !== "" || app.address.settings().has(name)) return;
    stopTyping();
    if (lastStates[name]) show({ ...lastStates });
  });

  return { changed, reset, show, stopTyping };
})();
