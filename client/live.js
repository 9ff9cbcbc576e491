// Live events. The error and the helpers that calls need too are here, so that imports run one way only.

/** @import * as Api from "./index.js" */
/** @typedef {Api.Options & Required<Pick<Api.Options, "retries" | "backoffMs" | "timeoutMs" | "heartbeatMs">>} Settings */

const MAX_BACKOFF_MS = 30_000;
const MAX_REMEMBERED_ORDERS = 5_000;

/** @implements {Api.HoldfastError} */
export class HoldfastError extends Error {
  /** @type {string | undefined} */
  idempotencyKey;

  /** @param {ConstructorParameters<typeof Api.HoldfastError>} parameters */
  constructor(...[code, message, { status = 0, field, cause } = {}]) {
    super(message, cause === undefined ? {} : { cause });
    this.name = "HoldfastError";
    this.code = code;
    this.status = status;
    this.field = field;
  }
}

/** The events of a succession of sockets, as if they were one. */
export class Live {
  #settings;
  /** @type {Map<string, Set<Function>>} */
  #listeners = new Map();
  /** @type {Map<string, Deferred<void>>} */
  #rooms = new Map();
  /** @type {Map<string, { version: number, ids: Set<string> }>} the latest commit heard of each order */
  #heard = new Map();
  /** @type {Socket | undefined} */
  #socket;
  /** @type {ReturnType<typeof setTimeout> | undefined} the next heartbeat or reconnection */
  #timer;
  /** @type {"idle" | "running" | "closed"} */
  #state = "idle";
  #failures = 0;

  /** @param {Settings} settings */
  constructor(settings) {
    this.#settings = settings;
    this.cursor = settings.since;
  }

  /** @type {(name: string, listener: Function) => () => void} */
  on(name, listener) {
    this.#start();
    const listeners = this.#listeners.get(name) ?? new Set();
    this.#listeners.set(name, listeners.add(listener));
    return () => void listeners.delete(listener);
  }

  /** @param {string} room */
  async subscribe(room) {
    this.#start();
    const joined = this.#rooms.get(room) ?? deferred();
    this.#rooms.set(room, joined);
    const socket = this.#socket;
    if (socket) this.#join(socket, room).catch((error) => socket.drop(error));
    return joined.promise;
  }

  /** @param {string} room */
  unsubscribe(room) {
    this.#rooms.get(room)?.resolve();
    this.#rooms.delete(room);
    const socket = this.#socket;
    socket?.ask({ action: "unsubscribe", room }).catch((error) => socket.drop(error));
  }

