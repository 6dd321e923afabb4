function mountClock() {
  const [slider, play] = [byId('time'), byId('play')];
  let frame = null;

  function stop() {
    cancelAnimationFrame(frame);
    frame = null;
    play.textContent = 'Play';
  }

  function advanceFrom(previousMs) {
    frame = requestAnimationFrame(nowMs => {
      const elapsed = clamp(nowMs - previousMs, 0, 250) / 1000;
      update({ time: Math.min(state.plan.duration, state.time + elapsed * byId('speed').value) });
      if (state.time < state.plan.duration) advanceFrom(nowMs);
      else stop();
    });
  }

  function start() {
    if (state.time >= state.plan.duration) update({ time: 0 });
    play.textContent = 'Pause';
    advanceFrom(performance.now());
  }

  play.addEventListener('click', () => (frame === null ? start() : stop()));
  slider.addEventListener('input', () => update({ time: slider.valueAsNumber }));
  listen(['plan', 'time'], () => {
    Object.assign(slider, { max: state.plan.duration, step: state.plan.step, value: state.time });
    slider.ariaValueText = byId('time-text').textContent = `${dateTimeText(state.time)} UTC`;
  });
}
