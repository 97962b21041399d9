// @verify
// Smoke in a box: a fluid simulation on a grid that is stored row after row, with a border one cell wide.
// Every index is computed, and every one is proved. Change a `<= height` to `<= height + 1` to see an error.

/*@ type Layer<w, h> = { v: FixedArray<real> | len v = (w + 2) * (h + 2) } */
/*@ type Inner<size> = { v: int | 1 <= v && v <= size } */
/*@ type Any<size> = { v: int | 0 <= v && v <= size + 1 } */
/*@ type Rate = { v: real | v >= 0 } */

enum Wall {
  Soft,
  Sides,
  FloorAndCeiling,
}

const RELAXATION_STEPS = 12;

/*@ cell :: (width: pos, height: pos, x: Any<width>, y: Any<height>) => natLT<(width + 2) * (height + 2)> */
function cell(width: number, height: number, x: number, y: number): number {
  return y * (width + 2) + x;
}

/*@ newLayer :: (width: pos, height: pos) => Layer<width, height> */
function newLayer(width: number, height: number): number[] {
  return new Array((width + 2) * (height + 2)).fill(0);
}

/*@ clamp :: (value: real, low: real, high: { v: real | v >= low }) => { v: real | low <= v && v <= high } */
function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/*@ clear :: (layer: FixedArray<real>) => void */
function clear(layer: number[]): void {
  for (let i = 0; i < layer.length; i++) layer[i] = 0;
}

/*@ addScaled :: (target: FixedArray<real>, source: { v: FixedArray<real> | len v = len target }, by: real) => void */
function addScaled(target: number[], source: number[], by: number): void {
  for (let i = 0; i < target.length; i++) target[i] += by * source[i];
}

/** Makes the border mirror the cells beside it. A wall turns back what flows into it. */
/*@ setBorder :: (width: pos, height: pos, layer: Layer<width, height>, wall: real) => void */
function setBorder(width: number, height: number, layer: number[], wall: Wall): void {
  const stride = width + 2;
  const acrossSides = wall === Wall.Sides ? -1 : 1;
  const acrossFloor = wall === Wall.FloorAndCeiling ? -1 : 1;
  for (let y = 1; y <= height; y++) {
    layer[y * stride] = acrossSides * layer[y * stride + 1];
    layer[y * stride + width + 1] = acrossSides * layer[y * stride + width];
  }
  const lastRow = (height + 1) * stride;
  for (let x = 1; x <= width; x++) {
    layer[x] = acrossFloor * layer[x + stride];
    layer[lastRow + x] = acrossFloor * layer[lastRow + x - stride];
  }
  layer[0] = (layer[1] + layer[stride]) / 2;
  layer[width + 1] = (layer[width] + layer[stride + width + 1]) / 2;
  layer[lastRow] = (layer[lastRow + 1] + layer[lastRow - stride]) / 2;
  layer[lastRow + width + 1] = (layer[lastRow + width] + layer[lastRow - 1]) / 2;
}

/** Gauss-Seidel relaxation of `divisor * layer - weight * neighbours = source`. */
/*@ relax :: (width: pos, height: pos, layer: Layer<width, height>, source: Layer<width, height>,
              weight: real, divisor: { v: real | v > 0 }, wall: real) => void */
function relax(width, height, layer, source, weight, divisor, wall) {
  const stride = width + 2;
  for (let step = 0; step < RELAXATION_STEPS; step++) {
    for (let y = 1; y <= height; y++) {
      for (let x = 1; x <= width; x++) {
        const at = y * stride + x;
        const neighbours = layer[at - 1] + layer[at + 1] + layer[at - stride] + layer[at + stride];
        layer[at] = (source[at] + weight * neighbours) / divisor;
      }
    }
    setBorder(width, height, layer, wall);
  }
}

/** The value at a point between the centres of four cells. */
/*@ sample :: (width: pos, height: pos, layer: Layer<width, height>, x: real, y: real) => real */
function sample(width, height, layer, x, y) {
  const insideX = clamp(x, 0.5, width + 0.5);
  const insideY = clamp(y, 0.5, height + 0.5);
  const left = Math.floor(insideX);
  const top = Math.floor(insideY);
  const along = (row: number) => {
    const near = layer[cell(width, height, left, row)];
    const far = layer[cell(width, height, left + 1, row)];
    return near + (far - near) * (insideX - left);
  };
  const upper = along(top);
  return upper + (along(top + 1) - upper) * (insideY - top);
}

