// @flow
import { area } from './area';

// Write `side: '3'`, and the overlay opens.
const size = area({ kind: 'square', side: 3 });
console.log(`The area is ${size}.`);
