function mountViews() {
  readColours();
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => {
    readColours();
    update({ theme: state.theme + 1 });
  });
  listen(['plan'], () => { byId('plan').hidden = false; });
  mountHeadline();
  mountClock();
  mountMap();
  mountTimeline();
  mountResources();
  mountFleetPlots();
  mountLimits();
  mountTargets();
  mountProgress();
  mountInspector();
}
