// What other codecs of sound, such as Jukebox's, are built from.
export { downsampling, projection, type SoundLayer, through, upsampling } from "./network/layers.js";
export { decodeInPieces, encodeInPieces, type Geometry, type Piece, piecesOf } from "./pieces.js";
export { SignalToNoise, snrUnlessSilent } from "./snr.js";
