import * as job from "./job.js";
import { seen } from "./watch.js";

Object.assign(globalThis, { job, seen });
