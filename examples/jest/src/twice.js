function twice(step, value) {
  return step(step(value));
}

module.exports = { twice };
