export { register } from '../client/module/register.ts';
