import { STOP_SIGNAL } from "@reverie/mpi/launch";

const SIGNALS = ["SIGINT", "SIGTERM", STOP_SIGNAL] as const;

// npm and npx pass on a signal that the terminal has already sent us, so one Ctrl-C can arrive twice.
const ECHO_MILLISECONDS = 150;

/** A signal that aborts at the first Ctrl-C or SIGTERM. A second one ends the process. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  // With no listener the system ends the process, even while a long step blocks the event loop.
  const stopListening = (): void => {
    for (const name of SIGNALS) process.off(name, interrupt);
  };
  const interrupt = (): void => {
    controller.abort();
    setTimeout(stopListening, ECHO_MILLISECONDS).unref();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  return controller.signal;
}