export class Box {
  /*@ (Immutable) width: pos */
  readonly width: number;
  /*@ (Immutable) height: pos */
  readonly height: number;
  /*@ smoke: Layer<this.width, this.height> */
  smoke: number[];
  /*@ windX: Layer<this.width, this.height> */
  windX: number[];
  /*@ windY: Layer<this.width, this.height> */
  windY: number[];
  /*@ spare: Layer<this.width, this.height> */
  spare: number[];
  /*@ pressure: Layer<this.width, this.height> */
  pressure: number[];

  /*@ new (width: pos, height: pos): Box */
  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.smoke = newLayer(width, height);
    this.windX = newLayer(width, height);
    this.windY = newLayer(width, height);
    this.spare = newLayer(width, height);
    this.pressure = newLayer(width, height);
  }

  /*@ smokeAt(x: Inner<this.width>, y: Inner<this.height>): real */
  smokeAt(x: number, y: number): number {
    return this.smoke[y * (this.width + 2) + x];
  }

  /*@ puff(x: Inner<this.width>, y: Inner<this.height>, amount: real, lift: real): void */
  puff(x: number, y: number, amount: number, lift: number): void {
    const at = cell(this.width, this.height, x, y);
    this.smoke[at] += amount;
    this.windY[at] -= lift;
  }

  /** Carries a layer along with the wind. The result replaces the spare layer, and the old one becomes spare. */
  /*@ carried(layer: Layer<this.width, this.height>, time: real, wall: real): Layer<this.width, this.height> */
  carried(layer: number[], time: number, wall: Wall): number[] {
    const { width, height } = this;
    const result = this.spare;
    for (let y = 1; y <= height; y++) {
      for (let x = 1; x <= width; x++) {
        const at = cell(width, height, x, y);
        result[at] = sample(width, height, layer, x - time * this.windX[at], y - time * this.windY[at]);
      }
    }
    setBorder(width, height, result, wall);
    this.spare = layer;
    return result;
  }

  /*@ spread(rate: Rate): void */
  spread(rate: number): void {
    clear(this.spare);
    addScaled(this.spare, this.smoke, 1);
    relax(this.width, this.height, this.smoke, this.spare, rate, 1 + 4 * rate, Wall.Soft);
  }

  /** Takes from the wind whatever would pile air up or thin it out. */
  conserve(): void {
    const { width, height, windX, windY, pressure, spare } = this;
    const stride = width + 2;
    clear(pressure);
    for (let y = 1; y <= height; y++) {
      for (let x = 1; x <= width; x++) {
        const at = y * stride + x;
        spare[at] = (windX[at - 1] - windX[at + 1] + windY[at - stride] - windY[at + stride]) / 2;
      }
    }
    setBorder(width, height, spare, Wall.Soft);
    relax(width, height, pressure, spare, 1, 4, Wall.Soft);
    for (let y = 1; y <= height; y++) {
      for (let x = 1; x <= width; x++) {
        const at = y * stride + x;
        windX[at] -= (pressure[at + 1] - pressure[at - 1]) / 2;
        windY[at] -= (pressure[at + stride] - pressure[at - stride]) / 2;
      }
    }
    setBorder(width, height, windX, Wall.Sides);
    setBorder(width, height, windY, Wall.FloorAndCeiling);
  }

  /*@ step(time: Rate): void */
  step(time: number): void {
    this.windX = this.carried(this.windX, time, Wall.Sides);
    this.windY = this.carried(this.windY, time, Wall.FloorAndCeiling);
    this.conserve();
    this.spread(time / 20);
    this.smoke = this.carried(this.smoke, time, Wall.Soft);
  }
}

const SHADES = ' .:-=+*#%@';

export function draw(box: Box): string {
  let picture = '';
  for (let y = 1; y <= box.height; y++) {
    for (let x = 1; x <= box.width; x++) {
      picture += SHADES[Math.floor(clamp(box.smokeAt(x, y), 0, 1) * (SHADES.length - 1))];
    }
    picture += '\n';
  }
  return picture;
}

export function chimney(): string {
  const box = new Box(40, 20);
  for (let frame = 0; frame < 50; frame++) {
    box.puff(20, 20, 1, 2);
    box.step(0.5);
  }
  return draw(box);
}
