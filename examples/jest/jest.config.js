module.exports = { globalSetup: 'millrace/jest' };
