export { register } from '../hooks/module/register.ts';
