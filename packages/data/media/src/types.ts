export interface Size {
  readonly width: number;
  readonly height: number;
}

/** In pixels. The centre of the top left pixel is 0, 0, and y points down. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A rectangle of pixels; x points right and y down. */
export interface Box extends Size {
  readonly x: number;
  readonly y: number;
}

/** One picture. */
export interface Frame extends Size {
  /** 8-bit RGB, [H, W, 3]. */
  readonly data: Uint8Array;
}

export interface TimedFrame extends Frame {
  /** Seconds from the beginning of the source, whatever `start` was. */
  readonly time: number;
}

/** A video file, an image, a folder of frames, or the paths of frames in order. */
export type Source = string | readonly string[];

/** A source as a player shows it: after rotation and pixel aspect. */
export interface MediaInfo extends Size {
  readonly kind: "video" | "image" | "frames";
  /** Mean frames a second. Images have no rate of their own and count as `DEFAULT_FPS`. */
  readonly fps: number;
  /** Seconds. */
  readonly duration: number;
  /** From `probeMedia` of a video this is an estimate; otherwise it is exact. */
  readonly frames: number;
}

export interface CheckedMedia extends MediaInfo {
  /** When each stored frame is shown, in seconds. */
  readonly times: readonly number[];
}

/** The rate of frames that have none of their own, and of written video unless another is given. */
export const DEFAULT_FPS = 10;
