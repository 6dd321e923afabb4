// The console's own shapes.
type Address = Record<string, string | undefined>;
type Values = Record<string, unknown>;
type Action = [label: string, open: () => unknown];

interface Field {
  // A dot in it reaches into an object, as in "repeat.everySeconds".
  name: string;
  label: string;
  // By default, text.
  kind?: 'number' | 'time' | 'choice' | 'flag' | 'lines' | 'satellites' | 'list' | 'files' | 'secret';
  required?: boolean;
  // Shown while it is empty, to say what that means.
  blank?: string;
  options?: [value: string, label: string][];
  // What one of the operator's units is in the service's, such as 3600 for hours.
  scale?: number;
  // It is shown only once "More" is opened.
  isRare?: boolean;
}

interface Draft {
  type: string;
  data: object;
  time?: string;
}

// What a form's own parts may do to its fields.
interface FormControls {
  read(): Values;
  set(name: string, value: unknown): void;
  changed(): void;
  fail(error: unknown): void;
}

interface Form {
  title: string;
  verb: string;
  note?: string;
  fields?: Field[];
  start?: object;
  // Parts beyond the fields, such as a map.
  extras?(controls: FormControls): Child;
  // For a form that sends an event. The changes are the fields that differ from the start, with null for those that were emptied.
  draft?(values: Values, changes: Values): Draft | Promise<Draft>;
  // For any other. The id stays the same until something is typed.
  run?(values: Values, id: string): Promise<unknown>;
}

interface Column<Row> {
  title: string;
  cell(row: Row): Child;
  isNumeric?: boolean;
}

// It builds its lasting parts once, and returns what brings them up to date.
type View = (host: HTMLElement) => (address: Address) => Promise<void>;
