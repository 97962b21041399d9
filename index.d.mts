import millrace from './index.js';

export * from './index.js';
export default millrace;
