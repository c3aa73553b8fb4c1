// The websocket for driving. The coach answers each request, in order.
import { token } from "./api.js";

/** `onLost` is called if the coach's end closes it. */
export function driveLine(onLost) {
  const socket = new WebSocket(`ws://${location.host}/api/drive`);
  const due = [];
  socket.onmessage = ({ data }) => due.shift()(JSON.parse(data));
  socket.onclose = onLost;
  return {
    isOpen: () => socket.readyState === WebSocket.OPEN,
    waiting: () => due.length,
    send(request, onAnswer = () => {}) {
      if (socket.readyState !== WebSocket.OPEN) return;
      due.push(onAnswer);
      socket.send(JSON.stringify({ ...request, token: token() }));
    },
    close() {
      socket.onmessage = socket.onclose = null;
      socket.close();
    },
  };
}