  /** @param {Error} reason */
  close(reason = new HoldfastError("closed", "The client's socket was closed")) {
    this.#state = "closed";
    clearTimeout(this.#timer);
    this.#socket?.drop(reason);
    for (const joined of this.#rooms.values()) joined.reject(reason);
  }

  #start() {
    if (this.#state === "closed") throw new HoldfastError("closed", "The client's socket was closed");
    if (this.#state === "running") return;
    const { wsUrl, WebSocket = globalThis.WebSocket } = this.#settings;
    if (!wsUrl) throw new HoldfastError("no_socket", "Live events need the wsUrl option");
    if (!WebSocket) throw new HoldfastError("no_socket", "There is no global WebSocket here: pass one as an option");
    this.#state = "running";
    void this.#keepConnected((token) => new WebSocket(`${wsUrl.trim()}?token=${encodeURIComponent(token)}`));
  }

  /** @param {(token: string) => WebSocket} open */
  async #keepConnected(open) {
    try {
      const token = await currentToken(this.#settings);
      if (this.#state === "running") await this.#listen(open(token));
    } catch (error) {
      if (this.#state === "running") this.#noteFailure(/** @type {Error} */ (error));
    }
    this.#socket = undefined;
    clearTimeout(this.#timer);
    if (this.#state !== "running") return;
    this.#timer = setTimeout(() => this.#keepConnected(open), backoff(this.#settings, this.#failures++));
    this.#emit("reconnecting");
  }

  /** @param {Error} error */
  #noteFailure(error) {
    const code = error instanceof HoldfastError ? error.code : undefined;
    const canRenew = typeof this.#settings.token === "function";
    // API Gateway cuts every connection in the end, so only failing to get one back is worth telling.
    const routine = code === "token_expired" ? canRenew : code === "no_answer" && this.#failures === 0;
    if (!routine) this.#report(error);
    if (code === "token_expired" && !canRenew) this.close(error);
  }

  /**
   * Runs one connection, and throws what ended it.
   * @param {WebSocket} webSocket
   */
  async #listen(webSocket) {
    // Live events wait while older ones are replayed. If the socket dies first, the next replay has them too.
    /** @type {Api.Message[] | undefined} */
    let waiting = this.cursor ? [] : undefined;
    const socket = new Socket(webSocket, this.#settings.timeoutMs, (message) => {
      if (waiting && !message.replayed) waiting.push(message);
      else this.#deliver(message);
    });
    this.#socket = socket;
    try {
      for (const room of [...this.#rooms.keys()]) await this.#join(socket, room);
      const { cursor, complete = true } = await this.#catchUp(socket);
      for (const message of waiting ?? []) this.#deliver(message);
      waiting = undefined;
      this.cursor = cursor;
      this.#failures = 0;
      if (!complete) this.#emit("gap");
      this.#emit("open");
      this.#beat(socket);
    } catch (error) {
      socket.drop(/** @type {Error} */ (error));
    }
    throw await socket.ended;
  }

  /** @type {(socket: Socket) => Promise<{ cursor: string, complete?: boolean }>} */
  async #catchUp(socket) {
    if (!this.cursor) return socket.ask({ action: "ping" });
    try {
      let reply = await socket.ask({ action: "resume", since: this.cursor });
      while (reply.nextPage) reply = await socket.ask({ action: "resume", since: this.cursor, page: reply.nextPage });
      return reply;
    } catch (error) {
      if (!(error instanceof HoldfastError && error.code === "invalid_field")) throw error;
      return { ...(await socket.ask({ action: "ping" })), complete: false };
    }
  }

  /** @type {(socket: Socket, room: string) => Promise<void>} */
  async #join(socket, room) {
    try {
      await socket.ask({ action: "subscribe", room });
      this.#rooms.get(room)?.resolve();
    } catch (error) {
      if (!socket.isAlive || !(error instanceof HoldfastError) || error.code === "internal_error") throw error;
      const joined = this.#rooms.get(room);
      this.#rooms.delete(room);
      if (joined?.isSettled) this.#report(error);
      else joined?.reject(error);
    }
  }

  /** @param {Socket} socket */
  #beat(socket) {
    if (!socket.isAlive) return;
    this.#timer = setTimeout(async () => {
      try {
        this.cursor = (await socket.ask({ action: "ping" })).cursor;
        this.#beat(socket);
      } catch (error) {
        socket.drop(/** @type {Error} */ (error));
      }
    }, this.#settings.heartbeatMs);
  }

  /**
   * An order's events arrive in order, so one from an earlier commit is a repeat or stale.
   * @param {Api.Message} message
   */
  #deliver(message) {
    const { id, stream, version } = message;
    const last = this.#heard.get(stream);
    if (last && (version < last.version || last.ids.has(id))) return;
    const ids = last?.version === version ? last.ids : new Set();
    this.#heard.delete(stream);
    this.#heard.set(stream, { version, ids: ids.add(id) });
    const [quietest = stream] = this.#heard.keys();
    if (this.#heard.size > MAX_REMEMBERED_ORDERS) this.#heard.delete(quietest);
    this.#emit(message.event, message.data, message);
  }

  /** @type {(name: string, data?: unknown, message?: Api.Message) => void} */
  #emit(name, data, message) {
    if (this.#state !== "running") return;
    for (const listener of [...(this.#listeners.get(name) ?? [])]) {
      // One listener's failure, thrown or rejected, must not stop the others or the socket.
      (async () => listener(data, message))().catch((error) =>
        name === "error" ? console.error(error) : this.#report(error),
      );
    }
  }

  /** @param {unknown} error */
  #report(error) {
    if (this.#state === "running" && this.#listeners.get("error")?.size) this.#emit("error", error);
    else console.error(error);
  }
}

/** One connection. The server gives each frame one reply, so asking one thing at a time matches them up. */
class Socket {
  isAlive = true;
  #webSocket;
  #timeoutMs;
  /** @type {Deferred<Error>} */
  #end = deferred();
  /** @type {Deferred<any> | undefined} */
  #awaited;
  /** @type {Promise<unknown>} */
  #queue;

  /**
   * @param {WebSocket} webSocket
   * @param {number} timeoutMs
   * @param {(message: Api.Message) => void} onEvent
   */
  constructor(webSocket, timeoutMs, onEvent) {
    this.#webSocket = webSocket;
    this.#timeoutMs = timeoutMs;
    this.ended = this.#end.promise;
    this.#queue = this.#reply().catch(() => {});
    const lost = () => this.drop(new HoldfastError("no_answer", "The socket was refused or closed"));
    webSocket.onopen = () => this.#awaited?.resolve(undefined);
    webSocket.onclose = lost;
    webSocket.onerror = lost;
    webSocket.onmessage = ({ data }) => {
      if (!this.isAlive) return;
      const message = parse(data);
      if (message?.id) onEvent(message);
      else this.#answered(message);
    };
  }

  /** @type {(frame: object) => Promise<any>} */
  ask(frame) {
    const reply = this.#queue.then(async () => {
      if (!this.isAlive) throw await this.ended;
      const answer = this.#reply();
      this.#webSocket.send(JSON.stringify(frame));
      return answer;
    });
    this.#queue = reply.catch(() => {});
    return reply;
  }

  /** @param {Error} reason */
  drop(reason) {
    if (!this.isAlive) return;
    this.isAlive = false;
    this.#awaited?.reject(reason);
    this.#end.resolve(reason);
    this.#webSocket.close();
  }

  #reply() {
    const silence = () => this.drop(new HoldfastError("no_answer", "The socket went silent"));
    const timer = setTimeout(silence, this.#timeoutMs);
    this.#awaited = deferred();
    return this.#awaited.promise.finally(() => clearTimeout(timer));
  }

  /** @param {{ event?: string, data?: any } | undefined} reply */
  #answered(reply) {
    // A frame with no event is API Gateway's own complaint that the function failed.
    if (!reply?.event) return this.drop(new HoldfastError("bad_answer", "The gateway could not handle a frame"));
    if (reply.event !== "error") return this.#awaited?.resolve(reply.data);
    const error = new HoldfastError(reply.data.code, reply.data.message);
    if (error.code === "token_expired" || error.code === "unknown_connection") this.drop(error);
    else this.#awaited?.reject(error);
  }
}

/**
 * @template T
 * @typedef {{ promise: Promise<T>, resolve(value: T): void, reject(error: Error): void, isSettled: boolean }} Deferred
 */

/** @returns {Deferred<any>} */
function deferred() {
  const result = /** @type {Deferred<any>} */ ({ isSettled: false });
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject })).finally(() => {
    result.isSettled = true;
  });
  return result;
}

/** @param {Settings} settings */
export async function currentToken({ token = "" }) {
  return (typeof token === "function" ? await token() : token).trim();
}

/** @type {(settings: Settings, failures: number) => number} with jitter, so that clients do not return in a herd */
export function backoff({ backoffMs }, failures) {
  return Math.min(MAX_BACKOFF_MS, backoffMs * 2 ** failures) * (0.5 + Math.random() / 2);
}

/** @param {string} text */
export function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
