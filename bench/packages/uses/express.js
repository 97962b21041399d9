import express, { Router } from 'express';

const app = express();
app.use(express.json({ limit: '1mb' }));
app.use((request, response, next) => next());
app.get('/users/:id', (request, response) => {
  response.status(200).json({ id: request.params.id.trim(), query: request.query.sort });
  response.status('ok'); // wrong
  response.sned('text'); // wrong
  request.params.name; // wrong
});
app.use('/api', Router().post('/', async (request, response) => response.send(request.body)));
app.listen(3000, () => console.log('ready')).close();
express.static(5); // wrong
