export function greet(name, show) {
  show(`Hello, ${name}.`);
}
