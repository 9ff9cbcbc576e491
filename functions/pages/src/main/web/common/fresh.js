/**
 * Calls `refresh` now and then while the page is in view, and at once when it returns: a phone that has slept can hold
 * on to a dead socket for a minute.
 * @type {(refresh: () => void, intervalMs: number) => void}
 */
export function keepFresh(refresh, intervalMs) {
  const ifSeen = () => document.hidden || refresh();
  setInterval(ifSeen, intervalMs);
  document.addEventListener("visibilitychange", ifSeen);
  addEventListener("online", ifSeen);
  addEventListener("pageshow", (event) => event.persisted && refresh());
}

/** What a tab remembers over a reload. A browser may forbid that, and then it lasts as long as the page. */
export class Memory {
  #key;
  /** @type {string | null} */
  #value = null;

  /** @param {string} key */
  constructor(key) {
    this.#key = `holdfast:${key}`;
    this.#store((storage) => {
      this.#value = storage.getItem(this.#key);
    });
  }

  get value() {
    return this.#value;
  }

  set value(value) {
    this.#value = value;
    this.#store((storage) => (value === null ? storage.removeItem(this.#key) : storage.setItem(this.#key, value)));
  }

  /** @param {(storage: Storage) => void} use */
  #store(use) {
    try {
      use(sessionStorage);
    } catch (forbidden) {
      console.warn(forbidden);
    }
  }
}

/** What all tabs of a browser remember together. Where that storage is forbidden or full, each has its own `Memory`. */
export class SharedMemory {
  #key;
  #fallback;

  /** @param {string} key @param {() => void} onChange called when another tab changes the value */
  constructor(key, onChange) {
    this.#key = `holdfast:${key}`;
    this.#fallback = new Memory(key);
    addEventListener("storage", (event) => event.key === this.#key && onChange());
  }

  /** Read afresh each time, since a tab that was asleep has missed the events. */
  get value() {
    try {
      return this.#fallback.value ?? localStorage.getItem(this.#key);
    } catch {
      return null;
    }
  }

  set value(value) {
    try {
      if (value === null) localStorage.removeItem(this.#key);
      else localStorage.setItem(this.#key, value);
      this.#fallback.value = null;
    } catch (unavailable) {
      console.warn(unavailable);
      this.#fallback.value = value;
    }
  }
}
