function twice(step, value) {
  return step(step(value));
}

function addTwo(value) {
  // Pass `null` for the step, and the run fails before any test.
  return twice((n) => n + 1, value);
}

module.exports = { addTwo };
