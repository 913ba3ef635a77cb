import { startDashboard } from '../dashboard/app.ts';

startDashboard(JSON.parse(document.getElementById('data')?.textContent ?? ''));
