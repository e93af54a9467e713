"use strict";

/** The server's event stream for one fleet. It reconnects after any failure, and after a silence, which raises none. */
class Feed {
  static RETRY_MS = 1000;
  /** The server sends something every two seconds. */
  static SILENCE_MS = 10000;

  /** "connecting", "open" or "dropped". */
  state = "connecting";
  #source = null;
  #timer = 0;

  /** `listeners` has a function for each event, and `open`, called whenever a stream starts afresh. */
  constructor(listeners) {
    this.listeners = listeners;
  }

  follow(fleet) {
    this.#source?.close();
    this.#source = new EventSource(`api/events?fleet=${encodeURIComponent(fleet)}`);
    const retryIn = (delay) => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => {
        this.state = "dropped";
        this.follow(fleet);
      }, delay);
    };
    retryIn(Feed.SILENCE_MS);
    this.#source.onerror = () => {
      this.#source.close();
      this.state = "dropped";
      retryIn(Feed.RETRY_MS);
    };
    for (const name of ["open", "heartbeat", "fleets", "anchors", "positions", "zones", "occupancy", "event"]) {
      this.#source.addEventListener(name, (event) => {
        this.state = "open";
        retryIn(Feed.SILENCE_MS);
        this.listeners[name]?.(event.data && JSON.parse(event.data));
      });
    }
  }
}
