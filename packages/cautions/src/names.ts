// What a column's name says of its numbers. The last word decides: "store size" is a size.

const CODES =
  /^(id|code|key|zip\d?|(zip|post|postal|area|bar)code|postal|plz|postleitzahl|cep|fips|geoid|sku|upc|ean|isbn|naics|sic)$/;
const NUMBERS = /^(no|nr|nbr|num|number|#)$/;
/** Things that are numbered, and not ranked. */
const THINGS =
  /^(store|shop|branch|outlet|site|station|warehouse|dept|department|customer|client|supplier|vendor|patient|tract|county)$/;
/** These may also be ranks or amounts: years of school, or stays in hospital. */
const GROUPS =
  /^(region|state|province|country|city|district|zone|ward|location|team|group|category|type|class|brand|model|channel|industry|sector|occupation|plant|product|item|account|employee|school|hospital|clinic|route|machine|sensor|phone)$/;
const COUNTING = /^(n|num|nb|number|count|total|sum|mean|avg|per|to|in|at|by|of|since)$/;
const AMOUNTS =
  /^(age|amount|altitude|cost|count|distance|elevation|height|income|pop|population|pressure|price|rent|salary|sales|size|sqft|total|value|weight|year)$/;

/** "storeNo." and "STORE_NO" are both store and no. */
function wordsOf(name: string): string[] {
  const spaced = name.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
  return spaced.match(/[\p{L}\d]+|#/gu) ?? [""];
}

/** Such as "income", "n store" or "distance to station". */
export function isQuantityName(name: string): boolean {
  const words = wordsOf(name);
  return AMOUNTS.test(words.at(-1)!) || words.slice(0, -1).some((word) => COUNTING.test(word));
}

/** Such as "zip", "product code", "store" or "store number". */
export function isCodeName(name: string): boolean {
  const words = wordsOf(name);
  const [last, before = ""] = words.toReversed();
  const stem = last.replace(/(id|no|nr|num|number|code)$/, "");
  if (CODES.test(last) || (words.length === 1 && THINGS.test(stem))) return true;
  if (stem !== last && GROUPS.test(stem)) return true;
  return NUMBERS.test(last) && (THINGS.test(before) || GROUPS.test(before));
}

/** Such as "region" or "class", whose numbers may be codes or may be ranks. */
export function isGroupName(name: string): boolean {
  const last = wordsOf(name).at(-1)!;
  return [GROUPS, THINGS, NUMBERS].some((words) => words.test(last));
}

/** A count of steps in time or along a line, as opposed to something measured. */
export function isIndexName(name: string): boolean {
  return /^(t|time|step|day|week|month|period|index|vertex|node|position)$/.test(
    wordsOf(name).join(" "),
  );
}
