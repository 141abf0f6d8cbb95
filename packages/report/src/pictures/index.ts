export type { PictureOptions } from "../drawing/canvas.js";
export { sentences } from "../sentences.js";
export { featurePictures } from "./feature-pictures.js";
export { heatMap, sharedScale, type HeatMapOptions } from "./heat-map.js";
export { progressPicture } from "./progress.js";
export { sizeAgainstError } from "./size-against-error.js";
export { supportChanges } from "./support-changes.js";
export { vertexFit } from "./vertex-fit.js";
