import type { Bucket } from "./buckets.js";
import { MOST_FOLDS } from "./options.js";

const BUCKETS = Array.from({ length: MOST_FOLDS }, (_, fold): Bucket => ({ fold }));
const TRAINING: Bucket = {};

/** One bucket a fold for all shards, so that their sums join. */
export function bucketOf(fold: number | undefined): Bucket {
  return fold === undefined ? TRAINING : BUCKETS[fold];
}

/**
 * The fold of a group or a day, from its name alone, so that all shards agree. Numbered names, such
 * as "shop 7", go round the folds from a hashed start, which keeps a few of them even.
 * Saved statistics depend on this: if it changed, old shards and new would split their groups.
 */
export function foldOfName(name: string, folds: number, seed: number): number {
  const digits = /\d{1,9}$/.exec(name)?.[0] ?? "";
  const number = Number(digits);
  const stem = name.slice(0, name.length - digits.length);
  return (hashOf(`${seed} ${Math.floor(number / folds)} ${stem}`) + number) % folds;
}

/** FNV-1a, and then MurmurHash3's last steps, without which the low bits mix poorly. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let k = 0; k < text.length; k++) hash = Math.imul(hash ^ text.charCodeAt(k), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** A function from a name to its fold's bucket. */
export function dealByName(folds: number, seed: number): (name: string | number) => Bucket {
  let last: { name: string | number; bucket: Bucket } | undefined;
  return (name) => {
    // Sorted files repeat each name many times.
    if (name !== last?.name) last = { name, bucket: bucketOf(foldOfName(`${name}`, folds, seed)) };
    return last.bucket;
  };
}
