export { otherModels } from '../pricing/other-models.ts';
