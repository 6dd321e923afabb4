// The service's answers, as far as the console reads them. Times are RFC 3339.
interface Listing<Item> {
  items: Item[];
  next?: string;
}
interface Span {
  start: string;
  end: string;
}
interface MissionEntry {
  id: string;
  revision: number;
  lastRun: number;
  busy: boolean;
  publishedRun?: number;
  now?: string;
}
interface Outage {
  start: string;
  end?: string;
  antenna?: number;
  name?: string;
  kind?: string;
}
interface Outline {
  type: string;
  coordinates: number[][] | number[][][] | number[][][][];
}
interface Rule {
  target?: string;
  station?: string;
  task?: string;
  satellite?: string;
  start?: string;
  end?: string;
}
interface Satellite extends Labelled {
  outages: Outage[];
  removedAt?: string;
  tle?: string[];
  power?: object;
  uplink?: object;
}
interface Zone {
  id: string;
  bans: 'ground' | 'overflight';
  start?: string;
  end?: string;
  satellites?: string[];
  area: Outline;
}
interface Task extends Labelled {
  durationSeconds: number;
  start?: string;
  end?: string;
  score?: number;
  cancelledAt?: string;
}
interface Customer extends Labelled {
  maxImagesPerDay?: number;
  tiers?: string[];
}
interface Order extends Labelled {
  lat?: number;
  lon?: number;
  area?: Outline;
  stereo?: object;
  cancelledAt?: string;
  [field: string]: unknown;
}

interface Station extends Labelled {
  antennas: number;
  outages: Outage[];
  removedAt?: string;
  lat?: number;
  booking?: { leadSeconds: number; cancelSeconds?: number };
  offers?: (Span & { satellite?: string })[];
}

interface Mission {
  id: string;
  horizon: Span;
  satellites: Satellite[];
  stations: Station[];
  targets: Order[];
  pinned: Rule[];
  forbidden: Rule[];
  zones?: Zone[];
  tasks?: Task[];
  customers?: Customer[];
  newTargetDefaults?: Record<string, unknown>;
  newTargetTiers?: Record<string, Record<string, unknown>>;
}

interface Activity extends Span {
  id: string;
  satellite: string;
  target?: string;
  station?: string;
  task?: string;
  call?: boolean;
  megabytes?: number;
  deliveredAt?: string | null;
  rejected?: boolean;
}

interface UploadDue {
  uplink: { satellite: string; heardAt?: string; upToDate?: boolean };
  contact?: Activity;
}
interface Setup {
  mission: Mission;
  followsWallClock: boolean;
  recordSince: string;
  uploads: UploadDue[];
  suspendedPins: { pin: Rule; reason: string }[];
}

type AlertLevel = 'critical' | 'warning' | 'due';
interface Alert {
  level: AlertLevel;
  topic: string;
  text: string;
  satellite?: string;
  target?: string;
  run?: number;
}

type BookingState = 'wanted' | 'confirmed' | 'unwanted';
interface Booking extends Span {
  id: string;
  station: string;
  satellite: string;
  antenna: number;
  state: BookingState;
  reference?: string;
  cost: number;
}

interface OrderRecord {
  target: string;
  name?: string;
  customer?: string;
  tier?: string;
  score: number;
  status: string;
  guarantee?: string;
  images: Activity[];
  deliveredAt?: string;
  late?: boolean;
  periods?: { served: number; missed: number };
  reason?: string;
  detail?: string;
  coveredShare?: number;
  history: { status: string; time: string; reason?: string }[];
}

// The fields of every type of event that the console describes. Which are set depends on the type.
interface EventData extends Rule, Partial<Record<'targets' | 'satellites' | 'stations' | 'zones' | 'tasks' | 'customers', Labelled[]>> {
  ids?: string[];
  activity?: string;
  antenna?: number;
  safeMode?: boolean;
  source?: string;
  id?: string;
}

interface CloudEvent {
  id: string;
  source: string;
  type: string;
  subject: string;
  time?: string;
  data?: EventData;
}
interface EventEntry {
  revision: number;
  receivedAt: string;
  event: CloudEvent;
  sentBy?: string;
}
interface Receipt {
  mission: string;
  revision: number;
  warnings: string[];
}
interface Stage {
  stage: string;
  state: string;
  seconds?: number;
}
interface Change {
  kind: string;
  before?: Activity;
  after?: Activity;
}

interface Run {
  number: number;
  status: 'running' | 'published' | 'failed';
  createdAt: string;
  clock?: string;
  frozenUntil?: string;
  stages: Stage[];
  check?: { objective: number };
  failure?: { reason: string };
  notes: string[];
}

interface OrderAtStake {
  target: string;
  name?: string;
  score: number;
  reason?: string;
}
interface WhatIf {
  objective: number;
  previousObjective?: number;
  cost?: number;
  previousCost?: number;
  change: Record<'added' | 'removed' | 'moved' | 'cut', unknown[]>;
  won: OrderAtStake[];
  lost: OrderAtStake[];
  guarantees?: { target: string; state: string }[];
  warnings: string[];
  alerts: Alert[];
  clock?: string;
}

interface Explanation {
  scoreToGetIn?: number;
  windows: { satellite: string; start: string; outcome: string; detail: string }[];
}
interface Chance {
  datetime: string;
  platform: string;
  'view:off_nadir': number;
  'orbitflow:platforms': string[];
}
interface ChancePage {
  features: { properties: Chance }[];
  links: { rel: string; body?: object }[];
  'orbitflow:trusted_until': string;
}

type FigureName =
  | 'images'
  | 'rejected'
  | 'ordersDelivered'
  | 'ordersExpired'
  | 'ordersLate'
  | 'score'
  | 'medianLatencySeconds'
  | 'contacts'
  | 'contactSeconds'
  | 'megabytesSent'
  | 'cost';
type Figures = { id: string } & Partial<Record<FigureName, number>>;
type Results = { total: Figures } & Record<'days' | 'customers' | 'tiers' | 'satellites' | 'stations', Figures[]>;
