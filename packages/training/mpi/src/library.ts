import { setTimeout as sleep } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import { InputError, messageOf, type Ranks } from "@reverie/base";
import koffi from "koffi";

const NAMES = ["libmpi.so.40", "libmpi.so", "libmpi.40.dylib", "libmpi.dylib"];
/** MPI_Init needs more stack than a call gets by default. */
const STACK_BYTES = 8 * 2 ** 20;
/** The runtime has threads of its own, but only the main one calls MPI. */
const THREAD_FUNNELED = 1;
const COMM_TYPE_SHARED = 0;
/** A rank that has waited this long for the others lets go of its core. */
const SPIN_MS = 20;

type Library = ReturnType<typeof koffi.load>;

function load(): Library {
  koffi.config({ ...koffi.config(), sync_stack_size: STACK_BYTES });
  const named = process.env.REVERIE_MPI_LIBRARY;
  const faults: string[] = [];
  for (const name of named ? [named] : NAMES) {
    try {
      // Open MPI's plugins look for its symbols globally.
      const library = koffi.load(name, { global: true });
      library.symbol("ompi_mpi_comm_world", "void");
      return library;
    } catch (error) {
      faults.push(messageOf(error));
    }
  }
  const remedy = "install it (apt install openmpi-bin), or name its libmpi in REVERIE_MPI_LIBRARY";
  throw new InputError(`several ranks need Open MPI, which did not load (${faults[0]}); ${remedy}`);
}

/** Starts MPI. Its errors, such as a rank that has died, end the whole job. */
export function openWorld(): Ranks & { finish(): void } {
  const library = load();
  // Open MPI's handles are the addresses of its own variables.
  const [world, byte, float, int, add, noInfo] = ["comm_world", "byte", "float", "int", "op_sum", "info_null"].map(
    (name): unknown => library.symbol(`ompi_mpi_${name}`, "void"),
  );
  const bind = (name: string, kinds: string): ((...args: unknown[]) => number) =>
    library.func(
      `MPI_${name}`,
      "int",
      [...kinds].map((kind) => (kind === "p" ? "void *" : "int")),
    );
  const [allreduce, allgather, allgatherv] = [
    bind("Allreduce", "ppippp"),
    bind("Allgather", "pippipp"),
    bind("Allgatherv", "pipppppp"),
  ];
  const [barrier, test] = [bind("Ibarrier", "pp"), bind("Test", "ppp")];

  const placeIn = (communicator: unknown): { rank: number; size: number } => {
    const [rank, size] = ["Comm_rank", "Comm_size"].map((name) => {
      const result = new Int32Array(1);
      bind(name, "pp")(communicator, result);
      return result[0];
    });
    return { rank, size };
  };
  bind("Init_thread", "ppip")(null, null, THREAD_FUNNELED, new Int32Array(1));
  const machine = Buffer.alloc(8);
  bind("Comm_split_type", "piipp")(world, COMM_TYPE_SHARED, 0, noInfo, machine);
  const { rank, size } = placeIn(world);

  async function allArrive(): Promise<void> {
    const [request, done, began] = [Buffer.alloc(8), new Int32Array(1), performance.now()];
    barrier(world, request);
    while (test(request, done, null) === 0 && done[0] === 0) if (performance.now() - began > SPIN_MS) await sleep(1);
  }

  return {
    rank,
    size,
    local: placeIn(koffi.decode(machine, "void *")),
    sum(values) {
      const total = new Float32Array(values.length);
      if (total.length > 0) allreduce(values, total, total.length, float, add, world);
      return total;
    },
    async gather(value) {
      const own = serialize(value);
      await allArrive();
      const [lengths, starts] = [new Int32Array(size), new Int32Array(size + 1)];
      allgather(Int32Array.of(own.length), 1, int, lengths, 1, int, world);
      for (const [i, length] of lengths.entries()) starts[i + 1] = starts[i] + length;
      const all = Buffer.alloc(lengths.reduce((sum, length) => sum + length, 0));
      if (all.length >= 2 ** 31) throw new Error("the ranks have more than 2 GB of results to share; ask for fewer");
      allgatherv(own, own.length, byte, all, lengths, starts, byte, world);
      return Array.from(lengths, (_, i) => deserialize(all.subarray(starts[i], starts[i + 1])));
    },
    finish: () => void bind("Finalize", "")(),
  };
}
