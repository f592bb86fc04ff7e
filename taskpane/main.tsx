import { createRoot } from 'react-dom/client';
import { App } from './views/app.js';

createRoot(document.getElementById('pane')!).render(<App />);
