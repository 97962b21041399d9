// Random programs in the core language of "Fast and Precise Type Checking for JavaScript" (section 2.1): `var`,
// assignment, arrows of one parameter, calls, records, field reads and writes, `if`, `&&`, `||`, `!` and predicates.
//
// A program is built to fit types, and now and then slips. docs/inference.md lists what is never generated.
'use strict';

const NUMBER = { name: 'number' };
const STRING = { name: 'string' };
const SLIP_ODDS = 14;

/** A few shapes, each made of earlier ones. A field, parameter or result is a type: a shape that may be nullable. */
function makeShapes({ below, pick }) {
  const shapes = [NUMBER, STRING];
  const type = () => ({ shape: pick(shapes), isNullable: below(3) === 0 });
  for (let at = 0; at < 5; at++) {
    const record = () => ({ fields: { [`p${at}`]: type(), [`q${at}`]: type() } });
    shapes.push(pick([record, record, () => ({ param: type(), result: type() })])());
  }
  const callable = { param: type(), result: type() };
  const variant = (tag) => ({ tag, fields: { [tag]: { shape: callable, isNullable: false } } });
  return [
    ...shapes,
    callable,
    { cases: [variant('left'), variant('right')], test: (name) => `${name}.kind === 'left'` },
    { cases: [callable, NUMBER], test: (name) => `typeof ${name} === 'function'` },
  ];
}

class Generator {
  names = 0;

  constructor(random) {
    Object.assign(this, random);
    this.shapes = makeShapes(random);
  }

  slips() {
    return this.below(SLIP_ODDS) === 0;
  }

  anyType() {
    return { shape: this.pick(this.shapes), isNullable: this.below(3) === 0 };
  }

  /** What a test of a variable shows in one branch. */
  narrow(scope, variable, change) {
    return scope.map((other) => (other === variable ? { ...variable, ...change } : other));
  }

  literal(shape, scope, depth) {
    if (shape === NUMBER) return String(this.below(3));
    if (shape === STRING) return this.pick(["''", "'a'"]);
    if (shape.cases) return this.literal(this.pick(shape.cases), scope, depth);
    if (shape.param) return this.arrow(shape, scope, depth);
    const fields = Object.entries(shape.fields).map(([name, type]) => `${name}: ${this.expression(type, scope, depth - 1)}`);
    return `({ ${[...(shape.tag ? [`kind: '${shape.tag}'`] : []), ...fields].join(', ')} })`;
  }

  /** A closure may assign the variables around it, but reads only those that nothing assigns. */
  arrow({ param, result }, outer, depth) {
    const name = `x${this.names++}`;
    const scope = [...outer.map((it) => ({ ...it, isHidden: it.isMutable })), { name, ...param, isParam: true }];
    const body = depth > 0 ? this.statements(this.below(3), scope, depth - 1) : '';
    return `((${name}) => { ${body} return ${this.expression(result, scope, depth - 1)}; })`;
  }

  /** The calls and field reads that the variables allow, each with the type that it gives. */
  uses(scope, depth) {
    return scope.flatMap((variable) => {
      const { name, shape, isNullable, isHidden } = variable;
      if (isHidden || (isNullable && !this.slips())) return [];
      if (shape.param) return [{ ...shape.result, write: () => `${name}(${this.expression(shape.param, scope, depth - 1)})` }];
      return Object.entries(shape.fields ?? {}).map(([field, type]) => ({ ...type, write: () => `${name}.${field}` }));
    });
  }

  expression({ shape, isNullable }, scope, depth) {
    if (isNullable && this.below(4) === 0) return 'null';
    const reads = scope.filter((it) => !it.isHidden && !it.isMistaken).map((it) => ({ ...it, write: () => it.name }));
    const fitting = [...reads, ...(depth > 0 ? this.uses(scope, depth) : [])].filter((it) => it.shape === shape);
    if (fitting.length === 0 || this.below(4) === 0) return this.literal(shape, scope, depth);
    const chosen = this.pick(fitting);
    if (!chosen.isNullable || isNullable || this.slips()) return chosen.write();
    return `(${chosen.write()} || ${this.literal(shape, scope, depth - 1)})`;
  }

