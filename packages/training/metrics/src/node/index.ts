export { I3d } from "../networks/i3d.js";
export { type Clip, type CompareOptions, type Comparison, compareClips, type Scores } from "./compare.js";
export { type FeatureNetwork, type FeatureOptions, openFeatures } from "./features.js";
export { writeComparison } from "./report.js";
export { type CompareVideosOptions, compareVideos, type VideoComparison } from "./videos.js";
