import millrace from './index.js';

export const { Checker, check, checkSync } = millrace;
export default millrace;
