const { addTwo } = require('./add');

test('adds two', () => {
  expect(addTwo(1)).toBe(3);
});
