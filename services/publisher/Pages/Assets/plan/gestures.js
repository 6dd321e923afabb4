// Gives a surface its pointer handling. Handlers get CSS pixels from its corner:
//   pick(x, y) is the thing there, if any; miss(x, y) is a click on nothing; pan(dx, dy) and zoom(factor, x, y) move the view.
// The plain wheel is left to scroll the page.
function addGestures(host, { pick, miss, pan, zoom }) {
  let drag = null;
  const place = event => {
    const box = host.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  host.addEventListener('pointerdown', event => {
    if (event.button !== 0) return;
    drag = { x: event.clientX, y: event.clientY, moved: false };
    host.setPointerCapture(event.pointerId);
  });
  host.addEventListener('pointermove', event => {
    const thing = drag ? null : pick(...place(event));
    host.classList.toggle('pointing', Boolean(thing));
    showTooltip(event, thing && describe(thing));
    if (drag && (drag.moved || Math.hypot(event.clientX - drag.x, event.clientY - drag.y) > 4)) {
      pan(event.clientX - drag.x, event.clientY - drag.y);
      drag = { x: event.clientX, y: event.clientY, moved: true };
    }
  });
  host.addEventListener('pointerup', event => {
    if (drag && !drag.moved) {
      const thing = pick(...place(event));
      if (thing) select(thing);
      else miss(...place(event));
    }
    drag = null;
  });
  host.addEventListener('pointercancel', () => { drag = null; });
  host.addEventListener('pointerleave', event => showTooltip(event, null));
  host.addEventListener('dblclick', event => zoom(2, ...place(event)));
  host.addEventListener('wheel', event => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(Math.exp(-clamp(event.deltaY, -40, 40) / 100), ...place(event));
  }, { passive: false });
}

function addKeys(host, actions) {
  host.addEventListener('keydown', event => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  });
}

// Zoom by buttons in the toolbar, and by keys on the view.
function addZoomControls(toolbar, view, name, zoom) {
  const [closer, wider, whole] = [() => zoom(2), () => zoom(0.5), () => zoom(1e-9)];
  const title = 'Or hold Ctrl and scroll';
  fill(toolbar,
    button('−', wider, { 'aria-label': `Zoom the ${name} out`, title }),
    button('+', closer, { 'aria-label': `Zoom the ${name} in`, title }),
    button('Fit', whole, { 'aria-label': `Fit the whole ${name}` }));
  addKeys(view, { '+': closer, '=': closer, '-': wider, 0: whole });
}
