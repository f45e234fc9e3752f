// What each script offers the others, and the little that they use of Dash and Plotly.

type View = Pick<Ask, "page" | "query" | "fall_back">;
type OnScreen = View & Pick<Ask, "receipts" | "tallies">;
/** The keys of the stopped jobs, each with the fault that stopped it, if any. */
type Stopped = Map<string, string | null>;

interface Refusal {
  error: string;
  starting?: boolean;
}

interface App {
  page: Facts;
  dom: {
    all(selector: string, within?: ParentNode): HTMLElement[];
    one(selector: string, within?: ParentNode): HTMLElement;
    byId(id: string): HTMLElement;
    from(event: Event, selector: string): HTMLElement | null;
    make<Tag extends keyof HTMLElementTagNameMap>(
      name: Tag,
      properties: Partial<HTMLElementTagNameMap[Tag]>,
    ): HTMLElementTagNameMap[Tag];
    sleep(ms: number): Promise<void>;
  };
  address: {
    absolute(relative: string): URL;
    change(
      values: Record<string, unknown>,
      options?: { drop?: string[]; gesture?: string | null; fallBack?: boolean },
    ): void;
    settings(): URLSearchParams;
    slug(): string;
  };
  controls: {
    changed(): void;
    reset(facts: Facts): void;
    show(states: Record<string, ControlState>): void;
    stopTyping(): void;
  };
  figures: {
    drawAll(signal?: AbortSignal): Promise<void>;
    drawnInView(): Promise<void>;
    reset(): void;
    show(id: string, figure: Figure): void;
  };
  folds: { closed(): string[]; openThoseSet(): void };
  loop: {
    completeFolds(): Promise<void>;
    onScreen(): OnScreen | null;
    resume(): void;
    start(options?: { fallBack?: boolean }): void;
  };
  panels: {
    arrange(shown: string[], waiting: string[]): void;
    frameOf(id: string): HTMLElement;
    inView(): string[];
    isInView(id: string): boolean;
    outdate(): void;
    plotOf(id: string): Plot;
    showJobs(jobs: Record<string, Progress>, stopped: Stopped): void;
    update(id: string, content: PanelUpdate): void;
    write(element: Element | null, html: string): void;
  };
  presenter: { follow(): void; isOn(): boolean };
  server: {
    post(path: string, body: BodyInit, signal?: AbortSignal): Promise<Response>;
    reason(error: unknown): string;
    report(message: string, retry?: () => void): void;
  };
  share: { offer(address: string, holdsFile: boolean): void };
}

interface Figure {
  data: object[];
  layout: { font?: object; [name: string]: unknown };
}

interface Plot extends HTMLElement, Partial<Figure> {
  on(event: "plotly_click", listener: (click: { points: { x: unknown }[] }) => void): void;
}

declare var fracbreak: App;

declare var Plotly: {
  newPlot(plot: Element, data: object[], layout: object, config: object): Promise<unknown>;
  purge(plot: Element): void;
  react(plot: Element, data: object[], layout: object, config: object): Promise<unknown>;
  toImage(figure: Figure, options: object): Promise<string>;
};

declare var dash_clientside: {
  callback_context: {
    inputs_list: { id: { setting?: string; switch?: string }; value: unknown }[][];
    triggered: { prop_id: string }[];
  };
  fracbreak: { opened(facts: Facts): boolean; changed(): void };
  set_props(id: object, props: object): void;
};
