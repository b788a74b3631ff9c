// Where a variable's values are: on the host, on a device, or on both. The async functions must run in turn.
import { type Cell, readCell } from "../graph/op.js";
import type { Shape } from "../graph/shape.js";
import { isResident, type Resident, type Store, type Value } from "./executor.js";
import { inTurn } from "./queue.js";

function leftOnDevice(): never {
  throw new Error("a variable's values are on a device; await its data() first, or dispose of what changed it");
}

const releaseInTurn = (resident: Resident): void => void inTurn(() => resident.release()).catch(() => undefined);
const forgotten = new FinalizationRegistry<{ resident?: Resident }>(({ resident }) => {
  if (resident) releaseInTurn(resident);
});

/** Gives the device's copy that the cell held before. */
function exchange(cell: Cell, resident?: Resident): Resident | undefined {
  const before = cell.device?.resident;
  if (!cell.device && resident) {
    cell.device = {};
    forgotten.register(cell, cell.device);
  }
  if (cell.device) cell.device.resident = resident;
  return before;
}

export const isOnlyOnDevice = (cell: Cell): boolean => cell.data === leftOnDevice;

/** Makes `readCell` work. The device keeps its copy. */
export async function download(cell: Cell): Promise<void> {
  const resident = cell.device?.resident;
  if (!resident || !isOnlyOnDevice(cell)) return;
  const data = await resident.read();
  // The variable may have been loaded meanwhile.
  if (isOnlyOnDevice(cell)) cell.data = data;
}

/** Frees the device's copy, and loses nothing. */
export async function evict(cell: Cell): Promise<void> {
  await download(cell);
  await exchange(cell)?.release();
}

/** The values in `store`. They are sent only if they are not there yet. */
export async function upload(cell: Cell, shape: Shape, store: Store): Promise<Resident> {
  for (;;) {
    const resident = cell.device?.resident;
    if (resident?.store === store) return resident;
    await evict(cell);
    const { version } = cell;
    const written = await store.write(readCell(cell), shape);
    if (cell.version === version) exchange(cell, written);
    else await written.release();
  }
}

/** Gives the cell new values. A call under way may still read the old ones, so they are released after it. */
export function replace(cell: Cell, value: Value): void {
  const before = exchange(cell, isResident(value) ? value : undefined);
  cell.data = isResident(value) ? leftOnDevice : value;
  cell.version++;
  if (before) releaseInTurn(before);
}
