import type { Frame, Size } from "@reverie/media";

/** Where each pixel of one frame goes in the next, in pixels; x points right and y down. */
export interface Flow extends Size {
  /** [2, H, W]: all x shifts, then all y shifts. */
  readonly data: Float32Array;
}

export interface FlowEstimator extends AsyncDisposable {
  /** Forward flow, at the size of the frames. */
  estimate(from: Frame, to: Frame): Promise<Flow>;
  dispose(): Promise<void>;
}
