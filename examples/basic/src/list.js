export const nil = { kind: 'nil' };

export function cons(head, tail) {
  return { kind: 'cons', head, tail };
}

export function sum(list) {
  if (list.kind === 'cons') return list.head + sum(list.tail);
  return 0;
}
