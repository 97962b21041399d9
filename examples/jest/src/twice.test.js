const { twice } = require('./twice');

test('applies the step two times', () => {
  // Pass `null` for the step, and the run fails before any test.
  expect(twice((n) => n + 1, 0)).toBe(2);
});
