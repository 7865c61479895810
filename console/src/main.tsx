import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { queryClient } from './api/queries';
import { joinOtherTabs } from './session/other-tabs';
import { CONSOLE_PATH } from './session/root-path';
import { SessionGate } from './session/session.gate';
import { finishSsoSignIn } from './session/sso';
import { ConsoleRoutes } from './shell/routes';

// First, because it puts back the address that the person had asked for.
await finishSsoSignIn();
await joinOtherTabs();

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <BrowserRouter basename={CONSOLE_PATH}>
        <SessionGate>
          <ConsoleRoutes />
        </SessionGate>
      </BrowserRouter>
    </QueryClientProvider>
  </StrictMode>,
);
