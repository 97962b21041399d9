// @verify
// A splay tree: a search tree that moves each key it is asked for to its root. No link is followed that may be null,
// though links change all the time. Remove a test for null, or make `rank < keys.length` a `<=`, to see an error.

class TreeNode {
  readonly key: number;
  value: string;
  left: TreeNode | null = null;
  right: TreeNode | null = null;

  constructor(key: number, value: string) {
    this.key = key;
    this.value = value;
  }
}

/*@ rotateRight :: (node: { v: TreeNode | v.left != null }) => TreeNode */
function rotateRight(node: TreeNode): TreeNode {
  const child = node.left;
  node.left = child.right;
  child.right = node;
  return child;
}

/*@ rotateLeft :: (node: { v: TreeNode | v.right != null }) => TreeNode */
function rotateLeft(node: TreeNode): TreeNode {
  const child = node.right;
  node.right = child.left;
  child.left = node;
  return child;
}

/** Returns the new root: the node with the key, or else one that would be its neighbour. */
function splay(root: TreeNode, key: number): TreeNode {
  // The nodes that are passed on the way down hang from this one: the smaller on its right, the larger on its left.
  const hanger = new TreeNode(0, '');
  let smaller = hanger;
  let larger = hanger;
  let current = root;
  while (key !== current.key) {
    if (key < current.key) {
      if (current.left !== null && key < current.left.key) current = rotateRight(current);
      const next = current.left;
      if (next === null) break;
      larger.left = current;
      larger = current;
      current = next;
    } else {
      if (current.right !== null && key > current.right.key) current = rotateLeft(current);
      const next = current.right;
      if (next === null) break;
      smaller.right = current;
      smaller = current;
      current = next;
    }
  }
  smaller.right = current.left;
  larger.left = current.right;
  current.left = hanger.right;
  current.right = hanger.left;
  return current;
}

function leftmost(root: TreeNode): TreeNode {
  let node = root;
  while (node.left !== null) node = node.left;
  return node;
}

function rightmost(root: TreeNode): TreeNode {
  let node = root;
  while (node.right !== null) node = node.right;
  return node;
}

function heightOf(node: TreeNode | null): number {
  return node === null ? 0 : 1 + Math.max(heightOf(node.left), heightOf(node.right));
}

/** A tree of the least height for the keys from `start` up to `end`. */
/*@ balanced :: (keys: IArray<real>, values: { v: IArray<string> | len v = len keys },
                 start: nat, end: natLE<len(keys)>) => TreeNode + null */
function balanced(keys, values, start, end) {
  if (start >= end) return null;
  const middle = (start + end) >>> 1;
  const node = new TreeNode(keys[middle], values[middle]);
  node.left = balanced(keys, values, start, middle);
  node.right = balanced(keys, values, middle + 1, end);
  return node;
}

export { TreeNode };

export class SplayTree {
  root: TreeNode | null = null;

  /*@ isEmpty(): { v: boolean | Prop v <=> this.root = null } */
  isEmpty(): boolean {
    return this.root === null;
  }

  /** The keys must be in ascending order. */
  /*@ load(keys: IArray<real>, values: { v: IArray<string> | len v = len keys }): void */
  load(keys: readonly number[], values: readonly string[]): void {
    this.root = balanced(keys, values, 0, keys.length);
  }

  get(key: number): string | undefined {
    if (this.root === null) return undefined;
    this.root = splay(this.root, key);
    return this.root.key === key ? this.root.value : undefined;
  }

  set(key: number, value: string): void {
    if (this.isEmpty()) {
      this.root = new TreeNode(key, value);
      return;
    }
    const nearest = splay(this.root, key);
    if (nearest.key === key) {
      nearest.value = value;
      this.root = nearest;
      return;
    }
    const node = new TreeNode(key, value);
    if (key < nearest.key) {
      node.left = nearest.left;
      node.right = nearest;
      nearest.left = null;
    } else {
      node.right = nearest.right;
      node.left = nearest;
      nearest.right = null;
    }
    this.root = node;
  }

  remove(key: number): boolean {
    if (this.root === null) return false;
    const nearest = splay(this.root, key);
    this.root = nearest;
    if (nearest.key !== key) return false;
    if (nearest.left === null) {
      this.root = nearest.right;
    } else {
      this.root = splay(nearest.left, key);
      this.root.right = nearest.right;
    }
    return true;
  }

  smallestKey(): number | undefined {
    return this.root ? leftmost(this.root).key : undefined;
  }

  /** The greatest key that is less than this one. */
  keyBefore(key: number): number | undefined {
    if (this.root === null) return undefined;
    this.root = splay(this.root, key);
    if (this.root.key < key) return this.root.key;
    return this.root.left === null ? undefined : rightmost(this.root.left).key;
  }

  height(): number {
    return heightOf(this.root);
  }

  /** Visits the entries in order, with a stack of its own, as a splay tree can be as deep as it is large. */
  forEach(visit: (key: number, value: string) => void): void {
    const stack: TreeNode[] = [];
    let node = this.root;
    while (node !== null || stack.length > 0) {
      if (node !== null) {
        stack.push(node);
        node = node.left;
      } else {
        const next = stack.pop();
        visit(next.key, next.value);
        node = next.right;
      }
    }
  }

  keys(): number[] {
    const keys: number[] = [];
    this.forEach((key) => {
      keys.push(key);
    });
    return keys;
  }
}

export function keyOfRank(tree: SplayTree, rank: number): number | undefined {
  const keys = tree.keys();
  return Number.isInteger(rank) && rank >= 0 && rank < keys.length ? keys[rank] : undefined;
}

export function medianKey(tree: SplayTree): number | undefined {
  const keys = tree.keys();
  if (keys.length === 0) return undefined;
  const middle = Math.floor(keys.length / 2);
  return keys.length % 2 === 1 ? keys[middle] : (keys[middle - 1] + keys[middle]) / 2;
}

export function isOrdered(tree: SplayTree): boolean {
  const keys = tree.keys();
  for (let i = 1; i < keys.length; i++) {
    if (keys[i - 1] >= keys[i]) return false;
  }
  return true;
}
