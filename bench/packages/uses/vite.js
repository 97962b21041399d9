import { build, createServer, defineConfig, loadEnv } from 'vite';

export default defineConfig({
  base: '/app/',
  plugins: [{ name: 'shout', transform: (code) => code.toUpperCase() }],
  resolve: { alias: { '@': '/src' } },
  server: { port: 3000, proxy: { '/api': { target: '/', changeOrigin: true } } },
  build: { outDir: 'out', sourcemap: true },
});
export const lazy = defineConfig(({ mode }) => ({ define: { MODE: loadEnv(mode, '.').MODE } }));
const server = await createServer({ root: '.' });
await server.listen(3000);
await build({ logLevel: 'silent' });
defineConfig({ server: { port: 'high' } }); // wrong
build({ logLevel: 'loud' }); // wrong
server.lisen(); // wrong
