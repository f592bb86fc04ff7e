import { FluentProvider, webLightTheme } from '@fluentui/react-components';
import { createRoot } from 'react-dom/client';
import { catalogue } from './worker/client.js';

void catalogue().then((models) =>
  createRoot(document.getElementById('pane')!).render(
    <FluentProvider theme={webLightTheme}>
      <ul>
        {models.map(({ name, question }) => (
          <li key={name}>{question}</li>
        ))}
      </ul>
    </FluentProvider>,
  ),
);
