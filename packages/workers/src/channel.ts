/** What the calling thread sends to a worker. */
export interface Request {
  readonly id: number;
  readonly name: string;
  readonly input: unknown;
}

/** What a worker sends back. */
export type Reply =
  | { readonly kind: "ready" }
  | {
      readonly kind: "progress" | "result" | "error";
      readonly id: number;
      readonly value: unknown;
    };

/** A worker as the calling thread sees it, on either platform. */
export interface Channel {
  post(request: Request): void;
  /** Whether the worker keeps the process alive. */
  hold(held: boolean): void;
  terminate(): void;
}

export interface ChannelEvents {
  reply(reply: Reply): void;
  /** The worker could not start, or has died. */
  lost(): void;
}

/** The calling thread as a worker sees it. */
export interface ParentPort {
  post(reply: Reply): void;
  listen(listener: (request: Request) => void): void;
}

/** Where a package's worker entry is. */
export interface WorkerSource {
  /** The built module that calls `serve`. Node starts this. */
  readonly url: URL;
  /** Starts the same module as a Web Worker. Write it literally, so that bundlers see it. */
  readonly spawn: () => Worker;
}

/** What differs between Node and a browser. */
export interface Platform {
  start(source: WorkerSource, events: ChannelEvents): Channel;
  parent(): ParentPort;
  cores(): number;
  nextTurn(): Promise<void>;
}
