const path = require('node:path');
const { MillracePlugin } = require('millrace/webpack');

module.exports = {
  resolve: { alias: { '@': path.join(__dirname, 'src') } },
  plugins: [new MillracePlugin()],
};
