// What the typed scripts use of those in Assets/plan, which draw a plan. Times are seconds from the horizon's start.
type Child = Node | string | number | false | null | undefined | readonly Child[];
type Pen = CanvasRenderingContext2D;
type Scale = (value: number) => number;

interface Place {
  lat: number;
  lon: number;
}
interface Projection {
  x: Scale;
  y: Scale;
  point(place: Place): [number, number];
  pixelsPerDegree: number;
  width: number;
  height: number;
}
interface Labelled {
  id: string;
  name?: string;
}
interface DrawnOutage {
  start: number;
  end?: number;
  antenna?: number;
}
interface DrawnSatellite extends Labelled {
  kind: 'satellite';
  track: unknown;
  outages: DrawnOutage[];
  activities: DrawnActivity[];
}
interface DrawnStation extends Labelled {
  kind: 'station';
}
interface DrawnTarget extends Labelled, Place {
  kind: 'target';
  images: DrawnActivity[];
}
interface DrawnTask extends Labelled {
  kind: 'task';
}
interface DrawnBooking {
  state: BookingState;
  station: string;
  satellite: string;
  antenna: number;
  start: number;
  end: number;
}
interface DrawnZone {
  id: string;
  start?: number;
  end?: number;
  area: number[][];
}
interface TimelineRow {
  owner: DrawnSatellite | DrawnStation;
  antenna?: number;
}

interface DrawnActivity {
  kind: 'activity';
  id: string;
  satellite: DrawnSatellite;
  site: DrawnTarget | DrawnStation | DrawnTask;
  start: number;
  end: number;
  mode?: string;
  role?: 'call' | 'pinned' | 'promised';
  megabytes: number;
  delivered?: number;
}

type Drawn = DrawnSatellite | DrawnStation | DrawnTarget | DrawnActivity;
interface DrawnSelection {
  activity?: DrawnActivity;
  satellite?: DrawnSatellite;
  target?: DrawnTarget;
  station?: DrawnStation;
}

interface DrawnPlan {
  mission: string;
  duration: number;
  clock?: number;
  satellites: DrawnSatellite[];
  activities: DrawnActivity[];
  bookings: DrawnBooking[];
  zones: DrawnZone[];
  find(kind: string, id: string): Drawn | undefined;
}

interface PlanState {
  plan: DrawnPlan | null;
  time: number;
  range: [number, number];
  selection: DrawnSelection;
  changedIds: Set<string>;
}
interface Stroke {
  colour: string;
  width?: number;
  dash?: number[];
  alpha?: number;
}
type ColourName = 'card' | 'text' | 'muted' | 'quiet' | 'image' | 'contact' | 'missed' | 'chosen' | 'font';

declare const state: PlanState;
declare const colours: Record<ColourName, string>;
declare const inspectorExtras: ((selection: DrawnSelection) => Child)[];
declare function mountViews(): void;
declare function showPlan(data: unknown): void;
declare function update(change: Partial<PlanState>): void;
declare function listen(keys: (keyof PlanState)[], listener: () => void): void;
declare function select(thing: Drawn | null | undefined): void;

declare function byId(id: string): HTMLElement;
declare function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes?: object,
  ...children: Child[]
): HTMLElementTagNameMap[Tag];
declare function fill<Host extends Element>(element: Host, ...children: Child[]): Host;
declare function button(text: Child, onclick: () => unknown, attributes?: object): HTMLButtonElement;
declare function linkButton(text: Child, onclick: () => unknown, key?: string): HTMLButtonElement;
declare function facts(pairs: ([string, Child] | false | undefined | '')[]): HTMLElement;

declare function clamp(value: number, low: number, high: number): number;
declare function sum<Item>(items: Item[], valueOf: (item: Item) => number): number;
declare function greatest<Item>(items: Item[], valueOf: (item: Item) => number): number;
declare function numberText(value: number, decimals?: number): string;
declare function countText(count: number, noun: string): string;
declare function percentText(share: number, decimals?: number): string;
declare function sizeText(megabytes: number): string;
declare function durationText(seconds: number): string;
declare function isoTime(seconds: number): string;
declare function timeText(seconds: number): string;
declare function sentenceCase(text: string): string;
declare function labelOf(thing: Labelled): string;

declare function groundPoint(track: unknown, seconds: number): Place | null;
declare function readCoastlines(): Path2D;
declare function drawWorld(pen: Pen, projection: Projection, land: Path2D): void;
declare function drawLabel(pen: Pen, projection: Projection, thing: Labelled, place: Place, colour: string, note?: string): void;
declare function drawMarks(pen: Pen, name: string, points: number[][], size: number, colour?: string): void;
declare function strokePath(pen: Pen, stroke: Stroke, trace: () => void): void;
declare function traceRings(pen: Pen, projection: Projection, rings: number[][]): void;
declare function fillRings(pen: Pen, projection: Projection, rings: number[][], colour: string, alpha: number): void;
declare function fillBox(pen: Pen, colour: string, x: number, y: number, width: number, height: number, alpha?: number): void;
declare function writeText(pen: Pen, text: string, x: number, y: number, align?: CanvasTextAlign, colour?: string): void;
declare function addZoomControls(toolbar: HTMLElement, view: HTMLElement, name: string, zoom: (factor: number) => void): void;
declare function addGestures(
  host: HTMLElement,
  handlers: {
    pick(): null;
    miss(x: number, y: number): void;
    pan(dx: number, dy: number): void;
    zoom(factor: number, x: number, y: number): void;
  },
): void;
