import WebSocket, { WebSocketServer } from 'ws';

const server = new WebSocketServer({ port: 8080 });
server.on('connection', (socket, request) => {
  socket.on('message', (data) => socket.send(data.toString() + request.url));
  socket.sned('text'); // wrong
});
server.clients.forEach((client) => client.readyState === WebSocket.OPEN && client.ping());
new WebSocketServer({ port: 'high' }); // wrong
