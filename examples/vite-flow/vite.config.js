import flowRemoveTypes from 'flow-remove-types';
import millrace from 'millrace/vite';

// Millrace only checks. This blanks out the annotations, so every position stays as it is.
const stripFlow = {
  name: 'strip-flow',
  enforce: 'pre',
  transform(code, id) {
    if (/\.jsx?$/.test(id) && code.includes('@flow')) return { code: flowRemoveTypes(code).toString(), map: null };
  },
};

export default {
  plugins: [stripFlow, millrace()],
  // The dependency scan reads sources without plugins, and cannot parse annotations.
  optimizeDeps: { entries: [] },
};
