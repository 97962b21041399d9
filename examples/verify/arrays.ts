// @verify
// Array utilities that do different things for different arguments. Each body is checked once for each of its
// signatures, and each index is proved. Start the loop of `reduce` at -1, or end any loop one later, to see an error.

/** Without a start, the first item is the start, so there must be one. */
/*@ reduce :: <T>(items: NEArray<T>, step: (T, T, idx<items>) => T) => T */
/*@ reduce :: <T, S>(items: IArray<T>, step: (S, T, idx<items>) => S, start: S) => S */
export function reduce(items, step, start?) {
  const hasStart = arguments.length === 3;
  let state = hasStart ? start : items[0];
  for (let i = hasStart ? 0 : 1; i < items.length; i++) state = step(state, items[i], i);
  return state;
}

/** The index of the least item, or of the item with the least measure. It is -1 only for an empty array. */
/*@ leastIndex :: (items: IArray<real>) => { v: int | v < len items && (0 < len items => 0 <= v) } */
/*@ leastIndex :: <T>(items: IArray<T>, measure: (T) => real) => { v: int | v < len items && (0 < len items => 0 <= v) } */
export function leastIndex(items, measure?) {
  if (items.length === 0) return -1;
  const sizeAt = (index: number): number => (measure ? measure(items[index]) : items[index]);
  return reduce(items, (best, _item, index) => (sizeAt(index) < sizeAt(best) ? index : best), 0);
}

/*@ least :: (items: NEArray<real>) => real */
export function least(items) {
  return items[leastIndex(items)];
}

/** `range(3)` is 0, 1, 2, and `range(1, 3)` is 1, 2. */
/*@ range :: (end: nat) => { v: IArray<natLT<end>> | len v = end } */
/*@ range :: (start: int, end: { v: int | start <= v }) => IArray<{ v: int | start <= v && v < end }> */
export function range(first, second?) {
  const start = second === undefined ? 0 : first;
  const end = second === undefined ? first : second;
  const numbers = [];
  for (let n = start; n < end; n++) numbers.push(n);
  return numbers;
}

/** One item, or several. */
/*@ pick :: <T>(items: IArray<T>, which: idx<items>) => T */
/*@ pick :: <T>(items: IArray<T>, which: IArray<idx<items>>) => { v: IArray<T> | len v = len which } */
export function pick(items, which) {
  if (typeof which === 'number') return items[which];
  return which.map((index) => items[index]);
}

/*@ reversed :: <T>(items: IArray<T>) => { v: IArray<T> | len v = len items } */
export function reversed(items) {
  return pick(items, range(items.length).map((index) => items.length - 1 - index));
}

/** Ordinary overloads need no specification. */
export function last(sequence: string): string;
export function last(sequence: readonly number[]): number;
export function last(sequence: string | readonly number[]): string | number {
  if (sequence.length > 0) return sequence[sequence.length - 1];
  return typeof sequence === 'string' ? '' : 0;
}

/** Adds a number to every item, or adds two arrays item by item. */
/*@ add :: (items: IArray<real>, other: real) => { v: IArray<real> | len v = len items } */
/*@ add :: (items: IArray<real>, other: { v: IArray<real> | len v = len items }) => { v: IArray<real> | len v = len items } */
export function add(items, other) {
  const sums = [];
  for (let i = 0; i < items.length; i++) sums.push(items[i] + (typeof other === 'number' ? other : other[i]));
  return sums;
}

/** The value of the first argument says what the second is. */
/*@ flip :: (isNumeric: true, items: IArray<real>) => IArray<real> */
/*@ flip :: (isNumeric: false, items: IArray<boolean>) => IArray<boolean> */
export function flip(isNumeric, items) {
  return items.map((item) => (isNumeric ? -item : !item));
}

/*@ zipWith :: <A, B, C>(left: IArray<A>, right: IArray<B>, combine: (A, B) => C)
            => { v: IArray<C> | len v <= len left && len v <= len right } */
