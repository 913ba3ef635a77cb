import { startDashboard } from '../features/export/dashboard/app.ts';

startDashboard(JSON.parse(document.getElementById('data')?.textContent ?? ''));
