// The vocabulary of specifications, and what verification takes the standard library to do.
// These functions change nothing, but for the callbacks that they call and the arrays of the `@Mutable` methods.

type int = { v: real | isInteger v }
type nat = { v: int | 0 <= v }
type pos = { v: int | 0 < v }
type posint = pos
type negint = { v: int | v < 0 }
type bitvector32 = int
type idx<a> = { v: int | 0 <= v && v < len a }
type natN<n> = { v: nat | v = n }
type natLT<n> = { v: nat | v < n }
type natLE<n> = { v: nat | v <= n }
type true = { v: boolean | Prop v }
type false = { v: boolean | not (Prop v) }

type IArray<T> = Array<Immutable, T>
type MArray<T> = Array<Mutable, T>
type UArray<T> = Array<Unique, T>
type ROArray<T> = Array<ReadOnly, T>
type ReadonlyArray<T> = Array<ReadOnly, T>
type FixedArray<T> = Array<Fixed, T>
type NEArray<T> = { v: IArray<T> | 0 < len v }
type ArrayN<T, n> = { v: IArray<T> | len v = n }
type Tuple<T, n> = { v: FixedArray<T> | len v = n }
type Record<K, T> = (Mutable) { [key: string]: T }
type Object = {}
type Error = { message: string; name: string }
type Float64Array = FixedArray<real>
type Float32Array = FixedArray<real>

predicate mask(bits, wanted) = (bits & wanted) != 0

// `assert` and `assume` also tell what follows them that their argument is true.
assert :: (condition: top, message?: top) => void
assume :: (condition: top) => void
isNaN :: (x: top) => { v: boolean | isNumber x => not (Prop v) }
isFinite :: (x: top) => { v: boolean | isNumber x => Prop v }
parseInt :: (text: string, radix?: real) => int + NaN
parseFloat :: (text: string) => real + NaN
Number :: (x: real) => { v: real | v = x }
Number :: (x: top) => real + NaN
String :: (x?: top) => string
Boolean :: (x: top) => { v: boolean | Prop v <=> Prop x }
Error :: (message?: top, options?: top) => Error
TypeError :: (message?: top, options?: top) => Error
RangeError :: (message?: top, options?: top) => Error
Float64Array :: (size: nat) => { v: Float64Array | len v = size }
Float32Array :: (size: nat) => { v: Float32Array | len v = size }

Number.isInteger :: (x: top) => { v: boolean | v = (isNumber x && isInteger x) }
Number.isFinite :: (x: top) => { v: boolean | Prop v <=> isNumber x }
Number.isNaN :: (x: real + NaN) => { v: boolean | Prop v <=> not (isNumber x) }
Number.MAX_SAFE_INTEGER :: { v: int | v = 9007199254740991 }
Number.MAX_VALUE :: { v: real | v > 9007199254740991 }
Number.EPSILON :: { v: real | 0 < v && v < 1 }
String.fromCharCode :: (code: real) => { v: string | len v = 1 }
Array.isArray :: (x: top) => { v: boolean | Prop v <=> isArray x }
Object.keys :: (object: {}) => UArray<string>
Object.values :: <T>(object: (ReadOnly) { [key: string]: T }) => UArray<T>
JSON.stringify :: (x: top) => string + { v: undefined | ttag x = "undefined" || ttag x = "function" || ttag x = "symbol" }
JSON.parse :: (text: string) => top
Date.now :: () => nat
console.log :: (...items: top[]) => void
console.warn :: (...items: top[]) => void
console.error :: (...items: top[]) => void

Math.PI :: { v: real | 3.14 < v && v < 3.15 }
Math.E :: { v: real | 2.71 < v && v < 2.72 }
Math.floor :: (x: real) => { v: int | v = floor x }
Math.ceil :: (x: real) => { v: int | v = 0 - floor (0 - x) }
Math.round :: (x: real) => { v: int | v = floor (x + 0.5) }
Math.trunc :: (x: real) => { v: int | v = (if x < 0 then 0 - floor (0 - x) else floor x) }
Math.abs :: (x: real) => { v: real | v = (if x < 0 then 0 - x else x) }
Math.sign :: (x: real) => { v: int | v = (if x < 0 then -1 else (if x > 0 then 1 else 0)) }
Math.min :: (x: real, y: real) => { v: real | v = (if x < y then x else y) }
Math.min :: (x: real, y: real, z: real) => { v: real | v = (if x < y && x < z then x else (if y < z then y else z)) }
Math.max :: (x: real, y: real) => { v: real | v = (if x > y then x else y) }
Math.max :: (x: real, y: real, z: real) => { v: real | v = (if x > y && x > z then x else (if y > z then y else z)) }
Math.random :: () => { v: real | 0 <= v && v < 1 }
Math.sqrt :: (x: real) => { v: real | 0 <= v } + { v: NaN | x < 0 }
Math.hypot :: (x: real, y: real) => { v: real | 0 <= v }
Math.pow :: (x: real, y: real) => { v: real | 0 <= x => 0 <= v } + { v: NaN | x <= 0 && not (isInteger y && 0 <= y) }
Math.log :: (x: { v: real | 0 < v }) => real
Math.log2 :: (x: { v: real | 0 < v }) => real
Math.exp :: (x: real) => { v: real | 0 <= v }
Math.sin :: (x: real) => { v: real | -1 <= v && v <= 1 }
Math.cos :: (x: real) => { v: real | -1 <= v && v <= 1 }
Math.tan :: (x: real) => real
Math.atan2 :: (y: real, x: real) => real

