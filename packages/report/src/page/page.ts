import type { ModelData } from "@slowvary/model";
import { Canvas } from "../drawing/canvas.js";
import * as pictures from "../pictures/index.js";

export interface ReportOptions {
  /** The heading. Default: the target and the vertex column. */
  readonly title?: string;
}

export function renderPage(document: Document, model: ModelData, options: ReportOptions): string {
  const canvas = new Canvas({ document });
  const main = canvas.element("main", [
    canvas.element("h1", [options.title ?? model.target]),
    ...pictures.sentences(model).map((text) => canvas.element("p", [text])),
    pictures.heatMap(model, canvas),
    pictures.featurePictures(model, canvas),
    pictures.supportChanges(model, canvas),
    pictures.vertexFit(model, canvas),
    pictures.sizeAgainstError(model, canvas),
    pictures.progressPicture(model.history, canvas),
  ]);
  return `<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>Report</title>${main.outerHTML}</html>\n`;
}
