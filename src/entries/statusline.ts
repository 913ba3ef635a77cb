export { printStatusLine } from '../features/statusline/start.ts';