// In the methods of arrays, `T` is the type of the elements. In a result, `before` is the length before the call.
@Mutable array.push :: (...items: T[]) => { v: nat | v = len this }
@Mutable array.unshift :: (...items: T[]) => { v: nat | v = len this }
@Mutable array.pop :: () => { v: T | 0 < before } + { v: undefined | before = 0 }
@Mutable array.shift :: () => { v: T | 0 < before } + { v: undefined | before = 0 }
@Mutable array.splice :: (start: real, count?: real, ...items: T[]) => UArray<T>
@Fixed array.reverse :: () => Self
@Fixed array.sort :: (compare?: (a: T, b: T) => real) => Self
@Fixed array.fill :: (value: T, start?: real, end?: real) => Self
array.slice :: () => { v: UArray<T> | len v = before }
array.slice :: (start: real) => { v: UArray<T> | len v <= before
  && ((isInteger start && 0 <= start && start <= before) => len v = before - start) }
array.slice :: (start: real, end: real) => { v: UArray<T> | len v <= before
  && ((isInteger start && isInteger end && 0 <= start && start <= end && end <= before) => len v = end - start) }
array.concat :: (other: ROArray<T>) => { v: UArray<T> | len v = before + len other }
array.indexOf :: (item: top, start?: real) => { v: int | -1 <= v && v < before }
array.lastIndexOf :: (item: top) => { v: int | -1 <= v && v < before }
array.includes :: (item: top) => { v: boolean | Prop v => 0 < before }
array.join :: (separator?: string) => string
array.at :: (index: int) => T + { v: undefined | index >= before || index < 0 - before }
array.forEach :: (visit: (item: T, index: idx<this>, all: Self) => top) => void
array.map :: <U>(change: (item: T, index: idx<this>, all: Self) => U) => { v: UArray<U> | len v = before }
array.filter :: (test: (item: T, index: idx<this>, all: Self) => top) => { v: UArray<T> | len v <= before }
array.some :: (test: (item: T, index: idx<this>, all: Self) => top) => boolean
array.every :: (test: (item: T, index: idx<this>, all: Self) => top) => boolean
array.find :: (test: (item: T, index: natLT<before>, all: Self) => top) => T + undefined
array.findIndex :: (test: (item: T, index: natLT<before>, all: Self) => top) => { v: int | -1 <= v && v < before }
array.reduce :: <U>(step: (state: U, item: T, index: idx<this>, all: Self) => U, start: U) => U

string.charAt :: (index: real) => { v: string | len v <= 1 }
string.charCodeAt :: (index: idx<this>) => { v: nat | v < 65536 }
string.indexOf :: (part: string, start?: real) => { v: int | -1 <= v && (0 <= v => v + len part <= len this) }
string.lastIndexOf :: (part: string) => { v: int | -1 <= v && (0 <= v => v + len part <= len this) }
string.includes :: (part: string) => boolean
string.startsWith :: (part: string) => { v: boolean | Prop v => len part <= len this }
string.endsWith :: (part: string) => { v: boolean | Prop v => len part <= len this }
string.slice :: (start?: real, end?: real) => { v: string | len v <= len this }
string.substring :: (start: real, end?: real) => { v: string | len v <= len this }
string.trim :: () => { v: string | len v <= len this }
string.toLowerCase :: () => string
string.toUpperCase :: () => string
string.concat :: (other: string) => { v: string | len v = len this + len other }
string.repeat :: (count: nat) => string
string.padStart :: (width: real, filler?: string) => { v: string | len this <= len v }
string.padEnd :: (width: real, filler?: string) => { v: string | len this <= len v }
string.split :: (separator: string) => { v: UArray<string> | 0 < len separator => 0 < len v }
number.toFixed :: (digits?: natLE<100>) => string
number.toString :: (radix?: { v: int | 2 <= v && v <= 36 }) => string
object.toString :: () => string
object.hasOwnProperty :: (key: string) => { v: boolean | Prop v => hasProperty(this, key) }
