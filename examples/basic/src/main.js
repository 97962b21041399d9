import { cons, nil, sum } from './list.js';

function pipe(value, step) {
  // Remove this test, and Millrace reports that the `null` below is called.
  if (step !== null) step(value);
}

const total = sum(cons(6, cons(7, nil)));
pipe(total, (value) => console.log(`The total is ${value}.`));
pipe(total, null);
