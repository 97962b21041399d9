// @flow
// Only types: this file is never in the bundle, and an edit to it is still checked.

export type Shape = { kind: 'circle', radius: number } | { kind: 'square', side: number };
