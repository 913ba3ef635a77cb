export { printStatusLine } from '../statusline/start.ts';
