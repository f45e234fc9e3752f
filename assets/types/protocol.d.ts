// What a page and the server say to each other: see docs/protocol.md.
// The server's side is components/live/protocol.py, and a test keeps the three in step.

interface Ask {
  page: string;
  query: string;
  fall_back: boolean;
  first: boolean;
  closed: string[];
  in_view: string[];
  receipts: Record<string, Receipt>;
  tallies: Record<string, unknown>;
  stopped: string[];
}

interface Reply {
  refused: boolean;
  more: boolean;
  chrome?: Chrome;
  pause?: number;
  shown?: string[];
  waiting?: string[];
  panels?: Record<string, PanelUpdate>;
  jobs?: Record<string, Progress>;
  tallies?: Record<string, unknown>;
}

interface Chrome {
  controls: Record<string, ControlState>;
  groups: boolean[];
  texts: Record<string, string>;
  links: Record<string, string>;
  share: string;
  private: boolean;
}

interface ControlState {
  value: unknown;
  error: string;
  hidden: boolean;
  options?: unknown[];
}

interface PanelUpdate {
  receipt: Receipt;
  words: string;
  notes: string;
  table: boolean;
  figure?: Figure;
}

interface Receipt {
  reads: string[];
  inputs: string;
  drawing: string | null;
}

interface Progress {
  key: string;
  done: number;
  total: number;
  problem: string | null;
}

interface Facts {
  slug: string;
  title: string;
  controls: Record<string, ControlFacts>;
  clicks: Record<string, string>;
  plotConfig: object;
  listed: Record<string, Record<string, string>>;
  fileKeys: string[];
  largestFile: number;
}

interface ControlFacts {
  kind: string;
  resets: string[];
  value: unknown;
}