export function zipWith(left, right, combine) {
  const count = Math.min(left.length, right.length);
  const results = [];
  for (let i = 0; i < count; i++) results.push(combine(left[i], right[i]));
  return results;
}

/*@ transpose :: (width: nat, rows: IArray<ArrayN<real, width>>) => { v: IArray<ArrayN<real, len(rows)>> | len v = width } */
export function transpose(width, rows) {
  const columns = [];
  for (let x = 0; x < width; x++) columns.push(rows.map((row) => row[x]));
  return columns;
}

/** Where an item belongs in a sorted array. */
/*@ bisect :: (sorted: ReadonlyArray<real>, wanted: real) => natLE<len(sorted)> */
export function bisect(sorted, wanted) {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function contains(sorted: readonly number[], wanted: number): boolean {
  const index = bisect(sorted, wanted);
  return index < sorted.length && sorted[index] === wanted;
}

/** Interpolates between the two nearest items. */
/*@ quantile :: (sorted: NEArray<real>, share: { v: real | 0 <= v && v <= 1 }) => real */
export function quantile(sorted, share) {
  if (share === 1 || sorted.length === 1) return sorted[sorted.length - 1];
  const position = (sorted.length - 1) * share;
  const below = Math.floor(position);
  return sorted[below] + (sorted[below + 1] - sorted[below]) * (position - below);
}

// The rest are ordinary functions on mutable arrays, with no specification at all.

export function differences(items: readonly number[]): number[] {
  const steps: number[] = [];
  for (let i = 1; i < items.length; i++) steps.push(items[i] - items[i - 1]);
  return steps;
}

export function merge(left: readonly number[], right: readonly number[]): number[] {
  const merged: number[] = [];
  let i = 0;
  let j = 0;
  while (i < left.length && j < right.length) merged.push(left[i] <= right[j] ? left[i++] : right[j++]);
  while (i < left.length) merged.push(left[i++]);
  while (j < right.length) merged.push(right[j++]);
  return merged;
}

function swap(items: number[], i: number, j: number): void {
  [items[i], items[j]] = [items[j], items[i]];
}

export function shuffle(items: number[]): void {
  for (let i = items.length - 1; i > 0; i--) swap(items, i, Math.floor(Math.random() * (i + 1)));
}

function partition(items: number[], low: number, high: number): number {
  const pivot = items[high];
  let boundary = low;
  for (let i = low; i < high; i++) {
    if (items[i] < pivot) swap(items, i, boundary++);
  }
  swap(items, boundary, high);
  return boundary;
}

function sortBetween(items: number[], low: number, high: number): void {
  if (low >= high) return;
  const boundary = partition(items, low, high);
  sortBetween(items, low, boundary - 1);
  sortBetween(items, boundary + 1, high);
}

export function quicksort(items: number[]): void {
  sortBetween(items, 0, items.length - 1);
}

export function insertionSort(items: number[]): void {
  for (let i = 1; i < items.length; i++) {
    const item = items[i];
    let j = i - 1;
    for (; j >= 0 && items[j] > item; j--) items[j + 1] = items[j];
    items[j + 1] = item;
  }
}

export function withoutRepeats(sorted: readonly number[]): number[] {
  const kept: number[] = [];
  for (const item of sorted) {
    if (kept.length > 0 && kept[kept.length - 1] === item) continue;
    kept.push(item);
  }
  return kept;
}

export function lastDigitCounts(items: readonly number[]): number[] {
  const counts = new Array(10).fill(0);
  for (const item of items) counts[Math.abs(Math.round(item)) % 10]++;
  return counts;
}

export function longestRun(items: readonly number[], tolerance: number = 0): number {
  let longest = 0;
  for (let start = 0; start < items.length; ) {
    let end = start + 1;
    while (end < items.length && Math.abs(items[end] - items[start]) <= tolerance) end++;
    longest = Math.max(longest, end - start);
    start = end;
  }
  return longest;
}