  statements(count, scope, depth) {
    return Array.from({ length: count }, () => this.statement(scope, depth)).join('\n');
  }

  statement(scope, depth) {
    const kinds = [this.declaration, this.assignment, this.use, this.use, this.fieldWrite, this.guardedUse];
    const kind = this.pick(depth > 0 ? [...kinds, this.branch, this.branch] : kinds);
    return (this.slips() ? this.misuse(scope) : kind.call(this, scope, depth)) ?? this.declaration(scope, depth);
  }

  /** A variable that is assigned later does not start as `null`, and has one shape. */
  declaration(scope, depth) {
    const [name, declared] = [`v${this.names++}`, this.anyType()];
    const isMutable = !declared.shape.cases && this.below(3) === 0;
    const value = isMutable ? this.literal(declared.shape, scope, depth) : this.expression(declared, scope, depth);
    scope.push({ name, ...declared, declared, isMutable, mayMixArgument: scope.some((it) => it.isParam) });
    return `var ${name} = ${value};`;
  }

  assignment(scope, depth) {
    const variable = this.pick(scope.filter((it) => it.isMutable));
    // What a closure leaves in a variable around it does not come from its parameter.
    const sources = variable?.isHidden ? [] : scope;
    return variable && `${variable.name} = ${this.expression(variable.declared, sources, depth)};`;
  }

  /** The result is kept: a call made only for its effect is taken to add to the records that it is given. */
  use(scope, depth) {
    const use = this.pick(this.uses(scope, depth));
    return use && `var r${this.names++} = ${use.write()}${use.isNullable && !this.slips() ? '' : this.access(use.shape, scope, depth)};`;
  }

  access({ param, fields }, scope, depth) {
    if (param) return `(${this.expression(param, scope, depth - 1)})`;
    return fields ? `.${this.pick(Object.keys(fields))}` : '';
  }

  /** A field that is written holds a primitive, and never `null`. */
  fieldWrite(scope, depth) {
    const variable = this.pick(scope.filter((it) => it.shape.fields && !it.isHidden && (!it.isNullable || this.slips())));
    const [field, { shape, isNullable } = {}] = this.pick(Object.entries(variable?.shape.fields ?? {})) ?? [];
    if (!shape?.name || isNullable) return undefined;
    return `${variable.name}.${field} = ${this.literal(shape, scope, depth)};`;
  }

  guardedUse(scope, depth) {
    const variable = this.pick(scope.filter((it) => it.isNullable && !it.isHidden));
    const use = variable && this.pick(this.uses([{ ...variable, isNullable: false }], depth));
    return use && `${this.pick([`${variable.name} &&`, `!${variable.name} ||`])} ${use.write()};`;
  }

  branch(scope, depth) {
    const variable = this.pick(scope.filter((it) => !it.isHidden && (it.isNullable || it.shape.cases)));
    if (!variable) return undefined;
    const { name, shape, isNullable } = variable;
    const test = isNullable ? this.pick([name, `${name} !== null`, `${name} != undefined`]) : shape.test(name);
    const changes = isNullable ? [{ isNullable: false }, {}] : shape.cases.map((it) => ({ shape: it }));
    // A variable that is taken for the wrong case is used at once, and not mixed with values of the right one.
    if (this.slips()) changes.reverse().forEach((change) => (change.isMistaken = !isNullable));
    const [yes, no] = changes.map((change) => this.statements(2, this.narrow(scope, variable, change), depth - 1));
    return this.pick([`if (${test}) { ${yes} } else { ${no} }`, `if (!(${test})) { ${no} } else { ${yes} }`]);
  }

  /** Calls what is no function, goes through a field that is not there, or passes a value of another shape. */
  misuse(scope) {
    const variable = this.pick(scope.filter((it) => !it.isHidden && !it.shape.cases && !it.mayMixArgument));
    if (!variable) return undefined;
    const { name, shape } = variable;
    const wrong = shape.param ? ['(null)', '(0)', '({ other: 0 })'] : ['(0)', '.absent.deeper', '.absent(0)'];
    return `var r${this.names++} = ${name}${this.pick(wrong)};`;
  }
}

function coreProgram(random) {
  return new Generator(random).statements(6 + random.below(8), [], 2);
}

module.exports = { coreProgram };
