import { type ChildProcess, fork } from "node:child_process";
import { type Engine, type RemoteEngine, type Reply, remoteEngine } from "@reverie/player/engine";
import { runtimeSettings } from "@reverie/tensor";

/** Runs large models in a process of their own, since running a graph blocks the one that does it. */
export class EngineProcess {
  #running?: { readonly child: ChildProcess; readonly remote: RemoteEngine };

  /** The process starts at the first call, and again after it has died. */
  readonly engine: Engine = (call, options) => {
    this.#running ??= this.#start();
    return this.#running.remote.engine(call, options);
  };

  dispose(): void {
    this.#running?.child.kill("SIGKILL");
  }

  #start(): { child: ChildProcess; remote: RemoteEngine } {
    const child = fork(new URL("./engine-main.js", import.meta.url), {
      serialization: "advanced",
      stdio: ["ignore", "ignore", "inherit", "ipc"],
      env: { ...process.env, REVERIE_THREADS: String(runtimeSettings().threads) },
    });
    const remote = remoteEngine((request) => child.send(request, () => undefined));
    const gone = (): void => {
      if (this.#running?.child === child) this.#running = undefined;
      remote.fail("the process that runs large models stopped, perhaps for lack of memory; try again");
    };
    child.on("message", (reply: Reply) => remote.receive(reply));
    child.on("exit", gone).on("error", gone);
    return { child, remote };
  }
}
