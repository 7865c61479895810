import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  // Relative, so that the console works under any prefix that a proxy adds.
  base: './',
  plugins: [react()],
  build: {
    outDir: '../dist/console',
    emptyOutDir: true,
    // The content security policy allows no data: URL.
    assetsInlineLimit: 0,
    // The bundle holds other people's code, whose licences ask to travel with it.
    license: { fileName: 'licenses.md' },
  },
});
