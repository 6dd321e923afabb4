// Keeps the console up to date. Polling and drawing run apart, so that a slow view cannot hide a lost service.
const POLL_MS = { busy: 300, idle: 1000 };

/** The list of missions is quick to make, so a service that takes longer than this is hung. */
const HEARTBEAT_TIMEOUT_MS = 5000;
const MISSIONS_WATCHED = 50;

/** @type {Record<string, View>} */
const MISSION_VIEWS = {
  plan: planView,
  orders: ordersView,
  fleet: fleetView,
  uploads: uploadsView,
  bookings: bookingsView,
  results: resultsView,
  history: historyView,
};

/** @type {{ key: string, refresh: ReturnType<View> } | null} */
let openView = null;

/** What the view last showed, and whether it is being drawn. */
const drawing = { stamp: '', isUnderWay: false };

async function drawView() {
  const address = currentAddress();
  const { mission, view = 'plan' } = address;
  const name = desk.open && Object.hasOwn(MISSION_VIEWS, view) ? view : 'missions';
  const watched = name === 'missions' ? [desk.missions, [...desk.alertsByMission.values()].map(each => each.stamp)] : desk.open?.entry;
  const stamp = JSON.stringify([{ ...address, select: address.select === selectionKey() ? undefined : address.select }, watched]);
  if (drawing.isUnderWay || stamp === drawing.stamp || (desk.open && desk.open.entry.id !== mission)) return;
  Object.assign(drawing, { stamp, isUnderWay: true });
  try {
    if (openView?.key !== `${mission} ${name}`) {
      document.body.dataset.view = name;
      pageNumbers.clear();
      openView = { key: `${mission} ${name}`, refresh: (MISSION_VIEWS[name] ?? missionsView)(fill(byId('view'))) };
    }
    byId('view')
      .querySelectorAll('input[data-address], select[data-address]')
      .forEach(control => {
        if (control instanceof HTMLElement && control !== document.activeElement)
          Object.assign(control, { value: address[control.dataset.address ?? ''] ?? '' });
      });
    await openView.refresh(address);
    byId('view-problem').hidden = true;
    document.body.classList.toggle(
      'shows-plan',
      name === 'plan' && drawnRun?.mission === mission && Boolean(address.run ?? desk.open?.entry.publishedRun),
    );
    setTimeout(drawView);
  } catch (error) {
    // The service's own refusal stands until something changes. Anything else is tried again.
    drawing.stamp = error instanceof Refusal && error.status < 500 && error.status !== 401 ? stamp : '';
    document.body.classList.remove('shows-plan');
    fill(byId('view-problem'), problemText(error)).hidden = false;
  }
  drawing.isUnderWay = false;
}

async function lookAtService() {
  desk.missions = await getList('missions', Infinity, HEARTBEAT_TIMEOUT_MS);
  if (!location.hash && desk.missions.length === 1) amendAddress({ mission: desk.missions[0].id });
  const entry = desk.missions.find(({ id }) => id === currentAddress().mission);
  if (!entry?.busy || entry.lastRun !== desk.open?.entry.lastRun) connection.progressMs = Date.now();
  await refreshOpenMission(entry);
  await Promise.allSettled(desk.missions.slice(0, MISSIONS_WATCHED).map(refreshAlerts));
}

async function keepUpToDate() {
  for (let [hasAskedForKey, shownNews] = [false, '']; ;) {
    const woken = new Promise(resolve => {
      desk.wake = () => resolve(null);
    });
    connection.failure = await lookAtService().then(
      () => null,
      error => error,
    );
    showStatus();
    if (!connection.failure) drawView();
    if (needsKey() && !hasAskedForKey) openKey();
    hasAskedForKey ||= needsKey();
    if (shownNews !== JSON.stringify(desk.open?.entry)) showNews();
    shownNews = JSON.stringify(desk.open?.entry);
    await Promise.race([woken, new Promise(resolve => setTimeout(resolve, POLL_MS[desk.open?.entry.busy ? 'busy' : 'idle']))]);
  }
}

mountPlan();
mountStatusBar();
addEventListener('hashchange', () => {
  if (lastNews?.isProblem) showNews(null);
  showStatus();
  if (desk.open && desk.open.entry.id === currentAddress().mission) drawView();
  desk.wake();
});
keepUpToDate();
