import axios, { AxiosError } from 'axios';

const client = axios.create({ baseURL: '/api', timeout: 1000, headers: { Accept: 'text/plain' } });
client.interceptors.request.use((config) => config);
const response = await client.get('/users', { params: { page: 1 } });
response.status.toFixed();
response.data.anything;
axios.post('/users', { name: 'Ada' }).catch((error) => error instanceof AxiosError && error.response?.status);
axios({ url: '/', method: 'get' }).then(({ data }) => data);
axios.get(5); // wrong
axios.create({ timeout: 'long' }); // wrong
axios.create({ baseUrl: '/' }); // wrong
response.stauts; // wrong
