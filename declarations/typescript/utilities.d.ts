// The utility types of TypeScript's handbook. `NoInfer` and `NonNullable` are the solver's own operators.

type Partial<Source> = { [Key in keyof Source]?: Source[Key] };
type Required<Source> = { [Key in keyof Source]-?: Source[Key] };
type Readonly<Source> = { readonly [Key in keyof Source]: Source[Key] };
type Pick<Source, Kept extends keyof Source> = { [Key in Kept]: Source[Key] };
type Omit<Source, Dropped> = { [Key in keyof Source as Key extends Dropped ? never : Key]: Source[Key] };
type Record<Keys, Value> = { [Key in Keys]: Value };

type Exclude<Union, Dropped> = Union extends Dropped ? never : Union;
type Extract<Union, Kept> = Union extends Kept ? Union : never;
type Awaited<Value> = Value extends PromiseLike<infer Inner> ? Awaited<Inner> : Value;

type Parameters<Callee> = Callee extends (...args: infer Args) => unknown ? Args : never;
type ReturnType<Callee> = Callee extends (...args: any) => infer Result ? Result : any;
type ConstructorParameters<Maker> = Maker extends new (...args: infer Args) => unknown ? Args : never;
type InstanceType<Maker> = Maker extends new (...args: any) => infer Made ? Made : any;
type ThisParameterType<Callee> = Callee extends (this: infer Self, ...args: any) => unknown ? Self : unknown;
type OmitThisParameter<Callee> = Callee extends (...args: infer Args) => infer Result ? (...args: Args) => Result : Callee;
type ThisType<Self> = unknown;
