// What works on sound in memory, and so runs in browsers too.

export { type FeatureOptions, invertMfcc, logFilterBank, melFilters, mfcc, withDeltas } from "./sound/features.js";
export { MU_LAW_CLASSES, muLawDecode, muLawEncode } from "./sound/mu-law.js";
export { drawMatrix, drawSpectrogram, drawWaveform } from "./sound/pictures.js";
export { resampleSound } from "./sound/resample.js";
export { audibleRange, joinSounds, peakOf, requireRate, SILENCE, type Sound } from "./sound/sound.js";
export { type Matrix, stft } from "./sound/spectrum.js";
export { encodeWav } from "./sound/wav.js";
export { whisper } from "./sound/whisper.js";
