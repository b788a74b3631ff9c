export { type CodecTrainOptions, trainCodec } from "./train.js";
