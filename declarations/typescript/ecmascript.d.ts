// ECMAScript's types under the names, and with the type parameters, that TypeScript's declarations use for them. A name
// that is not here means what it does in the folder above, where those that start with `$` are declared too.

// The solver makes every global a member.
declare namespace globalThis {}

// The solver lets every function and class be one.
interface Function {
  (...args: any[]): any;
  readonly length: number;
  readonly name: string;
}
type CallableFunction = Function;
type NewableFunction = Function;

type Object = {};
type Boolean = boolean;
type Number = number;
type BigInt = bigint;
type String = string;
type Symbol = symbol;
type WeakKey = object | symbol;
type JSON = typeof JSON;
type Math = typeof Math;

type ArrayBufferConstructor = typeof ArrayBuffer;
type ArrayConstructor = typeof Array;
type BigIntConstructor = typeof BigInt;
type BooleanConstructor = typeof Boolean;
type DateConstructor = typeof Date;
type ErrorConstructor = typeof Error;
type FunctionConstructor = typeof Function;
type MapConstructor = typeof Map;
type NumberConstructor = typeof Number;
type ObjectConstructor = typeof Object;
type PromiseConstructor = typeof Promise;
type RegExpConstructor = typeof RegExp;
type SetConstructor = typeof Set;
type StringConstructor = typeof String;
type SymbolConstructor = typeof Symbol;
type Uint8ArrayConstructor = typeof Uint8Array;
type WeakMapConstructor = typeof WeakMap;
type WeakSetConstructor = typeof WeakSet;

interface TypedPropertyDescriptor<Value> {
  value?: Value;
  get?(): Value;
  set?(value: Value): void;
  configurable?: boolean;
  enumerable?: boolean;
  writable?: boolean;
}
type PropertyDescriptor = TypedPropertyDescriptor<any>;

interface ArrayLike<Item> {
  readonly [index: number]: Item;
  readonly length: number;
}
type ConcatArray<Item> = ArrayLike<Item>;

interface PromiseLike<Value> {
  then<Next = Value, Rescued = never>(
    onFulfilled?: ((value: Value) => PromiseLike<Next> | Next) | null,
    onRejected?: ((reason: any) => PromiseLike<Rescued> | Rescued) | null,
  ): PromiseLike<Next | Rescued>;
}
type PromiseConstructorLike = new (start: (resolve: (value: any) => void, reject: (reason?: any) => void) => void) => PromiseLike<any>;
type PromiseFulfilledResult<Value> = { status: 'fulfilled'; value: Value };
type PromiseRejectedResult = { status: 'rejected'; reason: any };

type IteratorYieldResult<Yield> = { done?: false; value: Yield };
type IteratorReturnResult<Return> = { done: true; value?: Return };
type IteratorResult<Yield, Return = any> = IteratorYieldResult<Yield> | IteratorReturnResult<Return>;

// The solver lets a string be one.
interface Iterable<Yield, Return = any, Next = any> extends $Iterable<Yield, any, any> {}
interface Iterator<Yield, Return = any, Next = any> extends $IteratorProtocol<Yield, Return, any> {
  return?(value?: any): IteratorResult<Yield>;
  throw?(error?: any): IteratorResult<Yield>;
}
interface IterableIterator<Yield, Return = any, Next = any> extends Iterator<Yield, Return>, Iterable<Yield> {}
type IteratorObject<Yield, Return = any, Next = any> = $Iterator<Yield, any, any>;

type AsyncIterable<Yield, Return = any, Next = any> = $AsyncIterable<Yield, any, any>;
interface AsyncIterator<Yield, Return = any, Next = any> extends $AsyncIterator<Yield, Return, any> {
  return?(value?: any): Promise<IteratorResult<Yield>>;
  throw?(error?: any): Promise<IteratorResult<Yield>>;
}
type AsyncIterableIterator<Yield, Return = any, Next = any> = AsyncIterator<Yield, Return>;
type AsyncIteratorObject<Yield, Return = any, Next = any> = AsyncIterator<Yield>;

interface Disposable {
  [Symbol.dispose](): void;
}
interface AsyncDisposable {
  [Symbol.asyncDispose](): PromiseLike<void>;
}
