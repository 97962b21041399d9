import { freeze, produce, setAutoFreeze } from 'immer';

const state = { count: 0, names: ['a'] };
const next = produce(state, (draft) => {
  draft.count += 1;
  draft.names.push('b');
});
freeze(next).count.toFixed();
setAutoFreeze('no'); // wrong
next.count.trim(); // wrong
produce(state, (draft) => void draft.names.psuh('c')); // wrong
